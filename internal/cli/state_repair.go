package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/history/witness"
	"cantus/internal/render"
	"cantus/internal/workspace"
	"cantus/planner"
)

func (a *app) stateMergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "merge [COMMIT]",
		Short: "Join the state of two branches that both applied",
		Long: `Resolve a git conflict in cantus.state/, during a merge, a rebase, a cherry-pick or
a revert. Both sides' history and workbooks are kept, and each work takes the
later send. Nothing is sent.

With a commit, join in the state that it holds, such as that of a rescue branch
or of a commit that a reset has left behind. If the catalogue was in another
folder then, write COMMIT:FOLDER, with its path from the top of the repository.`,
		Example: `  cantus state merge && git add cantus.state
  cantus state merge origin/rescue`,
		Args: cobra.MaximumNArgs(1),
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		revision := strings.Join(args, "")
		merged, warnings, err := workspace.MergeState(cmd.Context(), a.options(), revision)
		a.printProblems(warnings)
		for _, m := range merged {
			a.printMerged(m)
		}
		switch {
		case err != nil:
			return err
		case len(merged) == 0 && revision == "":
			a.printf("State has no conflict. To join in the state of another branch or commit, name it.")
		case len(merged) == 0:
			a.printf("State already has all that %s records.", revision)
		case revision == "":
			a.printf("Nothing was sent. Run `git add cantus.state`, finish what git was doing, and then run `cantus plan`.")
		default:
			a.printf("Nothing was sent. Commit cantus.state/ if state is in files, and then run `cantus plan`.")
		}
		return nil
	}
	return cmd
}

func (a *app) printMerged(m witness.Merged) {
	a.printf("%s: took %s, %s and the records of %s from the other side.",
		m.Scope, render.Count(m.Events, "event"), render.Count(m.Files, "file"), render.Count(m.Works, "work"))
}

func (a *app) stateDiscardCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "discard PROVIDER",
		Short: "Give up state that git history would restore",
		Long: `When a provider's state is behind what git history holds, or missing, Cantus
restores it. This says that you removed it or took it back on purpose: Cantus
then goes on from the state in the working tree, and records that in the log.

It withdraws nothing. The registry keeps what it was sent, and the works that
state then lacks are planned as new.`,
		Example: "  git rm -r cantus.state/socan/sandbox-9999999 && cantus state discard socan",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			w, err := a.open(cmd, writeState)
			if err != nil {
				return err
			}
			defer w.close()
			scope, events, err := w.DiscardState(cmd.Context(), strings.ToLower(args[0]))
			switch {
			case err != nil:
				return err
			case events == 0:
				a.printf("%s has all that git history records, so nothing was discarded. Remove it, or check out an older version, first.", scope.Folder())
			default:
				a.printf("Gave up %s in the git history of %s. Commit that folder.", render.Count(events, "event"), scope.Folder())
			}
			return nil
		},
	}
}

func (a *app) stateAccountForCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "account-for FILE...",
		Short: "Say that files which a registry has, and state lacks, are explained",
		Long: `An apply sends nothing while a registry lists a file of Cantus's that state does
not know. Restore the state if you can. If it is lost, this records your word
that those files are accounted for. It sends nothing.

Cantus cannot read those files back. Works that state lacks are sent again, and a
work that they changed stays as they left it until you use apply --replace.

With --shared, they belong to another catalogue that uses the same account, and so
does every later file with the same file_tag.`,
		Example: `  cantus state account-for CANTUS-000002-5F1C77AB90.xlsx
  cantus state account-for --all`,
	}
	all := cmd.Flags().Bool("all", false, "take every file that state does not know")
	shared := cmd.Flags().Bool("shared", false, "the files are another catalogue's")
	provider := providerFlag(cmd, "that has the files")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *all == (len(args) > 0) {
			return errors.New("name the files, as `cantus plan` lists them, or use --all")
		}
		w, err := a.open(cmd, writeState)
		if err != nil {
			return err
		}
		defer w.close()
		inbox, err := planner.Choose(planner.Implementing[planner.Inbox](w.Providers), *provider, "is sent files")
		if err != nil {
			return err
		}
		names, err := w.Planner.AccountFor(cmd.Context(), inbox, args, *shared)
		if errors.Is(err, planner.ErrOwnSeries) {
			return fmt.Errorf("%w; first give this catalogue's provider block a file_tag of its own", err)
		}
		if err := w.explain(err); err != nil {
			return err
		}
		w.heading(inbox.Registry())
		for _, name := range names {
			w.printf("  %s is accounted for.", name)
		}
		switch {
		case len(names) == 0:
			w.printf("  State knows every file of Cantus's there.")
		case *shared:
			w.printf("Later files of that catalogue's are passed over too.")
		default:
			w.printf("Cantus does not know what those files held. A work that they changed stays as they left it, and no plan will show that.")
			w.printf("To make sure of a work, send it again with `cantus apply --replace ADDRESS`.")
		}
		return nil
	}
	return cmd
}
