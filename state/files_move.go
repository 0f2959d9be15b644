package state

import (
	"context"
	"slices"
	"strings"
	"time"
)

func (s *fileStore) fileNames(_ context.Context, scope Scope) ([]string, error) {
	dir, err := s.openScope(scope, false)
	if err != nil {
		return nil, unlessAbsent(err)
	}
	defer dir.close()
	names, err := dir.names(workbooksDir)
	return slices.DeleteFunc(names, func(name string) bool { return checkFile(scope, name, nil) != nil }), err
}

func (s *fileStore) windows(context.Context) (map[Scope][]time.Time, error) {
	dir, err := openFolder(s.disk, s.dir, false, scratchDir)
	if err != nil {
		return nil, unlessAbsent(err)
	}
	defer dir.close()
	names, err := dir.names(".")
	windows := map[Scope][]time.Time{}
	for _, name := range names {
		stem, isWindow := strings.CutSuffix(name, windowSuffix)
		provider, rest, _ := strings.Cut(stem, ".")
		if scope, ok := parseScopeName(provider, rest); ok && isWindow {
			windows[scope] = readWindow(dir, scope)
		}
	}
	return windows, err
}

// restore builds the scope's folder under a temporary name and renames it.
func (s *fileStore) restore(_ context.Context, c *contents) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lock == nil {
		return errNotLocked
	}
	scope := c.ledger.scope
	delete(s.tails, scope)
	if err := s.clearStaging(scope); err != nil {
		return err
	}
	provider, err := openFolder(s.disk, s.dir, true, stateDir, scope.Provider)
	if err != nil {
		return err
	}
	defer provider.close()
	if err = stage(provider, c); err == nil {
		err = removeEmptyScope(provider, scopeName(scope))
	}
	if err == nil {
		err = provider.failed("writing", scopeName(scope), provider.rename(partialName, scopeName(scope)))
	}
	if err != nil {
		_ = s.clearStaging(scope)
		return err
	}
	return provider.sync()
}

func stage(provider *folder, c *contents) error {
	dir, err := provider.child(partialName, true)
	if err != nil {
		return err
	}
	defer dir.close()
	err = c.eachFile(func(name string, content []byte) error {
		workbooks, err := dir.child(workbooksDir, true)
		if err != nil {
			return err
		}
		defer workbooks.close()
		return workbooks.replaceBytes(name, content)
	})
	if err != nil || c.ledger.serial == 0 {
		return err
	}
	return writeResting(dir, c.ledger, 1, c.events)
}

// clearStaging removes what an interrupted restore has left.
func (s *fileStore) clearStaging(scope Scope) error {
	provider, err := openFolder(s.disk, s.dir, false, stateDir, scope.Provider)
	if err != nil {
		return unlessAbsent(err)
	}
	defer provider.close()
	return provider.failed("removing", partialName, s.disk.do(func() error { return provider.root.RemoveAll(partialName) }))
}

// removeEmptyScope removes the folder of a scope that has no state. It fails
// if anything is in it that Cantus did not put there.
func removeEmptyScope(provider *folder, name string) error {
	dir, err := provider.child(name, false)
	if err != nil {
		return unlessAbsent(err)
	}
	err = clearLeftovers(dir)
	for _, below := range []string{logDir, workbooksDir} {
		if err == nil {
			err = dir.remove(below)
		}
	}
	dir.close()
	if err != nil {
		return err
	}
	return provider.remove(name)
}
