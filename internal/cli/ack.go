package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/format/ack"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

func (a *app) ackCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "ack FILE",
		Short: "Record a society's acknowledgement",
		Long: `Record each work's result, the society's work number, the ISWC and the messages
from a CWR acknowledgement, or from a spreadsheet with such columns.

Rejections and conflicts show in ` + "`cantus status`" + ` until the work changes. An ISWC
that contradicts ours is reported, and replaces nothing. The exit code is 1 if a
row cannot be read, or if no row is about a work in state.`,
		Example: `  cantus ack CW260001101_NSM.V21
  cantus ack acknowledgement.xlsx`,
		Args: cobra.ExactArgs(1),
	}
	encoding := cmd.Flags().String("encoding", "", "the file's `encoding`, if it cannot be detected")
	provider := providerFlag(cmd, "that was answered")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, err := ack.Read(args[0], *encoding)
		if err != nil {
			return err
		}
		w, err := a.open(cmd, writeState)
		if err != nil {
			return err
		}
		defer w.close()
		inbox, err := planner.AcknowledgedInbox(w.Providers, *provider, file.Society)
		if err != nil {
			return err
		}
		registry, recorded, unknown, err := w.Planner.AcknowledgeAt(cmd.Context(), inbox, convert(file.Results, func(r ack.Result) planner.Acknowledgement {
			result := state.Ack{Status: r.Status, SocietyCode: r.SocietyCode, ISWC: r.ISWC, Date: r.Date, Messages: r.Messages}
			return planner.Acknowledgement{Code: r.Code, Ack: result, Failed: ack.Refused(r.Status)}
		}))
		if err != nil {
			return err
		}
		w.heading(registry)
		w.printf("  Recorded the results of %s.", render.Count(len(recorded), "work"))
		w.printAcks(recorded)
		w.report(ackProblems(args[0], file, inbox, unknown))
		if len(file.Unread) > 0 || len(recorded) == 0 {
			return exit(exitFailure)
		}
		return nil
	}
	return cmd
}

func ackProblems(name string, file *ack.File, inbox planner.Inbox, unknown []string) (problems []schema.Problem) {
	registry := inbox.Registry()
	var nowhere schema.Place
	if file.Society != "" && !planner.AnswersFor(inbox, file.Society) {
		problems = append(problems, nowhere.Warnf("Acknowledgement from another society",
			"%s comes from %s, and has been recorded with what was sent to %s.", name, file.Society.Name(), registry.Title))
	}
	if len(unknown) > 0 {
		problems = append(problems, nowhere.Warnf("Works that were never sent",
			"Nothing is recorded for these codes, which state does not have for %s: %s.", registry.Title, strings.Join(unknown, ", ")))
	}
	for _, row := range file.Unread {
		problems = append(problems, nowhere.Errorf("Result not recorded", "%s, %s, work code %q: %s.", name, row.Where, row.Code, row.Cause))
	}
	return problems
}

// printAcks counts acknowledgements by status, and lists those that need somebody.
func (w *loaded) printAcks(acks []planner.WorkAck) {
	counts := map[string]int{}
	for _, result := range acks {
		counts[result.Status]++
	}
	for _, status := range slices.Sorted(maps.Keys(counts)) {
		w.printf("    %s: %s (%s)", render.Count(counts[status], "work"), ack.Explain(status), status)
	}
	for _, result := range acks {
		if ack.Refused(result.Status) {
			w.printf("    ! %s %q: %s", result.Address, result.Title, describeAck(result.Ack))
		}
		if result.Contradicts {
			w.printf("    ! %s %q: the society has ISWC %s, which contradicts ours, %s. Ours is kept.", result.Address, result.Title, result.ISWC, result.Ours)
		}
	}
}

func describeAck(result state.Ack) string {
	parts := []string{fmt.Sprintf("%s (%s)", ack.Explain(result.Status), result.Status)}
	if result.SocietyCode != "" {
		parts = append(parts, "work number "+result.SocietyCode)
	}
	if result.ISWC != "" {
		parts = append(parts, "ISWC "+string(result.ISWC))
	}
	return strings.Join(append(parts, result.Messages...), "; ")
}
