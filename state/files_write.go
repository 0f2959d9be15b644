package state

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// journalEnd says where a scope's journal ends, so that Append need not read it.
type journalEnd struct {
	serial int64
	// base is the digest of the state file.
	base string
	// size is the length of the journal's whole entries. If it is 0, a journal
	// file holds nothing that is still needed.
	size int64
	// unterminated means that the last entry lacks its line ending.
	unterminated bool
}

// endForWriting returns the end of a ledger's journal. It fails unless the store
// holds the lock and the ledger is what the files hold.
func (s *fileStore) endForWriting(ledger *Ledger) (*journalEnd, error) {
	if s.lock == nil {
		return nil, errNotLocked
	}
	end := s.journalEnds[ledger.scope]
	if end == nil {
		snap, err := s.takeSnapshot(ledger.scope, false)
		if err != nil {
			return nil, err
		}
		end = &journalEnd{serial: snap.serial(), base: snap.head.Digest, size: snap.pending.size, unterminated: snap.pending.unterminated}
		s.journalEnds[ledger.scope] = end
	}
	return end, ledger.checkWritable(end.serial)
}

func (s *fileStore) Append(_ context.Context, ledger *Ledger, entry Entry) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	end, err := s.endForWriting(ledger)
	if err != nil {
		return err
	}
	c, err := newChange(ledger, entry)
	if err != nil {
		return err
	}
	line, err := encodeJournalLine(ledger.scope, end.serial+1, end.base, c)
	if err != nil {
		return err
	}
	if end.unterminated {
		line = append([]byte{'\n'}, line...)
	}
	dir, err := s.openScope(ledger.scope, true)
	if err != nil {
		return err
	}
	defer dir.close()
	if err := appendLine(dir, end.size, line); err != nil {
		return err
	}
	end.serial++
	end.size += int64(len(line))
	end.unterminated = false
	ledger.apply(c)
	return nil
}

// appendLine writes a line after the first size bytes of the journal, in place
// of anything that follows them. If it fails, it removes what it wrote. If even
// that fails, the next call removes it.
func appendLine(dir *folder, size int64, line []byte) error {
	isNew := size == 0
	if isNew {
		// A reader may have an old journal open, so it is removed, not overwritten.
		if err := dir.remove(journalName); err != nil {
			return err
		}
	}
	file, err := dir.open(journalName, os.O_WRONLY|os.O_CREATE)
	if err != nil {
		return err
	}
	defer file.Close()
	length, err := file.Seek(0, io.SeekEnd)
	if err == nil && length < size {
		return fmt.Errorf("%s was cut or removed while Cantus was writing it; put it back, or run cantus plan to see what is left", dir.pathOf(journalName))
	}
	truncate := func() error {
		_, err := file.Seek(size, io.SeekStart)
		return errors.Join(err, file.Truncate(size))
	}
	if err == nil && length > size {
		err = dir.disk.perform(truncate)
	}
	if err == nil {
		_, err = dir.disk.write(file, line)
	}
	if err == nil {
		err = dir.disk.perform(file.Sync)
	}
	if err == nil && isNew {
		err = dir.sync()
	}
	if err == nil {
		return nil
	}
	if undoErr := dir.disk.perform(truncate); undoErr == nil {
		_ = dir.disk.perform(file.Sync)
	}
	return dir.wrapError("writing", journalName, err)
}

// Checkpoint writes the log, replaces the state file and removes the journal.
// Replacing the state file is the step that takes effect. Before it, readers
// ignore the new log file, and the next checkpoint writes that again under the
// same name. After it, they ignore the journal.
func (s *fileStore) Checkpoint(_ context.Context, ledger *Ledger) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	end, err := s.endForWriting(ledger)
	if err != nil {
		return err
	}
	dir, err := s.openScope(ledger.scope, false)
	if err != nil {
		if ledger.serial == 0 {
			return ignoreNotExist(err)
		}
		return err
	}
	defer dir.close()
	if end.size > 0 {
		// An append that failed may have left a whole line, which must not count.
		if err := appendLine(dir, end.size, nil); err != nil {
			return err
		}
	} else if err := dir.remove(journalName); err != nil {
		return err
	}
	delete(s.journalEnds, ledger.scope)
	snap, err := s.takeSnapshot(ledger.scope, false)
	if err != nil {
		return err
	}
	if err := ledger.checkWritable(snap.serial()); err != nil {
		return err
	}
	if len(snap.pending.changes) > 0 {
		if err := writeCheckpoint(dir, ledger, snap.ownLogs(dir, ledger.scope), snap.pending.first, snap.pending.events()); err != nil {
			return err
		}
	}
	return errors.Join(removeWorkingFiles(dir), s.removeStagingFolder(ledger.scope))
}

// writeCheckpoint writes the events since entry first, and then the state file,
// which lists that log after the earlier ones.
func writeCheckpoint(dir *folder, ledger *Ledger, digests logDigests, first int64, events []json.RawMessage) error {
	if len(events) > 0 {
		logs, err := dir.subfolder(logDir, true)
		if err != nil {
			return err
		}
		defer logs.close()
		head := ledger.header()
		if err := logs.replace(logName(first), func(w io.Writer) error { return writeLog(w, &head, events) }); err != nil {
			return err
		}
		digests.add(first, head.Digest)
	}
	return dir.replace(stateName, func(w io.Writer) error { return writeState(w, ledger, digests) })
}

// removeWorkingFiles removes the journal and any temporary file of a scope.
func removeWorkingFiles(dir *folder) error {
	names := []string{journalName, partialName}
	for _, below := range []string{logDir, workbooksDir} {
		if dir.checkType(below, os.ModeDir) == nil {
			names = append(names, filepath.Join(below, partialName))
		}
	}
	for _, name := range names {
		if err := dir.remove(name); err != nil {
			return err
		}
	}
	return dir.sync()
}
