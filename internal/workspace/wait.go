package workspace

import (
	"context"
	"errors"
	"fmt"
	"time"

	"cantus/planner"
	"cantus/state"
)

// The pause between two questions starts short, for the simulator's sake, and doubles.
const (
	firstPause   = 500 * time.Millisecond
	longestPause = 5 * time.Minute
)

// Wait says how to wait for files.
type Wait struct {
	// Access is that with which state was opened.
	Access Access
	// Timeout is zero for no limit.
	Timeout time.Duration
	// OnStatus is told of each new status of a file that is in progress.
	OnStatus func(planner.Registry, planner.FileStatus)
}

// WaitForFiles asks until no file is in progress. It gives up the lock between
// its questions, since the wait may take days.
func (w *Workspace) WaitForFiles(ctx context.Context, wait Wait) ([]planner.Status, error) {
	start := w.options.Clock.Now()
	told := map[string]string{}
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		statuses, err := w.Planner.Status(ctx, false)
		if err == nil {
			err = overdue(statuses, w.options.Clock.Now())
		}
		if err != nil || !wait.tell(statuses, told) {
			return statuses, err
		}
		w.closeState()
		for w.Store == nil {
			if wait.Timeout > 0 {
				left := wait.Timeout - w.options.Clock.Now().Sub(start)
				if left <= 0 {
					return nil, fmt.Errorf("a file is still in progress after %s; `cantus status` asks again", wait.Timeout)
				}
				pause = min(pause, left)
			}
			if err := w.options.Clock.Sleep(ctx, pause); err != nil {
				return nil, err
			}
			err := w.openState(ctx, wait.Access)
			if _, locked := errors.AsType[*state.LockedError](err); locked {
				w.closeState()
			} else if err != nil {
				return nil, err
			}
		}
	}
}

// isAwaited reports whether a file is in progress at a registry that can be asked about it.
func isAwaited(status planner.Status, file planner.FileStatus) bool {
	return file.Outcome == state.InProgress && (status.Patience == nil || *status.Patience > 0)
}

// overdue fails if a file has gone unanswered for longer than is worth waiting. A
// registry that only answers by leaving files cannot say that it never will.
func overdue(statuses []planner.Status, now time.Time) error {
	for _, status := range statuses {
		for _, file := range status.Files {
			if isAwaited(status, file) && status.Patience != nil && now.Sub(file.At) > *status.Patience {
				return fmt.Errorf("%s has not acknowledged %s, which was sent on %s; ask whether it has the file, and record its answer with `cantus ack`",
					status.Registry.Title, file.Name, file.At.Format(time.DateOnly))
			}
		}
	}
	return nil
}

// tell passes on the statuses that are not yet in told, by the name of their
// file, and reports whether any file is in progress.
func (wait Wait) tell(statuses []planner.Status, told map[string]string) (inProgress bool) {
	for _, status := range statuses {
		for _, file := range status.Files {
			if !isAwaited(status, file) {
				continue
			}
			inProgress = true
			if told[file.Name] != file.Status {
				told[file.Name] = file.Status
				wait.OnStatus(status.Registry, file)
			}
		}
	}
	return inProgress
}
