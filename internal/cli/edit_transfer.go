package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/editor"
	"cantus/internal/workspace"
	"cantus/schema"
)

type transferFlags struct {
	parties    workspace.TransferParties
	transfer   editor.Transfer
	notOurs    bool
	percent    string
	agreements choice
}

func (a *app) editTransferCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "transfer --from PARTY --to PARTY (--ours | --not-ours) [WORK...]",
		Short: "Move a publisher's share, or its control, to another party",
		Long: `Move what a publisher owns of all three rights to another party, in each selected
work. A WORK is a code or an address. Say whether you control the receiver:
--not-ours is a sale, and --ours a move between your own publishers, or a
purchase. A split that unselected works take is copied, and not changed.

With --control-only the publisher keeps its share. --not-ours then ends your
control of it, as at the end of a deal. --ours takes control of it, and makes
the party in --to, if any, its administrator.

A CWR receiver takes no work in which you control nobody. If it has such a
work, --withdraw opens a manual step to tell it, and --forget leaves your claim
in force there. Neither touches the ISWC Database here.`,
		Example: `  cantus edit transfer --from party.north --to party.big --not-ours --withdraw Sold --codes sold.csv
  cantus edit transfer --from party.north --to party.east --ours --percent 50 --all
  cantus edit transfer --from party.ada_songs --control-only --not-ours --all`,
	}
	selection := a.addEditFlags(cmd, "a work at a provider that cannot take it")
	f := transferFlags{agreements: choice{options: []string{string(editor.KeepAgreements), string(editor.DropAgreements)}}}
	flags := cmd.Flags()
	flags.StringVar(&f.parties.From, "from", "", "the `address` of the publisher that has the share")
	flags.StringVar(&f.parties.To, "to", "", "the `address` of the party that receives it")
	flags.BoolVar(&f.transfer.Ours, "ours", false, "you control what has moved")
	flags.BoolVar(&f.notOurs, "not-ours", false, "you do not control what has moved")
	flags.StringVar(&f.percent, "percent", "100", "move so many per `cent` of the publisher's share")
	flags.BoolVar(&f.transfer.ControlOnly, "control-only", false, "move control, and leave the share with its owner")
	flags.BoolVar(&f.transfer.Acquired, "acquired", false, "name the original publisher in acquired_from")
	flags.StringSliceVar(&f.parties.Writers, "writer", nil, "the `address` of a writer of a publisher that is not yet controlled; may be repeated")
	f.agreements.attach(cmd, flags, "agreements", "whether agreement numbers, sub-publishers, the deal and collection pass to the receiver")
	for _, name := range []string{"from", "to", "writer"} {
		_ = cmd.RegisterFlagCompletionFunc(name, a.completeAddresses)
	}
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		if err := f.complete(selection.departure); err != nil {
			return err
		}
		return a.runEdit(cmd, selection, names, func(w *workspace.Editing, s workspace.Selection) (*workspace.Edited, error) {
			return w.Transfer(cmd.Context(), s, f.parties, f.transfer)
		})
	}
	return cmd
}

// complete checks the flags, and fills in the rest of the transfer.
func (f *transferFlags) complete(departure editor.Departure) error {
	t := &f.transfer
	t.Departure = departure
	t.Agreements = editor.Agreements(f.agreements.value)
	var err error
	t.Percent, err = schema.ParseShare(f.percent)
	switch {
	case f.parties.From == "":
		return errors.New("name the publisher that has the share with --from")
	case f.parties.To == "" && !t.ControlOnly:
		return errors.New("name the party that receives the share with --to; it needs a party block")
	case t.Ours == f.notOurs:
		return errors.New("say whether you control what has moved, with one of --ours and --not-ours")
	case err != nil:
		return fmt.Errorf("--percent: %w", err)
	case t.Percent == 0:
		return errors.New("--percent 0 moves nothing")
	case t.ControlOnly && (t.Percent != 100*schema.Percent || t.Acquired):
		return errors.New("--control-only moves no share, so it takes neither --percent nor --acquired")
	case f.notOurs && len(f.parties.Writers) > 0:
		return errors.New("--writer says whom a publisher of yours publishes, so it goes with --ours; to select a writer's works, use --party")
	}
	return nil
}
