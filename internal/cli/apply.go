package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/planner"
)

type applyFlags struct {
	*planFlags
	autoApprove, allowDirty, skipFileCheck bool
	wait                                   *waitFlags
}

func (a *app) applyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "apply [PLAN]",
		Short: "Send the changes",
		Long: `Make a plan, ask for approval, and send it; or send a saved plan, which is
refused if the catalogue, state or the records that it touches have changed.

A rejected work blocks only what depends on it: the rest is sent and recorded,
and the exit code is 1. After Ctrl-C or a crash, run apply again.`,
		Example: `  cantus apply
  cantus apply next.plan
  cantus apply --auto-approve --wait`,
		Args: cobra.MaximumNArgs(1),
	}
	flags := applyFlags{planFlags: a.planFlags(cmd), wait: newWaitFlags(cmd)}
	cmd.Flags().BoolVar(&flags.autoApprove, "auto-approve", false, "do not ask for approval")
	cmd.Flags().BoolVar(&flags.allowDirty, "allow-dirty", false, "apply to production although the catalogue is not committed")
	cmd.Flags().BoolVar(&flags.skipFileCheck, "skip-file-check", false, "upload although the registry's files cannot be listed")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		var saved *planner.Plan
		switch {
		case len(args) == 0 && !flags.autoApprove && !a.input:
			return errors.New("--input=false forbids asking for approval; use --auto-approve, or apply a plan saved with `cantus plan --out FILE`")
		case len(args) == 0 && !flags.autoApprove && terminalWidth(a.Stdin) == 0:
			return errors.New("there is no terminal on which to ask for approval; use --auto-approve, or apply a plan saved with `cantus plan --out FILE`")
		case len(args) == 0:
		case cmd.Flags().Changed("refresh") || cmd.Flags().Changed("target") || cmd.Flags().Changed("replace"):
			return errors.New("a saved plan is applied as it is; give --refresh, --target and --replace to `cantus plan`")
		default:
			if saved, err = readPlan(args[0]); err != nil {
				return err
			}
		}
		w, err := a.open(cmd, writeState)
		if err != nil {
			return err
		}
		defer w.close()
		err = w.apply(cmd.Context(), saved, flags)
		if _, partial := errors.AsType[exit](err); flags.wait.enabled && (err == nil || partial) {
			return cmp.Or(w.waitForFiles(cmd, flags.wait), err)
		}
		return err
	}
	return cmd
}

func (w *loaded) apply(ctx context.Context, plan *planner.Plan, flags applyFlags) (err error) {
	if err := w.CheckCommitted(); err != nil && !flags.allowDirty {
		return err
	}
	saved := plan != nil
	if saved {
		w.noteEndpoints()
	} else {
		if plan, err = w.approvedPlan(ctx, flags); err != nil {
			return err
		}
	}
	w.applying.Store(true)
	defer w.applying.Store(false)
	w.Planner.SkipFileCheck = flags.skipFileCheck
	report, err := w.Apply(ctx, plan)
	err = w.explain(err)
	if errors.Is(err, planner.ErrStale) {
		return fmt.Errorf("%w; nothing was sent, so run `cantus plan` again", err)
	}
	if report == nil {
		return err
	}
	if saved && len(report.Outcomes) == 0 {
		w.printf("No changes. The saved plan has nothing to send.")
	}
	complete := w.printReport(report, err)
	if (saved || len(report.Outcomes) > 0) && ctx.Err() == nil && (!flags.wait.enabled || err != nil) {
		err = errors.Join(err, w.printStanding(ctx))
	}
	if err == nil && !complete {
		return exit(exitFailure)
	}
	return err
}

// printStanding ends an apply with how the works stand after it.
func (w *loaded) printStanding(ctx context.Context) error {
	standings, err := w.Planner.Standings(ctx)
	if err != nil {
		return err
	}
	w.printf("")
	return render.StandingText(w.Stdout, standings.Summaries(planner.BriefSummary), w.style(w.Stdout))
}

// noteEndpoints says which registries are not reached at their own hosts, as a plan does.
func (w *loaded) noteEndpoints() {
	for _, provider := range w.Providers {
		if notice := render.EndpointNotice(provider.Registry()); notice != "" {
			w.printf("%s", notice)
		}
	}
}

func (w *loaded) approvedPlan(ctx context.Context, flags applyFlags) (*planner.Plan, error) {
	plan, err := w.PlanToApply(ctx, flags.options(), flags.allowUndo)
	if err := w.explain(err); err != nil {
		return nil, err
	}
	w.report(plan.Warnings)
	shown := *plan
	if len(plan.Changes) > 0 || flags.wait.enabled {
		shown.Standing = nil // It is printed at the end.
	}
	if err := w.printPlan(&shown, "text"); err != nil || flags.autoApprove || len(plan.Changes) == 0 {
		return plan, err
	}
	fmt.Fprint(w.Stderr, "\nSend these changes? Only \"yes\" approves: ")
	answer := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(w.Stdin).ReadString('\n')
		answer <- line
	}()
	select {
	case <-ctx.Done():
		fmt.Fprintln(w.Stderr)
	case line := <-answer:
		if strings.EqualFold(strings.TrimSpace(line), "yes") {
			return plan, nil
		}
	}
	return nil, errors.New("not approved, so nothing was sent")
}
