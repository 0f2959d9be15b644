package witness

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"cantus/internal/layout"
	"cantus/state"
)

// version is one scope's state as it is in some place: the working tree, a
// commit, or a database.
type version struct {
	ledger *state.Ledger
	events []state.Event
	// files has the catalogue's folder in that place, for the copies of what was
	// sent. It is nil for a store's own version.
	files fs.FS
	// unreflected are the log files in that place whose runs the state file lacks.
	unreflected []string
}

func readVersion(ctx context.Context, store state.Store, scope state.Scope) (*version, error) {
	ledger, err := store.Load(ctx, scope)
	if err != nil {
		return nil, err
	}
	events, err := store.History(ctx, scope)
	return &version{ledger: ledger, events: events}, err
}

// readCopy reads a scope from a catalogue's folder that cannot be opened as a
// store, such as a commit's. It passes over any log whose run the state file
// lacks, as a merge resolved file by file can leave.
func readCopy(ctx context.Context, files fs.FS, scope state.Scope) (*version, error) {
	dir, err := os.MkdirTemp("", "cantus-state-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	defer root.Close()

	names, err := filesUnder(files, scope.Folder())
	if err != nil {
		return nil, err
	}
	names = slices.DeleteFunc(names, func(name string) bool { return path.Dir(name) == keptFolder(scope) })
	if err := copyFiles(root, files, names); err != nil {
		return nil, err
	}
	store, err := state.OpenFiles(dir)
	if err != nil {
		return nil, err
	}
	defer store.Close()
	v, err := readVersion(ctx, store, scope)
	var unreflected []string
	if ahead, ok := errors.AsType[*state.LogAheadError](err); ok {
		unreflected = ahead.Logs
		if err := removeFiles(root, unreflected); err != nil {
			return nil, err
		}
		v, err = readVersion(ctx, store, scope)
	}
	if err != nil {
		return nil, err
	}
	v.files = files
	v.unreflected = unreflected
	return v, nil
}

func keptFolder(scope state.Scope) string { return path.Join(scope.Folder(), layout.KeptFolder) }

// recordingPaths are where a run leaves its events: the log or, if it was
// killed, the journal.
func recordingPaths(scope state.Scope) []string {
	return []string{path.Join(scope.Folder(), layout.LogFolder), path.Join(scope.Folder(), layout.JournalFile)}
}

// scopesIn returns the scopes whose folders hold any of the named files.
func scopesIn(names []string) (scopes []state.Scope) {
	for _, name := range names {
		if scope, ok := state.ScopeOfPath(name); ok && !slices.Contains(scopes, scope) {
			scopes = append(scopes, scope)
		}
	}
	return scopes
}

// filesUnder lists the ordinary files in and below a folder, which may be absent.
func filesUnder(files fs.FS, folder string) (names []string, _ error) {
	err := fs.WalkDir(files, folder, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			names = append(names, name)
		}
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return names, err
}

func copyFiles(to *os.Root, from fs.FS, names []string) error {
	for _, name := range names {
		content, err := fs.ReadFile(from, name)
		if err != nil {
			return err
		}
		if err := to.MkdirAll(filepath.FromSlash(path.Dir(name)), 0o777); err != nil {
			return err
		}
		if err := to.WriteFile(filepath.FromSlash(name), content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

func removeFiles(root *os.Root, names []string) error {
	for _, name := range names {
		if err := root.Remove(filepath.FromSlash(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}
