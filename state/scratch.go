package state

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"github.com/gofrs/flock"
)

const (
	scratchDir     = ".cantus"
	lockName       = "lock"
	holderName     = "lock.json"
	windowLockName = "windows.lock"
	windowSuffix   = ".window"
	maxScratchFile = 16 << 20
)

// ScratchDir returns the path of a catalogue's .cantus folder, for files that
// git must ignore, and makes it if need be. It refuses a folder that is or
// holds a symbolic link, so a file can be opened there by its path.
func ScratchDir(catalogDir string) (string, error) {
	dir, err := openScratch(catalogDir)
	if err != nil {
		return "", err
	}
	dir.close()
	return filepath.Join(catalogDir, scratchDir), nil
}

func openScratch(catalogDir string) (*folder, error) {
	dir, err := openFolder(realDisk{}, catalogDir, true, scratchDir)
	if err != nil {
		return nil, err
	}
	err = fs.WalkDir(dir.root.FS(), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type() == fs.ModeSymlink {
			return linkError(dir.pathOf(path))
		}
		return unlessAbsent(err)
	})
	const ignoreName, ignoreAll = ".gitignore", "*\n"
	if err == nil {
		if content, _ := dir.read(ignoreName, maxScratchFile); string(content) != ignoreAll {
			err = writeScratch(dir, ignoreName, []byte(ignoreAll))
		}
	}
	if err != nil {
		dir.close()
		return nil, err
	}
	return dir, nil
}

// writeScratch writes in place: whoever reads scratch files allows for damage.
func writeScratch(dir *folder, name string, content []byte) error {
	file, err := dir.open(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return dir.failed("writing", name, errors.Join(err, file.Close()))
}

// flock returns a lock on a scratch file. The file is never removed, or two
// processes could each lock a different one of that name.
func (s *fileStore) flock(name string) *flock.Flock {
	return flock.New(filepath.Join(s.dir, scratchDir, name), flock.SetPermissions(0o666))
}

// takeLock takes the writer's lock or says who has it.
func (s *fileStore) takeLock(dir *folder) (*flock.Flock, error) {
	lock := s.flock(lockName)
	if taken, err := lock.TryLock(); err != nil {
		return nil, dir.failed("locking", lockName, err)
	} else if !taken {
		return nil, &LockedError{Holder: readHolder(dir)}
	}
	return lock, nil
}

func readHolder(dir *folder) *Holder {
	content, err := dir.read(holderName, maxScratchFile)
	if err != nil {
		return nil
	}
	return parseHolder(content)
}

// parseHolder returns nil for what is not a holder, or is not safe to print.
func parseHolder(content []byte) *Holder {
	var holder *Holder
	if json.Unmarshal(content, &holder) != nil || holder == nil || strings.ContainsFunc(holder.String(), unicode.IsControl) {
		return nil
	}
	return holder
}

func (s *fileStore) Lock(_ context.Context, holder Holder) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lock != nil {
		return nil
	}
	content, err := json.Marshal(holder)
	if err != nil {
		return err
	}
	dir, err := openScratch(s.dir)
	if err != nil {
		return err
	}
	defer dir.close()
	lock, err := s.takeLock(dir)
	if err != nil {
		return err
	}
	if err := writeScratch(dir, holderName, content); err != nil {
		return errors.Join(err, lock.Unlock())
	}
	s.lock, s.tails = lock, map[Scope]*tail{}
	return nil
}

// ForceUnlock has only the holder's name to clear: the system frees the lock
// of a process that has died.
func (s *fileStore) ForceUnlock(context.Context) (*Holder, error) {
	if _, err := os.Lstat(filepath.Join(s.dir, scratchDir)); err != nil {
		return nil, unlessAbsent(err)
	}
	dir, err := openScratch(s.dir)
	if err != nil {
		return nil, err
	}
	defer dir.close()
	lock, err := s.takeLock(dir)
	if _, held := errors.AsType[*LockedError](err); held {
		return nil, fmt.Errorf("%w, which is still running: let it finish or stop it, and the lock frees itself", err)
	} else if err != nil {
		return nil, err
	}
	holder := readHolder(dir)
	return holder, errors.Join(dir.remove(holderName), lock.Unlock())
}

func (s *fileStore) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lock == nil {
		return nil
	}
	dir, err := openFolder(realDisk{}, s.dir, false, scratchDir)
	if err == nil {
		err = dir.remove(holderName)
		dir.close()
	}
	err = errors.Join(unlessAbsent(err), s.lock.Unlock())
	s.lock, s.tails = nil, nil
	return err
}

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
	lock := s.flock(windowLockName)
	if _, err := lock.TryLockContext(ctx, 2*time.Millisecond); err != nil {
		return dir.failed("locking", windowLockName, err)
	}
	defer lock.Close()
	content, err := json.Marshal(update(readWindow(dir, scope)))
	if err != nil {
		return err
	}
	// Renamed into place, so that a process killed here forgets no request.
	if err := writeScratch(dir, partialName, content); err != nil {
		return err
	}
	return dir.failed("writing", windowName(scope), dir.rename(partialName, windowName(scope)))
}

func readWindow(dir *folder, scope Scope) []time.Time {
	content, _ := dir.read(windowName(scope), maxScratchFile)
	return parseWindow(content)
}

// parseWindow takes a damaged window as empty: the worst that can follow is
// that a registry asks us to slow down.
func parseWindow(content []byte) []time.Time {
	var times []time.Time
	if json.Unmarshal(content, &times) != nil {
		return nil
	}
	return times
}
