package cli

import (
	"cmp"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/internal/workspace"
	"cantus/planner"
	"cantus/schema"
)

func (a *app) showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show [ADDRESS|CODE|TITLE|ISWC|PLAN]",
		Short: "Show what state records, or a saved plan",
		Long: `Show what state records of every work or of one, or show a saved plan.

A title may be given in part, and without its case, accents or punctuation. If
several works match, they are listed.`,
		Example: `  cantus show                 # every work, with its ISWC
  cantus show work.aurora     # what each registry was last sent
  cantus show harbour lights
  cantus show T-034.524.680-1
  cantus show --format json
  cantus show next.plan --summary`,
		ValidArgsFunction: a.completeAddresses,
	}
	format := formatFlag(cmd, "text", "json", "markdown")
	a.summaryFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		subject := strings.Join(args, " ")
		switch info, err := os.Stat(subject); {
		case err == nil && !info.IsDir():
			return a.showPlan(subject, format.value)
		case format.value == "markdown":
			return fmt.Errorf("only a saved plan can be shown as Markdown, and there is no file %q", subject)
		case a.summary:
			return fmt.Errorf("only a saved plan has a summary, and there is no file %q; `cantus status` counts the works", subject)
		}
		return a.showState(cmd, subject, format.value)
	}
	return cmd
}

func (a *app) showPlan(file, format string) error {
	plan, err := readPlan(file)
	if err != nil {
		return err
	}
	a.printProblems(plan.Warnings)
	if plan.Standing == nil {
		a.notef("This plan does not record how the works stand. `cantus list` shows that.")
	}
	return a.printPlan(plan, format)
}

// showState shows what subject names, or everything if it is empty.
func (a *app) showState(cmd *cobra.Command, subject, format string) error {
	recorded, err := a.inventory(cmd)
	if err != nil {
		return err
	}
	if subject != "" {
		if err := recorded.Narrow(subject); err != nil {
			return err
		}
	}
	if format == "json" {
		return printJSON(a, inventoryJSON{formatVersion, recorded})
	}
	a.printInventory(recorded, subject != "")
	return nil
}

type inventoryJSON struct {
	FormatVersion int `json:"format_version"`
	*workspace.Inventory
}

func (a *app) inventory(cmd *cobra.Command) (*workspace.Inventory, error) {
	w, err := a.open(cmd, readState)
	if err != nil {
		return nil, err
	}
	defer w.close()
	return w.Inventory(cmd.Context())
}

func (a *app) printInventory(v *workspace.Inventory, detailed bool) {
	if len(v.Works)+len(v.Merges) == 0 {
		a.printf("State is empty: nothing has been applied.")
		return
	}
	if detailed {
		for _, work := range v.Works {
			a.printRecordedWork(work, v.Registries)
		}
	} else {
		for _, registry := range v.Registries {
			a.heading(registry)
		}
		a.printf("")
		rows := make([][]string, len(v.Works))
		for i, work := range v.Works {
			var providers []string
			for _, registration := range work.Registrations {
				providers = append(providers, fmt.Sprintf("%s (%s)", registration.Provider, work.Standing[registration.Provider].Status))
			}
			rows[i] = []string{work.Address, work.Code, string(*cmp.Or(work.ISWC, new(schema.ISWC("-")))), strings.Join(providers, ", "), work.Title}
		}
		render.Table(a.Stdout, a.style(a.Stdout), []string{"Address", "Code", "ISWC", "Sent to", "Title"}, rows)
	}
	for _, merge := range v.Merges {
		a.printf("%s: %s is merged into %s", merge.Address, merge.Duplicate, merge.Preferred)
	}
}

func (a *app) printRecordedWork(work workspace.RecordedWork, registries []planner.Registry) {
	a.printf("%s %q, code %s", work.Address, work.Title, work.Code)
	for _, registry := range registries {
		a.printf("  standing at %s: %s", registry.Title, render.DescribeStanding(work.Standing[registry.Scope.Provider]))
	}
	for _, r := range work.Registrations {
		a.printf("")
		a.heading(r.Registry)
		a.printf("  recorded: %s", r.At.Format(time.RFC3339))
		if r.Confirmation != "" {
			a.printf("  file: %s, confirmation %s, status %s", r.File, r.Confirmation, r.Status)
		} else if r.File != "" {
			a.printf("  file: %s, status %s", r.File, r.Status)
		}
		if r.Ack != nil {
			a.printf("  acknowledged: %s", describeAck(*r.Ack))
		}
		for _, other := range r.OtherAcks {
			a.printf("  also acknowledged: %s", describeAck(other))
		}
		if r.Drift != "" {
			a.printf("  drift: %s", strings.ReplaceAll(string(r.Drift), "_", " "))
		}
		for _, difference := range schema.Diff(nil, r.Sent) {
			a.printf("  %s: %s", difference.Path, difference.After)
		}
	}
	a.printf("")
}
