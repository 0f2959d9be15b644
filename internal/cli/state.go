package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/internal/workspace"
)

func (a *app) stateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "state",
		Short:   "List, show, move or repair state",
		Example: "  cantus state list\n  cantus state migrate --to postgres\n  cantus state merge",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(a.stateListCommand(), a.stateShowCommand(), a.stateMigrateCommand(), a.stateMergeCommand(), a.stateDiscardCommand(), a.stateAccountForCommand(),
		a.stateDeliveredCommand(), a.stateUndeliveredCommand())
	return cmd
}

func (a *app) stateListCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "list",
		Short:   "List the addresses of the works and merges in state",
		Example: "  cantus state list",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			recorded, err := a.inventory(cmd)
			if err != nil {
				return err
			}
			for _, registry := range recorded.Registries {
				a.notef("# %s", describe(registry))
			}
			for _, address := range recorded.Addresses() {
				a.printf("%s", address)
			}
			return nil
		},
	}
}

func (a *app) stateShowCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:               "show ADDRESS|CODE|TITLE|ISWC",
		Short:             "Show what state records of one work, as `cantus show` does",
		Example:           "  cantus state show work.aurora",
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: a.completeAddresses,
	}
	format := formatFlag(cmd, "text", "json")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return a.showState(cmd, strings.Join(args, " "), format.value)
	}
	return cmd
}

func (a *app) stateMigrateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "migrate --to postgres|files",
		Short: "Copy all state between cantus.state/ and PostgreSQL",
		Long: `Copy all state, with its history and workbooks, between cantus.state/ and the
database that ` + workspace.StateURLVariable + ` names. The copy is read back and checked, and
the source is left as it is.`,
		Example: "  " + workspace.StateURLVariable + "=postgres://db.example.com/rights cantus state migrate --to postgres",
		Args:    cobra.NoArgs,
	}
	to := choice{options: []string{"postgres", "files"}}
	to.attach(cmd, cmd.Flags(), "to", "the store to copy to")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if to.value == "" {
			return errors.New("say which way to copy: --to postgres, or --to files")
		}
		toDatabase := to.value == "postgres"
		copied, warnings, err := workspace.Migrate(cmd.Context(), a.options(), toDatabase)
		a.printProblems(warnings)
		if err != nil {
			return err
		}
		where := "cantus.state/"
		next := "Commit it, and unset " + workspace.StateURLVariable + " everywhere."
		if toDatabase {
			where = "PostgreSQL"
			next = "Set " + workspace.StateURLVariable + " everywhere, and remove cantus.state/ so that nobody applies from it."
		}
		a.printf("%s now holds %s, %s, %s, %s and %s. %s", where, render.Count(copied.Records, "record"), render.Count(copied.Links, "merge"),
			render.Count(copied.Decisions, "decision"), render.Count(copied.Files, "workbook"), render.Count(copied.Events, "log event"), next)
		return nil
	}
	return cmd
}

func (a *app) forceUnlockCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "force-unlock",
		Short: "Free a lock whose holder is gone",
		Long: `A lock is freed when its process dies, so this is rarely needed. With files, it
clears what a dead process left, and refuses while the holder is running. With
PostgreSQL, it ends the holder's connection, which stops that apply.`,
		Example: "  cantus force-unlock",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			switch holder, err := workspace.ForceUnlock(cmd.Context(), a.options()); {
			case err != nil:
				return err
			case holder == nil:
				a.printf("State is not locked.")
			default:
				a.printf("Freed the lock of %s.", holder)
			}
			return nil
		},
	}
}
