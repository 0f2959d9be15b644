package state

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/gofrs/flock"
)

const (
	lockName   = "lock"
	holderName = "lock.json"
)

// fileLock returns a lock on a scratch file. The file is never removed, or two
// processes could each lock a different one of that name.
func (s *fileStore) fileLock(name string) *flock.Flock {
	return flock.New(filepath.Join(s.dir, scratchDir, name), flock.SetPermissions(0o666))
}

// tryWriterLock takes the writer's lock or says who has it.
func (s *fileStore) tryWriterLock(dir *folder) (*flock.Flock, error) {
	lock := s.fileLock(lockName)
	taken, err := lock.TryLock()
	if err != nil {
		return nil, dir.wrapError("locking", lockName, err)
	}
	if !taken {
		return nil, &LockedError{Holder: readHolder(dir)}
	}
	return lock, nil
}

func readHolder(dir *folder) *Holder {
	content, err := dir.read(holderName, maxScratchFileBytes)
	if err != nil {
		return nil
	}
	return parseHolder(content)
}

// parseHolder returns nil for what is not a holder, or is not safe to print.
func parseHolder(content []byte) *Holder {
	var holder *Holder
	err := json.Unmarshal(content, &holder)
	if err != nil || holder == nil || strings.ContainsFunc(holder.String(), unicode.IsControl) {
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
	lock, err := s.tryWriterLock(dir)
	if err != nil {
		return err
	}
	if err := writeScratch(dir, holderName, content); err != nil {
		return errors.Join(err, lock.Unlock())
	}
	s.lock = lock
	s.journalEnds = map[Scope]*journalEnd{}
	return nil
}

// ForceUnlock only has to clear the holder's name, because the operating system
// frees the lock of a process that has died.
func (s *fileStore) ForceUnlock(context.Context) (*Holder, error) {
	if _, err := os.Lstat(filepath.Join(s.dir, scratchDir)); err != nil {
		return nil, ignoreNotExist(err)
	}
	dir, err := openScratch(s.dir)
	if err != nil {
		return nil, err
	}
	defer dir.close()
	lock, err := s.tryWriterLock(dir)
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
	err = errors.Join(ignoreNotExist(err), s.lock.Unlock())
	s.lock = nil
	s.journalEnds = nil
	return err
}
