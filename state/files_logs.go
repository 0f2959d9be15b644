package state

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

func logName(first int64) string { return fmt.Sprintf("%012d.jsonl", first) }

// logDigests has the digest of each of a state file's latest log files, by first
// serial. Git merges a folder file by file, so it can leave one branch's state file
// beside another's log, and then the log would vouch for sends that state lacks.
type logDigests map[int64]string

// maxLogDigests bounds what a header holds, and how many log files a load opens.
// Older ones are taken to be the state file's own.
const maxLogDigests = 32

// covers reports whether a log that is the state file's own would be listed.
func (d logDigests) covers(first int64) bool {
	return len(d) > 0 && (len(d) < maxLogDigests || first >= d.oldest())
}

func (d logDigests) oldest() int64 { return slices.Min(slices.Collect(maps.Keys(d))) }

func (d logDigests) add(first int64, digest string) {
	d[first] = digest
	if len(d) > maxLogDigests {
		delete(d, d.oldest())
	}
}

// readLogDigest reads only a log's header. A log that it cannot read is left for
// whoever reads the history to report.
func readLogDigest(dir *folder, scope Scope, first int64) (digest string, ok bool) {
	logs, err := dir.subfolder(logDir, false)
	if err != nil {
		return "", false
	}
	defer logs.close()
	file, err := openLines(logs, scope, logName(first))
	if err != nil {
		return "", false
	}
	defer file.close()
	const usualHeaderBytes = 512
	file.size = min(file.size, usualHeaderBytes)
	head, err := file.readHeader()
	return head.Digest, err == nil
}

// ownLogs returns the digests that the next state file is to list, before its own
// log is added. A state file that lists none has the logs that are beside it.
func (snap *snapshot) ownLogs(dir *folder, scope Scope) logDigests {
	if len(snap.head.Logs) > 0 {
		return snap.head.Logs
	}
	digests := logDigests{}
	for _, first := range snap.logSerials[max(0, len(snap.logSerials)-maxLogDigests):] {
		if digest, ok := readLogDigest(dir, scope, first); ok {
			digests.add(first, digest)
		}
	}
	return digests
}

// selectLogs notes the log files that the state file covers. It passes over one
// that repeats the journal, which exists while a checkpoint is under way or after
// one was interrupted. Any other log records a run that the state file lacks.
func (snap *snapshot) selectLogs(dir *folder, scope Scope, names []string) error {
	ahead := &LogAheadError{}
	for _, name := range names {
		first, err := strconv.ParseInt(strings.TrimSuffix(name, ".jsonl"), 10, 64)
		switch {
		case err != nil || name != logName(first):
			// This is a temporary file, or one that a file manager has left.
		case first == snap.pending.first && first > snap.head.Serial:
		case first > snap.head.Serial:
			ahead.add(dir, scope, name, fileError{
				cause:  fmt.Sprintf("it records entry %d, and %s is missing or older (entry %d)", first, stateName, snap.head.Serial),
				advice: "Put back the " + stateName + " that its run wrote, as with `git stash pop`; to go on from the older state, move this file away",
			})
		case snap.isForeignLog(dir, scope, first):
			ahead.add(dir, scope, name, fileError{
				cause:  "it records another branch's run, which " + stateName + " lacks",
				advice: "Run `cantus state merge`, which keeps what both branches sent",
				kind:   ErrDamaged,
			})
		default:
			snap.logSerials = append(snap.logSerials, first)
		}
	}
	if len(ahead.Logs) > 0 {
		return ahead
	}
	return nil
}

func (snap *snapshot) isForeignLog(dir *folder, scope Scope, first int64) bool {
	if !snap.head.Logs.covers(first) {
		return false
	}
	digest, ok := readLogDigest(dir, scope, first)
	return ok && digest != snap.head.Logs[first]
}

// LogAheadError means that a scope's log records runs that its state file lacks,
// because that file alone has been replaced by an older one or by another branch's.
type LogAheadError struct {
	// Logs are the files of those runs, as paths from the catalogue with forward slashes.
	Logs  []string
	first *fileError
}

func (e *LogAheadError) Error() string { return e.first.Error() }

// Is matches [ErrDamaged] if the state file is another branch's.
func (e *LogAheadError) Is(target error) bool { return errors.Is(e.first, target) }

func (e *LogAheadError) add(dir *folder, scope Scope, name string, why fileError) {
	e.Logs = append(e.Logs, path.Join(scope.Folder(), logDir, name))
	if e.first == nil {
		why.path = dir.pathOf(filepath.Join(logDir, name))
		why.line = 1
		e.first = &why
	}
}
