//go:build unix

package faults

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
)

func TestDamagedFilesAreRefused(t *testing.T) {
	t.Parallel()
	replace := func(old, with string) func(string) string {
		return func(text string) string { return strings.Replace(text, old, with, 1) }
	}
	for name, damage := range map[string]struct {
		edit          func(string) string
		cause, wayOut string
	}{
		"edited":       {replace(`"title":"S`, `"title":"Z`), "does not match its checksum", "from git"},
		"cut short":    {func(text string) string { return text[:len(text)-40] }, "edited or damaged", "from git"},
		"conflict":     {replace("\n", "\n<<<<<<< HEAD\n=======\n>>>>>>> theirs\n"), "git conflict markers", "cantus state merge"},
		"newer format": {replace(`"format_version":`, `"format_version":99`), "format_version 99", "Upgrade Cantus"},
	} {
		for _, file := range []string{"cantus.state/iswc/uat-101/state.jsonl", "cantus.state/socan/sandbox-9999999/state.jsonl"} {
			t.Run(name+" "+file, func(t *testing.T) {
				s := newStage(t, "")
				sound := s.stateFiles()[file]
				require.NoError(t, os.WriteFile(filepath.Join(s.dir, file), []byte(damage.edit(sound)), 0o666))
				before := s.stateFiles()
				s.refuses(file+":", damage.cause, damage.wayOut)
				assert.Equal(t, before, s.stateFiles())

				require.NoError(t, os.WriteFile(filepath.Join(s.dir, file), []byte(sound), 0o666))
				s.finish()
			})
		}
	}
}

func TestDamagedTablesAreRefused(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	for name, damage := range map[string]struct{ edit, undo, cause, wayOut string }{
		"edited":       {"UPDATE cantus_rows SET body = body || ' '", "UPDATE cantus_rows SET body = left(body, -1)", "checksum", "backup"},
		"newer format": {"INSERT INTO cantus_migrations VALUES (99)", "DELETE FROM cantus_migrations WHERE version = 99", "version 99", "Upgrade Cantus"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStage(t, database)
			pgtest.Exec(t, database, damage.edit)
			s.refuses(damage.cause, damage.wayOut)
			pgtest.Exec(t, database, damage.undo)
			s.finish()
		})
	}
}

// refuses checks that an apply fails with these words, and makes no request.
func (s *stage) refuses(words ...string) {
	s.t.Helper()
	r := s.applyWith(binary(s.t)).alone()
	assert.Equal(s.t, 1, r.code)
	for _, word := range words {
		assert.Contains(s.t, r.output, word)
	}
	assert.Empty(s.t, s.registry.Requests())
}

// stateFiles returns the content of each file in cantus.state.
func (s *stage) stateFiles() map[string]string {
	files, folder := map[string]string{}, os.DirFS(s.dir)
	require.NoError(s.t, fs.WalkDir(folder, "cantus.state", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(folder, name)
		files[name] = string(content)
		return err
	}))
	return files
}
