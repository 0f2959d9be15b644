package state

import (
	"context"
	"encoding/json"
	"sync"
	"time"

	"cantus/internal/layout"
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
	err := s.updateWindowFile(ctx, scope, update)
	if !layout.IsReadOnly(err) {
		return err
	}
	s.unsavedWindows.update(scope, func() []time.Time { return s.savedWindow(scope) }, update)
	return nil
}

// memoryWindows pace the requests of one run, where no window can be saved.
type memoryWindows struct {
	mu    sync.Mutex
	times map[Scope][]time.Time
}

func (m *memoryWindows) update(scope Scope, initial func() []time.Time, update func([]time.Time) []time.Time) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.times == nil {
		m.times = map[Scope][]time.Time{}
	}
	times, known := m.times[scope]
	if !known {
		times = initial()
	}
	m.times[scope] = update(times)
}

// savedWindow returns the requests that other runs have recorded, if they can be read.
func (s *fileStore) savedWindow(scope Scope) []time.Time {
	dir, err := openFolder(s.disk, s.dir, false, scratchDir)
	if err != nil {
		return nil
	}
	defer dir.close()
	return readWindow(dir, scope)
}

func (s *fileStore) updateWindowFile(ctx context.Context, scope Scope, update func([]time.Time) []time.Time) error {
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
