package state

import (
	"context"
	"encoding/json"
	"time"
)

const (
	windowLockName = "windows.lock"
	windowSuffix   = ".window"
)

// windowName names the file that holds a scope's window: the times of its recent
// requests, by which Cantus keeps within a registry's rate limit.
func windowName(scope Scope) string { return scope.Provider + "." + scopeName(scope) + windowSuffix }

func (s *fileStore) UpdateWindow(ctx context.Context, scope Scope, update func([]time.Time) []time.Time) error {
	if err := scope.check(); err != nil {
		return err
	}
	dir, err := openScratch(s.dir)
	if err != nil {
		return err
	}
	defer dir.close()
	lock := s.fileLock(windowLockName)
	if _, err := lock.TryLockContext(ctx, 2*time.Millisecond); err != nil {
		return dir.wrapError("locking", windowLockName, err)
	}
	defer lock.Close()
	times := update(readWindow(dir, scope))
	content, err := json.Marshal(times)
	if err != nil {
		return err
	}
	// The file is renamed into place, so that a kill here forgets no request.
	if err := writeScratch(dir, partialName, content); err != nil {
		return err
	}
	return dir.wrapError("writing", windowName(scope), dir.rename(partialName, windowName(scope)))
}

func readWindow(dir *folder, scope Scope) []time.Time {
	content, _ := dir.read(windowName(scope), maxScratchFileBytes)
	return parseWindow(content)
}

// parseWindow takes a damaged window as empty: the worst that can follow is
// that a registry asks us to slow down.
func parseWindow(content []byte) []time.Time {
	var times []time.Time
	if err := json.Unmarshal(content, &times); err != nil {
		return nil
	}
	return times
}
