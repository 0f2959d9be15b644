package state

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/jackc/pgx/v5"
)

var (
	// startupOption matches one option of the startup parameter "options". Spaces
	// separate options unless a backslash escapes them, and "-c" takes the next word.
	startupOption = regexp.MustCompile(`(?s)(?:-c\s+)?(?:\\.|\S)+`)
	// searchPathOption matches each way in which such an option sets search_path.
	searchPathOption = regexp.MustCompile(`(?s)^(?:-c\s*|--)(?i:search[_-]path)=(.*)`)
	escapedCharacter = regexp.MustCompile(`(?s)\\(.)`)
	// firstSchema matches the first name of a path, which has commas if it is quoted.
	firstSchema = regexp.MustCompile(`^(?:"[^"]*"|[^,])*`)
)

// takeSearchPath removes search_path from a connection's startup parameters and
// returns it, or nil if they have none. PgBouncer refuses that parameter or drops
// it in silence, so Cantus sets it after connecting. As in PostgreSQL, the
// parameter itself overrides one within "options".
func takeSearchPath(parameters map[string]string) *string {
	var path *string
	var otherOptions []string
	for _, option := range startupOption.FindAllString(parameters["options"], -1) {
		match := searchPathOption.FindStringSubmatch(option)
		if match == nil {
			otherOptions = append(otherOptions, option)
			continue
		}
		path = new(escapedCharacter.ReplaceAllString(match[1], "$1"))
	}
	delete(parameters, "options")
	if len(otherOptions) > 0 {
		parameters["options"] = strings.Join(otherOptions, " ")
	}
	for name, value := range parameters {
		if strings.EqualFold(name, "search_path") {
			path = &value
			delete(parameters, name)
		}
	}
	return path
}

// withoutFallback cuts a path after its first schema. PostgreSQL passes over a
// schema that is missing, so a misspelt "library,public" would use the tables of
// the catalogue in public. Only $user, as in the default path, is meant to be missed.
func withoutFallback(path string) string {
	first := strings.TrimSpace(firstSchema.FindString(path))
	if strings.Trim(first, `"`) == "$user" {
		return path
	}
	return first
}

// setSearchPath sets the path to $1, or if that is null to what it was before any
// Cantus changed it. A pooler that does not reset its connections would otherwise
// hand this catalogue the schema of the last one.
const setSearchPath = `
	SELECT set_config('search_path', coalesce($1, original), false)
	FROM set_config('cantus.original_search_path',
	                coalesce(nullif(current_setting('cantus.original_search_path', true), ''), current_setting('search_path')),
	                false) AS original`

// enterSchema confines the session to the schema that holds this catalogue's
// tables. The path is the one in the URL, or nil.
func (s *postgresStore) enterSchema(ctx context.Context, path *string) error {
	if path != nil {
		path = new(withoutFallback(*path))
	}
	var pathInUse string
	if err := s.conn.QueryRow(ctx, setSearchPath, path).Scan(&pathInUse); err != nil {
		return err
	}
	// The path is narrowed so that another catalogue's tables, further along
	// it, cannot stand in for ones that this schema does not have yet.
	err := s.conn.QueryRow(ctx, `
		SELECT oid, set_config('search_path', quote_ident(nspname), false)
		FROM pg_namespace WHERE nspname = current_schema() AND current_setting('search_path') = $1`, pathInUse).Scan(&s.schemaID, nil)
	if errors.Is(err, pgx.ErrNoRows) {
		return fmt.Errorf("the search_path (%.80s) names no schema that this user can use; create it with CREATE SCHEMA, or correct the URL", pathInUse)
	}
	if err != nil {
		return err
	}
	return s.checkSession(ctx, s.conn)
}
