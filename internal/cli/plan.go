package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/planner"
)

// planFlags are the flags that plan and apply share.
type planFlags struct {
	refresh   choice
	targets   []string
	allowUndo bool
	replace   []string
}

func (a *app) planFlags(cmd *cobra.Command) *planFlags {
	f := &planFlags{refresh: oneOf("auto", "all", "changed", "none")}
	f.refresh.synonyms = map[string]string{"true": "auto", "false": "none"} // These are Terraform's.
	f.refresh.attach(cmd, cmd.Flags(), "refresh", "which works to read from the registry")
	cmd.Flags().StringArrayVar(&f.targets, "target", nil, "plan only this `address` and what it needs; may be repeated")
	_ = cmd.RegisterFlagCompletionFunc("target", a.completeAddresses)
	cmd.Flags().BoolVar(&f.allowUndo, "allow-undo", false, "undo what was applied from a commit that this branch lacks")
	cmd.Flags().StringArrayVar(&f.replace, "replace", nil, "send the work at this `address` again, even if it has not changed; may be repeated")
	_ = cmd.RegisterFlagCompletionFunc("replace", a.completeAddresses)
	a.summaryFlag(cmd)
	return f
}

func (f *planFlags) options() planner.Options {
	return planner.Options{Refresh: planner.Refresh(f.refresh.value), Targets: f.targets, Replace: f.replace}
}

func (a *app) planCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plan",
		Short: "Show what would be sent",
		Long: `Compare the catalogue with state and with the registries, and show what an apply
would send, in how many requests, and how long those take. A plan sends no write
and changes no state.

With --refresh auto, every work is read if that takes at most five requests, and
otherwise only the works that the plan would touch.

On a terminal, the like changes of a large plan are grouped; --full shows each.`,
		Example: `  cantus plan
  cantus plan --summary                   # counts, shares and dangers
  cantus plan --out next.plan             # then: cantus apply next.plan
  cantus plan --format markdown           # for a pull request
  cantus plan --target work.aurora
  cantus plan --replace work.aurora       # send it again as it is
  cantus plan --refresh none              # offline`,
		Args: cobra.NoArgs,
	}
	flags := a.planFlags(cmd)
	format := formatFlag(cmd, "text", "json", "markdown")
	detailed := detailedExitFlag(cmd, "are changes")
	out := cmd.Flags().String("out", "", "save the plan in this `file`, to be applied exactly as shown")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		w, err := a.open(cmd, readState)
		if err != nil {
			return err
		}
		defer w.close()
		plan, err := w.Plan(cmd.Context(), flags.options(), flags.allowUndo)
		if err := w.explain(err); err != nil {
			return err
		}
		w.report(plan.Warnings)
		if *out != "" {
			if err := w.WriteFile(*out, func(to io.Writer) error { return w.Planner.Save(to, plan) }); err != nil {
				return err
			}
		}
		if err := a.printPlan(plan, format.value); err != nil {
			return err
		}
		if *out != "" {
			a.notef("Saved as %s. To send exactly this, run `cantus apply %s`.", *out, *out)
		}
		return detailed.of(len(plan.Changes) > 0)
	}
	return cmd
}

func (a *app) printPlan(plan *planner.Plan, format string) error {
	if len(plan.Changes) >= largePlan {
		a.favourMemory()
	}
	style := a.style(a.Stdout)
	switch format {
	case "json":
		return render.PlanJSON(a.Stdout, plan, style.Detail)
	case "markdown":
		return render.PlanMarkdown(a.Stdout, plan, style.Detail)
	}
	return render.PlanText(a.Stdout, plan, style)
}

func readPlan(name string) (*planner.Plan, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, fmt.Errorf("cannot read the plan: %w", err)
	}
	defer file.Close()
	plan, err := planner.ReadPlan(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return plan, nil
}
