package state

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/gofrs/flock"

	"cantus/internal/layout"
)

const (
	stateDir     = layout.StateFolder
	stateName    = "state.jsonl"
	journalName  = layout.JournalFile
	logDir       = layout.LogFolder
	workbooksDir = layout.KeptFolder
)

// fileStore keeps each scope in a folder of cantus.state.
type fileStore struct {
	dir  string
	disk disk

	mu sync.Mutex
	// lock is nil unless this store holds the lock.
	lock *flock.Flock
	// journalEnds is kept only while the lock is held, since another process may
	// write the journals at any other time.
	journalEnds map[Scope]*journalEnd

	// unsavedWindows are the rate windows of a folder that cannot be written.
	unsavedWindows memoryWindows
}

// OpenFiles returns the store in a catalogue's cantus.state folder. It creates
// nothing until something is written.
func OpenFiles(catalogDir string) (Store, error) {
	dir, err := filepath.Abs(catalogDir)
	if err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, fmt.Errorf("opening the catalogue's folder: %w", err)
	}
	return &fileStore{dir: dir, disk: realDisk{}}, root.Close()
}

func scopeName(scope Scope) string { return scope.Environment + "-" + scope.Account }

// Folder returns where a catalogue keeps the scope's state in files, with forward slashes.
func (s Scope) Folder() string { return stateDir + "/" + s.Provider + "/" + scopeName(s) }

// ScopeOfPath returns the scope in whose [Scope.Folder] a file is, if it is in one.
func ScopeOfPath(name string) (Scope, bool) {
	steps := strings.Split(name, "/")
	if len(steps) < 4 || steps[0] != stateDir {
		return Scope{}, false
	}
	return parseScopeName(steps[1], steps[2])
}

// parseScopeName undoes scopeName.
func parseScopeName(provider, name string) (Scope, bool) {
	environment, account, _ := strings.Cut(name, "-")
	scope := Scope{provider, environment, account}
	return scope, scope.check() == nil
}

func (s *fileStore) openScope(scope Scope, create bool, below ...string) (*folder, error) {
	if err := scope.check(); err != nil {
		return nil, err
	}
	path := append([]string{stateDir, scope.Provider, scopeName(scope)}, below...)
	return openFolder(s.disk, s.dir, create, path...)
}

func (s *fileStore) Scopes(context.Context) ([]Scope, error) {
	top, err := openFolder(s.disk, s.dir, false, stateDir)
	if err != nil {
		return nil, ignoreNotExist(err)
	}
	defer top.close()
	providers, err := subfolders(top, ".")
	if err != nil {
		return nil, err
	}
	var scopes []Scope
	for _, provider := range providers {
		names, err := subfolders(top, provider)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			scope, ok := parseScopeName(provider, name)
			if !ok {
				continue
			}
			children, err := top.list(filepath.Join(provider, name))
			if err != nil {
				return nil, err
			}
			if slices.ContainsFunc(children, isStateName) {
				scopes = append(scopes, scope)
			}
		}
	}
	return sortScopes(scopes), nil
}

func isStateName(name string) bool {
	return name == stateName || name == journalName || name == logDir || name == workbooksDir
}

// subfolders lists a folder without its ordinary files, such as a README. It
// lists a symbolic link, so that the link is refused and not overlooked.
func subfolders(f *folder, name string) ([]string, error) {
	names, err := f.list(name)
	isFile := func(child string) bool { return f.checkType(filepath.Join(name, child), ordinaryFile) == nil }
	return slices.DeleteFunc(names, isFile), err
}

func (s *fileStore) Load(_ context.Context, scope Scope) (*Ledger, error) {
	snap, err := s.takeSnapshot(scope, true)
	if err != nil {
		return nil, err
	}
	for _, c := range snap.pending.changes {
		snap.ledger.apply(c)
	}
	return snap.ledger, nil
}

func (s *fileStore) History(ctx context.Context, scope Scope) ([]Event, error) {
	bodies, err := s.events(ctx, scope)
	if err != nil {
		return nil, err
	}
	return decodeEvents(scope, bodies)
}

func (s *fileStore) events(_ context.Context, scope Scope) ([]json.RawMessage, error) {
	snap, err := s.takeSnapshot(scope, false)
	if err != nil {
		return nil, err
	}
	var events []json.RawMessage
	for _, first := range snap.logSerials {
		logged, err := s.readLog(scope, first)
		if err != nil {
			return nil, err
		}
		events = append(events, logged...)
	}
	return append(events, snap.pending.events()...), nil
}

func (s *fileStore) readLog(scope Scope, first int64) ([]json.RawMessage, error) {
	dir, err := s.openScope(scope, false, logDir)
	if err != nil {
		return nil, err
	}
	defer dir.close()
	file, err := openLines(dir, scope, logName(first))
	if err != nil {
		return nil, err
	}
	defer file.close()
	return file.readLog()
}

func (s *fileStore) PutFile(_ context.Context, scope Scope, name string, content []byte) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lock == nil {
		return errNotLocked
	}
	if err := checkFile(scope, name, content); err != nil {
		return err
	}
	dir, err := s.openScope(scope, true, workbooksDir)
	if err != nil {
		return err
	}
	defer dir.close()
	return dir.replaceBytes(name, content)
}

func (s *fileStore) File(_ context.Context, scope Scope, name string) ([]byte, error) {
	if err := checkFile(scope, name, nil); err != nil {
		return nil, err
	}
	content, err := s.readWorkbook(scope, name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, noSuchFileError(scope, name)
	}
	return content, err
}

func (s *fileStore) readWorkbook(scope Scope, name string) ([]byte, error) {
	dir, err := s.openScope(scope, false, workbooksDir)
	if err != nil {
		return nil, err
	}
	defer dir.close()
	return dir.read(name, maxFileBytes)
}
