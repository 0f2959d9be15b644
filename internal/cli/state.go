package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/state"
)

func (a *app) stateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "state",
		Short:   "List state, or move it between files and PostgreSQL",
		Example: "  cantus state list\n  cantus state migrate --to postgres",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(a.stateListCommand(), a.stateMigrateCommand())
	return cmd
}

func (a *app) stateListCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "list",
		Short:   "List the addresses of the works and merges in state",
		Example: "  cantus state list",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			held, err := a.inventory(cmd)
			if err != nil {
				return err
			}
			for _, registry := range held.registries {
				a.notef("# %s", describe(registry))
			}
			for _, address := range held.addresses() {
				a.printf("%s", address)
			}
			return nil
		},
	}
}

func (a *app) stateMigrateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "migrate --to postgres|files",
		Short: "Copy all state between cantus.state/ and PostgreSQL",
		Long: `Copy all state, with its history and workbooks, between cantus.state/ and the
database that ` + stateURLVariable + ` names. The copy is read back and checked, and
the source is left as it is.`,
		Example: "  " + stateURLVariable + "=postgres://db.example.com/rights cantus state migrate --to postgres",
		Args:    cobra.NoArgs,
	}
	to := choice{options: []string{"postgres", "files"}}
	to.attach(cmd, cmd.Flags(), "to", "the store to copy to")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		switch {
		case to.value == "":
			return errors.New("say which way to copy: --to postgres, or --to files")
		case a.Getenv(stateURLVariable) == "":
			return errors.New("set " + stateURLVariable + " to the database's postgres:// URL")
		}
		return a.migrate(cmd, to.value == "postgres")
	}
	return cmd
}

func (a *app) migrate(cmd *cobra.Command, toDatabase bool) error {
	from, err := a.openStore(cmd.Context())
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := state.OpenFiles(a.dir)
	if err != nil {
		return err
	}
	defer to.Close()
	where, next := "cantus.state/", "Commit it, and unset "+stateURLVariable+" everywhere."
	if toDatabase {
		from, to = to, from
		where, next = "PostgreSQL", "Set "+stateURLVariable+" everywhere, and remove cantus.state/ so that nobody applies from it."
	}
	if err := errors.Join(a.lock(cmd, from), a.lock(cmd, to)); err != nil {
		return err
	}
	copied, err := state.Migrate(cmd.Context(), from, to)
	switch {
	case err != nil:
		return err
	case copied.Scopes == 0:
		return errors.New("there is no state to copy")
	}
	a.printf("%s now holds %s, %s, %s, %s and %s. %s", where, render.Count(copied.Records, "record"), render.Count(copied.Links, "merge"),
		render.Count(copied.Decisions, "decision"), render.Count(copied.Files, "workbook"), render.Count(copied.Events, "log event"), next)
	return nil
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
			store, err := a.openStore(cmd.Context())
			if err != nil {
				return err
			}
			defer store.Close()
			switch holder, err := store.ForceUnlock(cmd.Context()); {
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
