package cli

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"cantus/internal/format/ack"
	"cantus/planner"
	"cantus/schema"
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
from a CWR acknowledgement, which may be zipped, or from a spreadsheet with such
columns. The provider is found from the file that is answered, or from the sender.

Each answer belongs to the society that gave it and to one revision of the work,
so files may be read in any order. If a work has been sent more than once and the
file has no dates, say with --answers which of our files it answers. To correct
--answers, --date or --society, read the same file again with the right one.

An ISWC that contradicts ours is reported, and replaces nothing. The exit code is
1 if a row cannot be read or cannot be true, or if no row is about a work in state.`,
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
		reply, err := f.complete(file.Reply())
		if err != nil {
			return err
		}
		reply.Name = filepath.Base(args[0])
		w, err := a.open(cmd, writeState)
		if err != nil {
			return err
		}
		defer w.close()
		if err := w.Planner.CheckAnswerDate(f.date); err != nil {
			return fmt.Errorf("--date: %w", err)
		}
		inbox, err := w.answeredInbox(cmd.Context(), reply, *provider, file.Society)
		if err != nil {
			return err
		}
		if f.answers != "" {
			if err := w.Planner.CheckSentFile(cmd.Context(), inbox, f.answers); err != nil {
				return err
			}
		}
		recording, err := w.Planner.RecordReply(cmd.Context(), inbox, reply)
		if err != nil {
			return err
		}
		w.heading(inbox.Registry())
		w.printAcks(recording.Acks)
		if err := w.printResultingStanding(cmd.Context(), inbox.Registry(), recording.Acks); err != nil {
			return err
		}
		for _, file := range recording.Files {
			w.printf("  %s", describeFile(file))
			w.printf("  %s", file.Meaning)
		}
		if recording.Superseded > 0 {
			w.printf("  The file that this answers has since been sent again under the same name, so its answers do not count.")
		}
		w.report(ackProblems(args[0], reply, inbox, recording))
		if len(reply.Unread)+len(recording.Unplaced) > 0 || len(recording.Acks)+len(recording.Files)+recording.Superseded == 0 {
			return exit(exitFailure)
		}
		return nil
	}
	return cmd
}

// answeredInbox goes by the file that a reply quotes before it goes by the sender.
func (w *loaded) answeredInbox(ctx context.Context, reply planner.Reply, name string, sender schema.Society) (planner.Inbox, error) {
	quoted, err := w.Planner.RepliedInbox(ctx, reply)
	if err != nil {
		return nil, err
	}
	if quoted == nil {
		return planner.AcknowledgedInbox(w.Providers, name, sender)
	}
	if own := quoted.Registry().Scope.Provider; name != "" && name != own {
		return nil, fmt.Errorf("%s answers a file that was sent to provider %q, not to %q; nothing was recorded", reply.Name, own, name)
	}
	return quoted, nil
}

// complete fills in from the flags what a reply does not say.
func (f ackFlags) complete(reply planner.Reply) (planner.Reply, error) {
	if _, err := time.Parse(time.DateOnly, f.date); f.date != "" && err != nil {
		return reply, fmt.Errorf("--date takes a day such as 2026-03-31, and %q is not one", f.date)
	}
	var society schema.Society
	if f.society != "" {
		var err error
		if society, err = schema.ParseSociety(f.society); err != nil {
			return reply, fmt.Errorf("--society: %w", err)
		}
	}
	for _, answers := range [][]planner.Acknowledgement{reply.Works, reply.Wholes} {
		for i := range answers {
			answer := &answers[i]
			answer.Date = cmp.Or(answer.Date, f.date)
			answer.Society = cmp.Or(answer.Society, society)
			answer.File = cmp.Or(f.answers, answer.File)
		}
	}
	return reply, nil
}
