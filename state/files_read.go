package state

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// snapshot is what the files of a scope held at one moment.
type snapshot struct {
	// head is the header of the state file, and is zero if there is no such file.
	head header
	// ledger holds the state file without the journal. It may be nil unless the
	// rows were asked for.
	ledger *Ledger
	// pending holds the entries of the journal that the state file lacks.
	pending journal
	// logSerials has the first serial of each log file that the state file covers.
	logSerials []int64
}

func (snap *snapshot) serial() int64 { return snap.head.Serial + int64(len(snap.pending.changes)) }

var errStateFileReplaced = errors.New("state kept changing while it was being read; run the command again")

// takeSnapshot reads a scope without the lock. It starts again if a writer replaces
// the state file meanwhile.
func (s *fileStore) takeSnapshot(scope Scope, withRows bool) (snap snapshot, err error) {
	dir, err := s.openScope(scope, false)
	if err != nil {
		return snapshot{ledger: newLedger(scope, 0, nil)}, ignoreNotExist(err)
	}
	defer dir.close()
	const attempts = 100
	rereadJournal := false
	for range attempts {
		snap, err = readSnapshot(dir, scope, withRows)
		// A writer overwrites a torn line in place, and a reader can catch it half
		// done. The journal therefore counts as damaged only if it fails twice.
		refused, isFileError := errors.AsType[*fileError](err)
		if isFileError && !rereadJournal && refused.path == dir.pathOf(journalName) {
			rereadJournal = true
			continue
		}
		if !errors.Is(err, errStateFileReplaced) {
			break
		}
	}
	return snap, err
}

// readSnapshot must open the files in the order that it does. A checkpoint
// writes the log, replaces the state file and removes the journal. So if the
// state file is the same before and after the other two are looked at, the three
// belong together.
func readSnapshot(dir *folder, scope Scope, withRows bool) (snap snapshot, err error) {
	stateFile, err := openLines(dir, scope, stateName)
	if ignoreNotExist(err) != nil {
		return snap, err
	}
	defer stateFile.close()
	logNames, err := dir.list(logDir)
	if err != nil {
		return snap, err
	}
	journalFile, err := openLines(dir, scope, journalName)
	if ignoreNotExist(err) != nil {
		return snap, err
	}
	defer journalFile.close()
	if !stateFile.isUnreplaced(dir, stateName) {
		return snap, errStateFileReplaced
	}

	if stateFile != nil {
		snap.head, err = stateFile.readHeader()
		if err != nil {
			return snap, err
		}
	}
	if journalFile != nil {
		snap.pending, err = journalFile.readJournal()
		if err != nil {
			return snap, err
		}
	}
	continues := snap.pending.continues(snap.head)
	if stateFile == nil {
		snap.ledger = newLedger(scope, 0, nil)
	} else if withRows || !continues {
		snap.ledger, err = stateFile.readLedger(snap.head)
		if err != nil {
			return snap, err
		}
	}
	if !continues {
		if !snap.pending.isContainedIn(snap.ledger) {
			return snap, snap.journalMismatchError(dir)
		}
		snap.pending = journal{}
	}
	err = snap.selectLogs(dir, scope, logNames)
	return snap, err
}

func (snap *snapshot) journalMismatchError(dir *folder) error {
	return &fileError{
		path: dir.pathOf(journalName), line: 1,
		cause: fmt.Sprintf("it starts at entry %d and does not continue this %s, which ends at entry %d: a line is missing, or state was replaced after an interrupted run",
			snap.pending.first, stateName, snap.head.Serial),
		advice: fmt.Sprintf("Restore from git the %s that the run started with; or move the journal away, which forgets what that run sent", stateName),
	}
}

// lineFile is a file that is open for reading. A nil one stands for an absent file.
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
	reader := lineReader{source: file, size: info.Size(), path: dir.pathOf(name), scope: scope}
	return &lineFile{lineReader: reader, file: file, info: info}, nil
}

func (f *lineFile) close() {
	if f != nil {
		_ = f.file.Close()
	}
}

// isUnreplaced reports whether the name still leads to this file, or is still absent.
func (f *lineFile) isUnreplaced(dir *folder, name string) bool {
	now, err := dir.root.Lstat(name)
	if f == nil {
		return err != nil
	}
	return err == nil && os.SameFile(f.info, now)
}
