package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"cantus/planner"
	"cantus/state"
)

// waitFlags are the flags that status and apply share.
type waitFlags struct {
	enabled bool
	timeout time.Duration
}

func newWaitFlags(cmd *cobra.Command) *waitFlags {
	f := new(waitFlags)
	cmd.Flags().BoolVar(&f.enabled, "wait", false, "wait until no file is in progress, and fail if one has failed")
	cmd.Flags().DurationVar(&f.timeout, "timeout", 0, "with --wait, fail after this long, such as 30m; 0 is never")
	return f
}

// The pause between two questions starts short, for the simulator's sake, and doubles.
const (
	firstPoll   = 500 * time.Millisecond
	longestPoll = 5 * time.Minute
)

func (a *app) statusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "status",
		Short: "Follow SOCAN's files and the ISWC Database's approvals",
		Long: `Ask how the files sent to SOCAN are getting on, and which changes await another
society's approval or ours. Also show the works that an acknowledgement rejected,
and drift that no apply has dealt with.

The works of a failed file are planned again. --wait waits for files only:
an approval may take 30 days.`,
		Example: `  cantus status
  cantus status --wait --timeout 2h
  cantus status --format json`,
		Args: cobra.NoArgs,
	}
	wait, format := newWaitFlags(cmd), formatFlag(cmd, "text", "json")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		w, err := a.open(cmd, writeState)
		if err != nil {
			return err
		}
		defer w.close()
		if wait.enabled {
			if _, err := w.poll(cmd, wait.timeout); err != nil {
				return err
			}
		}
		statuses, err := w.planner.Status(cmd.Context(), true)
		if err = w.explain(err); statuses == nil {
			return err
		}
		if format.value == "json" {
			err = errors.Join(err, printJSON(a, w.statusJSON(statuses)))
		} else {
			w.printStatuses(statuses)
		}
		if wait.enabled {
			return cmp.Or(err, failedFiles(statuses))
		}
		return err
	}
	return cmd
}

// waitForFiles is the end of `apply --wait`.
func (w *workspace) waitForFiles(cmd *cobra.Command, wait *waitFlags) error {
	statuses, err := w.poll(cmd, wait.timeout)
	if err != nil {
		return err
	}
	w.printf("")
	w.printStatuses(slices.DeleteFunc(slices.Clone(statuses), func(s planner.Status) bool { return s.Files == nil }))
	return failedFiles(statuses)
}

// poll asks until no file is in progress. It gives up the lock while it waits,
// which may be for days.
func (w *workspace) poll(cmd *cobra.Command, timeout time.Duration) ([]planner.Status, error) {
	start, said := w.Clock.Now(), map[string]string{}
	for pause := firstPoll; ; pause = min(2*pause, longestPoll) {
		statuses, err := w.planner.Status(cmd.Context(), false)
		if err != nil || !w.noteProgress(statuses, said) {
			return statuses, err
		}
		for w.closeState(); w.store == nil; {
			left := timeout - w.Clock.Now().Sub(start)
			if timeout > 0 && left <= 0 {
				return nil, fmt.Errorf("a file is still in progress after %s; `cantus status` asks again", timeout)
			} else if timeout > 0 {
				pause = min(pause, left)
			}
			if err := w.Clock.Sleep(cmd.Context(), pause); err != nil {
				return nil, err
			}
			err := w.openState(cmd, writeState)
			if _, locked := errors.AsType[*state.LockedError](err); locked {
				w.closeState()
			} else if err != nil {
				return nil, err
			}
		}
	}
}

// noteProgress tells of each new status, and reports whether any file is in progress.
func (w *workspace) noteProgress(statuses []planner.Status, said map[string]string) (waiting bool) {
	for _, status := range statuses {
		for _, file := range status.Files {
			if file.Outcome != state.InProgress {
				continue
			}
			if waiting = true; said[file.Name] != file.Status {
				said[file.Name] = file.Status
				w.notef("%s: waiting for %s, status %s. %s", describe(status.Registry), file.Name, file.Status, file.Meaning)
			}
		}
	}
	return waiting
}

func failedFiles(statuses []planner.Status) error {
	for _, status := range statuses {
		if slices.ContainsFunc(status.Findings, func(f planner.Finding) bool { return f.Kind == state.FileFailed }) {
			return fmt.Errorf("%s could not process a file; `cantus apply` sends its works again", status.Registry.Title)
		}
	}
	return nil
}
