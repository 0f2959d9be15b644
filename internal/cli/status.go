package cli

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"cantus/internal/workspace"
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

func (a *app) statusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "status",
		Short: "Show how the works stand, and what needs a person",
		Long: `Ask how the files that were sent are getting on, fetch the acknowledgements of CWR
files, and ask which changes await another society's approval or ours. Then count
the works by standing, and show what needs a person: works that are held, rejected
or drifted, and open manual steps.

The works of a failed file are planned again. --wait waits for files only, and for
a CWR file's first acknowledgement: a second one or an approval may take 30 days.`,
		Example: `  cantus status
  cantus status --wait --timeout 2h
  cantus status --format json`,
		Args: cobra.NoArgs,
	}
	wait := newWaitFlags(cmd)
	format := formatFlag(cmd, "text", "json")
	acceptISWCs := cmd.Flags().Bool("accept-iswcs", false, "write into the HCL the ISWCs that real societies have returned")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		open := a.openForStanding
		if *acceptISWCs {
			open = a.open
		}
		w, err := open(cmd, writeState)
		if err != nil {
			return err
		}
		defer w.close()
		if wait.enabled {
			if _, err := w.poll(cmd, wait.timeout); err != nil {
				return err
			}
		}
		statuses, err := w.Planner.Status(cmd.Context(), true)
		if err = w.explain(err); statuses == nil {
			return err
		}
		if printErr := w.printStatus(cmd.Context(), statuses, format.value); printErr != nil {
			err = errors.Join(err, printErr)
		}
		if err == nil && *acceptISWCs {
			err = w.acceptISWCs(cmd.Context())
		}
		if wait.enabled {
			err = cmp.Or(err, w.failedFiles(statuses))
		}
		return cmp.Or(err, w.failIfInvalid())
	}
	return cmd
}

// waitForFiles is the end of `apply --wait`.
func (w *loaded) waitForFiles(cmd *cobra.Command, wait *waitFlags) error {
	statuses, err := w.poll(cmd, wait.timeout)
	if err != nil {
		return err
	}
	for _, status := range statuses {
		w.printFiles(status)
	}
	return cmp.Or(w.printStanding(cmd.Context()), w.failedFiles(statuses))
}

// poll asks until no file is in progress, and tells of each new status.
func (w *loaded) poll(cmd *cobra.Command, timeout time.Duration) ([]planner.Status, error) {
	return w.WaitForFiles(cmd.Context(), workspace.Wait{
		Access: writeState.access(cmd), Timeout: timeout,
		OnStatus: func(registry planner.Registry, file planner.FileStatus) {
			w.progress.Close()
			w.notef("%s: waiting for %s, status %s. %s", describe(registry), file.Name, file.Status, file.Meaning)
		},
	})
}

// failedFiles fails if a work's file has failed, and says what the next apply does about it.
func (w *loaded) failedFiles(statuses []planner.Status) error {
	for _, status := range statuses {
		provider, err := planner.Choose(w.Providers, status.Registry.Scope.Provider, "keeps state")
		if err != nil {
			return err
		}
		failed, held := 0, 0
		for _, finding := range status.Findings {
			if finding.Kind != state.FileFailed {
				continue
			}
			failed++
			if work := w.Catalog.Work(finding.Code); work != nil && planner.BrokenRules(provider, work) != "" {
				held++
			}
		}
		switch title := status.Registry.Title; {
		case failed == 0:
		case held == 0:
			return fmt.Errorf("%s could not process a file; `cantus apply` sends its works again", title)
		case held == failed:
			return fmt.Errorf("%s could not process a file; its works are held, and are not sent until they pass its rules", title)
		default:
			return fmt.Errorf("%s could not process a file; `cantus apply` sends its works again, except those that are held", title)
		}
	}
	return nil
}
