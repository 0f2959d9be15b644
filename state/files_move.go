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
		return nil, ignoreNotExist(err)
	}
	defer dir.close()
	names, err := dir.list(workbooksDir)
	return slices.DeleteFunc(names, func(name string) bool { return checkFile(scope, name, nil) != nil }), err
}

func (s *fileStore) windows(context.Context) (map[Scope][]time.Time, error) {
	dir, err := openFolder(s.disk, s.dir, false, scratchDir)
	if err != nil {
		return nil, ignoreNotExist(err)
	}
	defer dir.close()
	names, err := dir.list(".")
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

// importScope builds the scope's folder under a temporary name and then renames it,
// so that an interruption leaves either all of the scope or none.
func (s *fileStore) importScope(_ context.Context, c *scopeContents) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lock == nil {
		return errNotLocked
	}
	scope := c.ledger.scope
	delete(s.journalEnds, scope)
	if err := s.removeStagingFolder(scope); err != nil {
		return err
	}
	provider, err := openFolder(s.disk, s.dir, true, stateDir, scope.Provider)
	if err != nil {
		return err
	}
	defer provider.close()
	if err := stageAndRename(provider, c); err != nil {
		_ = s.removeStagingFolder(scope)
		return err
	}
	return provider.sync()
}

func stageAndRename(provider *folder, c *scopeContents) error {
	name := scopeName(c.ledger.scope)
	if err := writeStagingFolder(provider, c); err != nil {
		return err
	}
	if err := removeEmptyScope(provider, name); err != nil {
		return err
	}
	return provider.wrapError("writing", name, provider.rename(partialName, name))
}

func writeStagingFolder(provider *folder, c *scopeContents) error {
	dir, err := provider.subfolder(partialName, true)
	if err != nil {
		return err
	}
	defer dir.close()
	err = c.eachFile(func(name string, content []byte) error {
		workbooks, err := dir.subfolder(workbooksDir, true)
		if err != nil {
			return err
		}
		defer workbooks.close()
		return workbooks.replaceBytes(name, content)
	})
	if err != nil || c.ledger.serial == 0 {
		return err
	}
	return writeCheckpoint(dir, c.ledger, logDigests{}, 1, c.events)
}

// removeStagingFolder removes what an interrupted importScope has left.
func (s *fileStore) removeStagingFolder(scope Scope) error {
	provider, err := openFolder(s.disk, s.dir, false, stateDir, scope.Provider)
	if err != nil {
		return ignoreNotExist(err)
	}
	defer provider.close()
	err = s.disk.perform(func() error { return provider.root.RemoveAll(partialName) })
	return provider.wrapError("removing", partialName, err)
}

// removeEmptyScope removes the folder of a scope that has no state. It fails
// if anything is in it that Cantus did not put there.
func removeEmptyScope(provider *folder, name string) error {
	dir, err := provider.subfolder(name, false)
	if err != nil {
		return ignoreNotExist(err)
	}
	err = removeWorkingFiles(dir)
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
