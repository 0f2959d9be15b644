package state

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// snapshot is the files of a scope as they were at one moment.
type snapshot struct {
	// head is zero if there is no state file.
	head header
	// ledger holds the state file alone, and may be nil unless it was asked for.
	ledger *Ledger
	// pending is the journal, and is empty if the state file holds it already.
	pending journal
	// logs are the first serials of the log files that the state file covers.
	logs []int64
}

func logName(first int64) string { return fmt.Sprintf("%012d.jsonl", first) }

var errReplaced = errors.New("state kept changing while it was being read; run the command again")

// snapshot reads a scope without the lock, starting again if a writer gets in
// its way.
func (s *fileStore) snapshot(scope Scope, withRows bool) (snap snapshot, err error) {
	dir, err := s.openScope(scope, false)
	if err != nil {
		return snapshot{ledger: newLedger(scope, 0, nil)}, unlessAbsent(err)
	}
	defer dir.close()
	const attempts = 100
	doubted := false
	for range attempts {
		snap, err = readSnapshot(dir, scope, withRows)
		// A writer that cuts off a torn line overwrites it in place, so the
		// journal is only damaged if it reads so twice.
		if refused, ok := errors.AsType[*refusal](err); ok && !doubted && refused.path == dir.pathOf(journalName) {
			doubted = true
		} else if !errors.Is(err, errReplaced) {
			break
		}
	}
	return snap, err
}

// readSnapshot depends on its order. A checkpoint writes the log, replaces the
// state file and removes the journal; so if the state file is the same before
// and after the other two are looked at, the three belong together.
func readSnapshot(dir *folder, scope Scope, withRows bool) (snap snapshot, err error) {
	stateFile, err := openLines(dir, scope, stateName)
	if unlessAbsent(err) != nil {
		return snap, err
	}
	defer stateFile.close()
	logs, err := dir.names(logDir)
	if err != nil {
		return snap, err
	}
	journalFile, err := openLines(dir, scope, journalName)
	if unlessAbsent(err) != nil {
		return snap, err
	}
	defer journalFile.close()
	if !stateFile.isStill(dir, stateName) {
		return snap, errReplaced
	}

	if stateFile != nil {
		if snap.head, err = stateFile.header(); err != nil {
			return snap, err
		}
	}
	if journalFile != nil {
		if snap.pending, err = journalFile.journal(); err != nil {
			return snap, err
		}
	}
	continues := snap.pending.continues(snap.head)
	if stateFile == nil {
		snap.ledger = newLedger(scope, 0, nil)
	} else if withRows || !continues {
		if snap.ledger, err = stateFile.ledger(snap.head); err != nil {
			return snap, err
		}
	}
	if !continues {
		if !snap.pending.isSpent(snap.ledger) {
			return snap, snap.strayJournal(dir)
		}
		snap.pending = journal{}
	}
	err = snap.takeLogs(dir, scope, logs)
	return snap, err
}

func (snap *snapshot) strayJournal(dir *folder) error {
	return &refusal{
		path: dir.pathOf(journalName), line: 1,
		cause: fmt.Sprintf("it starts at entry %d and does not continue this %s, which ends at entry %d: a line is missing, or state was replaced after an interrupted run",
			snap.pending.first, stateName, snap.head.Serial),
		wayOut: fmt.Sprintf("Restore from git the %s that the run started with; or move the journal away, which forgets what that run sent", stateName),
	}
}

// takeLogs keeps the log files that the state file covers. One more may repeat
// the journal, if a checkpoint is under way or was interrupted.
func (snap *snapshot) takeLogs(dir *folder, scope Scope, names []string) error {
	for _, name := range names {
		first, err := strconv.ParseInt(strings.TrimSuffix(name, ".jsonl"), 10, 64)
		switch {
		case err != nil || name != logName(first):
			// Not a log file: a temporary one, or the file manager's.
		case first <= snap.head.Serial:
			snap.logs = append(snap.logs, first)
		case first != snap.pending.first:
			return &refusal{
				path: dir.pathOf(filepath.Join(logDir, name)), line: 1,
				cause:  fmt.Sprintf("it records entry %d, and %s is missing or older (entry %d)", first, stateName, snap.head.Serial),
				wayOut: restoreAdvice(scope) + "; to go on from the older state, move this file away",
			}
		}
	}
	return nil
}

// lineFile is a file open for reading. A nil one is a file that is absent.
type lineFile struct {
	lineReader
	file *os.File
	info fs.FileInfo
}

func openLines(dir *folder, scope Scope, name string) (*lineFile, error) {
	file, err := dir.open(name, os.O_RDONLY)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &lineFile{lineReader{source: file, size: info.Size(), path: dir.pathOf(name), scope: scope}, file, info}, nil
}

func (f *lineFile) close() {
	if f != nil {
		_ = f.file.Close()
	}
}

func (f *lineFile) isStill(dir *folder, name string) bool {
	now, err := dir.root.Lstat(name)
	if f == nil {
		return err != nil
	}
	return err == nil && os.SameFile(f.info, now)
}
