package cli

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/internal/suggest"
	"cantus/schema"
)

func (a *app) showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show [ADDRESS|CODE|PLAN]",
		Short: "Show what state records, or a saved plan",
		Example: `  cantus show                 # every work, with its ISWC
  cantus show work.aurora     # what each registry was last sent
  cantus show --format json
  cantus show next.plan`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: a.completeAddresses,
	}
	format := formatFlag(cmd, "text", "json", "markdown")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		subject := strings.Join(args, "")
		if info, err := os.Stat(subject); err == nil && !info.IsDir() {
			plan, err := readPlan(subject)
			if err != nil {
				return err
			}
			a.printDiagnostics(new(schema.Catalog).Diagnostics(plan.Warnings), nil)
			return a.printPlan(plan, format.value)
		}
		if format.value == "markdown" {
			return fmt.Errorf("only a saved plan can be shown as Markdown, and there is no file %q", subject)
		}
		held, err := a.inventory(cmd)
		if err != nil {
			return err
		}
		if subject != "" {
			if err := held.narrow(subject); err != nil {
				return err
			}
		}
		if format.value == "json" {
			return printJSON(a, held)
		}
		a.printInventory(held, subject != "")
		return nil
	}
	return cmd
}

// narrow keeps only what an address or a work code names.
func (v *inventory) narrow(subject string) error {
	known := v.addresses()
	v.Works = slices.DeleteFunc(v.Works, func(w heldWork) bool {
		return w.Address != subject && w.Code != subject && !slices.Contains(w.parties, subject)
	})
	v.Merges = slices.DeleteFunc(v.Merges, func(m heldMerge) bool { return m.Address != subject })
	if len(v.Works)+len(v.Merges) == 0 {
		return fmt.Errorf("state has nothing at %s, and there is no such plan file%s", subject, suggest.Clause(subject, known))
	}
	return nil
}

func (a *app) printInventory(v *inventory, detailed bool) {
	if len(v.Works)+len(v.Merges) == 0 {
		a.printf("State is empty: nothing has been applied.")
		return
	}
	if detailed {
		for _, work := range v.Works {
			a.printHeldWork(work)
		}
	} else {
		for _, registry := range v.registries {
			a.heading(registry)
		}
		a.printf("")
		rows := make([][]string, len(v.Works))
		for i, work := range v.Works {
			var providers []string
			for _, registration := range work.Registrations {
				providers = append(providers, registration.Provider)
			}
			rows[i] = []string{work.Address, work.Code, string(*cmp.Or(work.ISWC, new(schema.ISWC("-")))), strings.Join(providers, ", "), work.Title}
		}
		render.Table(a.Stdout, a.style(a.Stdout), []string{"Address", "Code", "ISWC", "Sent to", "Title"}, rows)
	}
	for _, merge := range v.Merges {
		a.printf("%s: %s is merged into %s", merge.Address, merge.Duplicate, merge.Preferred)
	}
}

func (a *app) printHeldWork(work heldWork) {
	a.printf("%s %q, code %s", work.Address, work.Title, work.Code)
	for _, r := range work.Registrations {
		a.printf("")
		a.heading(r.registry)
		a.printf("  recorded: %s", r.At.Format(time.RFC3339))
		if r.File != "" {
			a.printf("  file: %s, confirmation %s, status %s", r.File, r.Confirmation, r.Status)
		}
		if r.Ack != nil {
			a.printf("  acknowledged: %s", describeAck(*r.Ack))
		}
		if r.Drift != "" {
			a.printf("  drift: %s", strings.ReplaceAll(string(r.Drift), "_", " "))
		}
		for _, difference := range schema.Diff(nil, r.sent) {
			a.printf("  %s: %s", difference.Path, difference.After)
		}
	}
	a.printf("")
}
