package witness

import (
	"context"
	"fmt"
	"slices"

	"cantus/internal/render"
	"cantus/state"
)

// checkFilesBeside refuses a database that lacks what the catalogue's files
// record of a scope. It is then not the database that the state was moved to, or
// somebody has applied without it.
func (s *Store) checkFilesBeside(ctx context.Context, scope state.Scope) error {
	files, err := state.OpenFiles(s.Dir)
	if err != nil {
		return err
	}
	defer files.Close()
	scopes, err := files.Scopes(ctx)
	if err != nil || !slices.Contains(scopes, scope) {
		return err
	}
	inFiles, err := files.History(ctx, scope)
	if err != nil {
		return err
	}
	inDatabase, err := s.Store.History(ctx, scope)
	if err != nil {
		return err
	}

	// Restoring files from git history adds an event, and no knowledge.
	inFiles = slices.DeleteFunc(inFiles, func(e state.Event) bool { return e.Action == actionJoin })
	switch lacking := len(without(inFiles, inDatabase)); {
	case lacking > 0 && len(inDatabase) == 0:
		return fmt.Errorf("%s holds state, and the database that CANTUS_STATE_URL names has none for %s, so every work would be sent again. "+
			"Run `cantus state migrate --to postgres`, or unset the variable to go on with the files", scope.Folder(), scope)
	case lacking > 0:
		return fmt.Errorf("%s records %s that the database in CANTUS_STATE_URL does not have, so this is not the database that `cantus state migrate` filled, or somebody has applied without it since. "+
			"Correct the variable; or, if both are this catalogue's, commit the files and run `cantus state merge HEAD` to join them into the database", scope.Folder(), render.Count(lacking, "event"))
	}
	s.warn("State files are left over", "State is in PostgreSQL, which has all that cantus.state/ records. Remove that folder, so that nobody applies from it.")
	return nil
}
