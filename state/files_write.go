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

// tail is where a scope's journal ends, so that Append need not read it.
type tail struct {
	serial int64
	// base is the digest of the state file.
	base string
	// size and unterminated are as in journal. With size 0, any file is spent.
	size         int64
	unterminated bool
}

// writable returns the tail that a ledger may be written at.
func (s *fileStore) writable(ledger *Ledger) (*tail, error) {
	if s.lock == nil {
		return nil, errNotLocked
	}
	t := s.tails[ledger.scope]
	if t == nil {
		snap, err := s.snapshot(ledger.scope, false)
		if err != nil {
			return nil, err
		}
		t = &tail{snap.serial(), snap.head.Digest, snap.pending.size, snap.pending.unterminated}
		s.tails[ledger.scope] = t
	}
	return t, ledger.checkWritable(t.serial)
}

func (snap *snapshot) serial() int64 { return snap.head.Serial + int64(len(snap.pending.changes)) }

func (s *fileStore) Append(_ context.Context, ledger *Ledger, entry Entry) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	t, err := s.writable(ledger)
	if err != nil {
		return err
	}
	c, err := newChange(ledger, entry)
	if err != nil {
		return err
	}
	line, err := encodeJournalLine(ledger.scope, t.serial+1, t.base, c)
	if err != nil {
		return err
	}
	if t.unterminated {
		line = append([]byte{'\n'}, line...)
	}
	dir, err := s.openScope(ledger.scope, true)
	if err != nil {
		return err
	}
	defer dir.close()
	if err := appendLine(dir, t.size, line); err != nil {
		return err
	}
	t.serial, t.size, t.unterminated = t.serial+1, t.size+int64(len(line)), false
	ledger.apply(c)
	return nil
}

// appendLine makes line follow the first size bytes of the journal. If it
// fails, it takes back what it wrote; if that fails too, the next call does.
func appendLine(dir *folder, size int64, line []byte) error {
	if size == 0 {
		// A reader may have a spent journal open, so that is not overwritten.
		if err := dir.remove(journalName); err != nil {
			return err
		}
	}
	file, err := dir.open(journalName, os.O_WRONLY|os.O_CREATE)
	if err != nil {
		return err
	}
	defer file.Close()
	end, err := file.Seek(0, io.SeekEnd)
	if err == nil && end < size {
		return fmt.Errorf("%s was cut or removed while Cantus was writing it; put it back, or run cantus plan to see what is left", dir.pathOf(journalName))
	}
	cut := func() error {
		_, err := file.Seek(size, io.SeekStart)
		return errors.Join(err, file.Truncate(size))
	}
	if err == nil && end > size {
		err = dir.disk.do(cut)
	}
	if err == nil {
		_, err = dir.disk.write(file, line)
	}
	if err == nil {
		err = dir.disk.do(file.Sync)
	}
	if err == nil && size == 0 {
		err = dir.sync()
	}
	if err != nil && dir.disk.do(cut) == nil {
		_ = dir.disk.do(file.Sync)
	}
	return dir.failed("writing", journalName, err)
}

// Checkpoint writes the log, replaces the state file and removes the journal.
// Until the state file is replaced the new log file does not count, and the
// next checkpoint writes it again under the same name; from then on the
// journal does not count.
func (s *fileStore) Checkpoint(_ context.Context, ledger *Ledger) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	t, err := s.writable(ledger)
	if err != nil {
		return err
	}
	dir, err := s.openScope(ledger.scope, false)
	if err != nil {
		if ledger.serial == 0 {
			return unlessAbsent(err)
		}
		return err
	}
	defer dir.close()
	if t.size > 0 {
		// Cut off a failed append, whose line may be whole.
		if err := appendLine(dir, t.size, nil); err != nil {
			return err
		}
	} else if err := dir.remove(journalName); err != nil {
		return err
	}
	delete(s.tails, ledger.scope)
	snap, err := s.snapshot(ledger.scope, false)
	if err != nil {
		return err
	}
	if err := ledger.checkWritable(snap.serial()); err != nil {
		return err
	}
	if len(snap.pending.changes) > 0 {
		if err := writeResting(dir, ledger, snap.pending.first, snap.pending.events()); err != nil {
			return err
		}
	}
	return errors.Join(clearLeftovers(dir), s.clearStaging(ledger.scope))
}

// writeResting writes the events since entry first, and then the state file.
func writeResting(dir *folder, ledger *Ledger, first int64, events []json.RawMessage) error {
	if len(events) > 0 {
		logs, err := dir.child(logDir, true)
		if err != nil {
			return err
		}
		defer logs.close()
		if err := logs.replace(logName(first), func(w io.Writer) error { return writeLog(w, ledger, events) }); err != nil {
			return err
		}
	}
	return dir.replace(stateName, func(w io.Writer) error { return writeState(w, ledger) })
}

func clearLeftovers(dir *folder) error {
	names := []string{journalName, partialName}
	for _, below := range []string{logDir, workbooksDir} {
		if dir.expect(below, os.ModeDir) == nil {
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
