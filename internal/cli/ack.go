package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"cantus/internal/codes"
	"cantus/internal/format/ack"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// ackFlags say what an acknowledgement does not say of itself.
type ackFlags struct {
	answers, date, society string
}

func (a *app) ackCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "ack FILE",
		Short: "Record a society's acknowledgement",
		Long: `Record each work's result, the society's work number, the ISWC and the messages
from a CWR acknowledgement, or from a spreadsheet with such columns.

Each answer belongs to the society that gave it and to one revision of the work,
so files may be read in any order. If a work has been sent more than once and the
file has no dates, say with --answers which of our files it answers.

An ISWC that contradicts ours is reported, and replaces nothing. The exit code is
1 if a row cannot be read, or if no row is about a work in state.`,
		Example: `  cantus ack CW260001101_NSM.V21
  cantus ack acknowledgement.xlsx --answers CANTUS-000002-5F1C77AB90.xlsx`,
		Args: cobra.ExactArgs(1),
	}
	var f ackFlags
	encoding := cmd.Flags().String("encoding", "", "the file's `encoding`, if it cannot be detected")
	cmd.Flags().StringVar(&f.answers, "answers", "", "the name or confirmation code of our `file` that is answered")
	cmd.Flags().StringVar(&f.date, "date", "", "the `day` of the answers that have no date, such as 2026-03-31")
	cmd.Flags().StringVar(&f.society, "society", "", "the `society` that gave the answers which name none (default: the provider's)")
	provider := providerFlag(cmd, "that was answered")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, err := ack.Read(args[0], *encoding)
		if err != nil {
			return err
		}
		acks, err := f.acknowledgements(file)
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
		if f.answers != "" {
			if err := w.Planner.CheckSentFile(cmd.Context(), inbox, f.answers); err != nil {
				return err
			}
		}
		registry, recorded, unknown, err := w.Planner.AcknowledgeAt(cmd.Context(), inbox, acks)
		if err != nil {
			return err
		}
		w.heading(registry)
		w.printAcks(recorded)
		w.report(ackProblems(args[0], file, inbox, recorded, unknown))
		if len(file.Unread) > 0 || len(recorded) == 0 {
			return exit(exitFailure)
		}
		return nil
	}
	return cmd
}

// acknowledgements returns a file's verdicts and notices, completed from the flags.
func (f ackFlags) acknowledgements(file *ack.File) ([]planner.Acknowledgement, error) {
	if _, err := time.Parse(time.DateOnly, f.date); f.date != "" && err != nil {
		return nil, fmt.Errorf("--date takes a day such as 2026-03-31, and %q is not one", f.date)
	}
	var society schema.Society
	if f.society != "" {
		var err error
		if society, err = schema.ParseSociety(f.society); err != nil {
			return nil, fmt.Errorf("--society: %w", err)
		}
	}
	return convert(slices.Concat(file.Results, file.ISWCs), func(r ack.Result) planner.Acknowledgement {
		answer := state.Ack{
			Status: r.Status, SocietyCode: r.SocietyCode, ISWC: r.ISWC, Date: cmp.Or(r.Date, f.date), Messages: r.Messages, Written: r.Created,
			Society: cmp.Or(r.Society, schema.Society(cmp.Or(r.Sender, r.Hub)), society),
		}
		return planner.Acknowledgement{
			Code: r.Code, CodeWithoutSuffix: r.CodeWithoutSuffix, Ack: answer,
			File: cmp.Or(f.answers, r.OriginalName), FileCreated: r.OriginalCreated, Title: r.Title,
		}
	}), nil
}

func ackProblems(name string, file *ack.File, inbox planner.Inbox, recorded []planner.WorkAck, unknown []string) (problems []schema.Problem) {
	registry := inbox.Registry()
	var nowhere schema.Place
	var others []string
	for _, answer := range recorded {
		if answer.Society != "" && !planner.AnswersFor(inbox, answer.Society) && !slices.Contains(others, answer.Society.Name()) {
			others = append(others, answer.Society.Name())
		}
	}
	if others != nil {
		problems = append(problems, nowhere.Warnf("Acknowledgement from another society",
			"%s has answers from %s. They are recorded beside those of %s, and replace none of them.", name, strings.Join(others, ", "), registry.Title))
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

// printAcks counts answers by what they say, and lists those that need somebody.
func (w *loaded) printAcks(acks []planner.WorkAck) {
	works, counts := map[string]bool{}, map[string]int{}
	for _, answer := range acks {
		works[answer.Code] = true
		counts[describeAck(state.Ack{Status: answer.Status, Society: answer.Society, Revision: answer.Revision})]++
	}
	w.printf("  Recorded the results of %s.", render.Count(len(works), "work"))
	for _, what := range slices.Sorted(maps.Keys(counts)) {
		w.printf("    %s: %s", render.Count(counts[what], "work"), what)
	}
	if slices.ContainsFunc(acks, func(answer planner.WorkAck) bool { return answer.Revision == state.UnknownRevision }) {
		w.printf("  Where the revision cannot be told, a refusal counts and an acceptance does not. To settle it, read the file again with --answers and the name of our file, which `cantus status` lists.")
	}
	for _, answer := range acks {
		if codes.AckStatusOf(answer.Status).Verdict.Refuses() {
			w.printf("    ! %s %q: %s", answer.Address, answer.Title, describeAck(answer.Ack))
		}
		if answer.Contradicts {
			w.printf("    ! %s %q: the society has ISWC %s, which contradicts ours, %s. Ours is kept.", answer.Address, answer.Title, answer.ISWC, answer.Ours)
		}
	}
}

func describeAck(answer state.Ack) string {
	return strings.TrimSuffix(codes.AckStatusOf(answer.Status).Meaning+" ("+answer.Status+")", " ()") + planner.AckDetails(&answer)
}
