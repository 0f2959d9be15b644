package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"cantus/internal/history/audit"
	"cantus/internal/history/git"
	"cantus/schema"
)

func (a *app) logCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "log [ADDR]",
		Short: "Show who changed what, and when it was registered",
		Long: `Show each committed change to a work, a party or the whole catalogue, newest
first: its commit, author and fields, when it was applied, and what each registry
answered. ADDR is an address or a work code, and may be of something that has
since been renamed, moved or removed. This reads git and state, and no registry.`,
		Example: `  cantus log --limit 20
  cantus log work.aurora
  cantus log party.ada_roy
  cantus log NS0002 --format csv`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: a.completeAddresses,
	}
	format := formatFlag(cmd, "text", "json", "csv")
	limit := cmd.Flags().Int("limit", 0, "show only this `number` of entries; 0 is no limit")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *limit < 0 {
			return errors.New("--limit cannot be negative")
		}
		entries, err := a.trail(cmd.Context(), append(args, "")[0], *limit)
		switch {
		case err != nil:
			return err
		case format.value == "json":
			return audit.WriteJSON(a.Stdout, entries)
		case format.value == "csv":
			return audit.WriteCSV(a.Stdout, entries)
		}
		return audit.WriteText(a.Stdout, entries, a.style(a.Stdout))
	}
	return cmd
}

// trail works whatever errors the working tree has, since history may be what
// explains them, unless they leave it unknown which state is in use.
func (a *app) trail(ctx context.Context, address string, limit int) ([]*audit.Entry, error) {
	w, diags, err := a.read()
	if err != nil {
		return nil, err
	}
	defer w.close()
	if len(w.providers) == 0 || !w.scopesKnown() {
		a.printDiagnostics(diags, w.catalog.Source)
		return nil, exit(exitFailure)
	}
	store, err := a.openStore(ctx)
	if err != nil {
		return nil, err
	}
	defer store.Close()
	repository, err := git.Open(ctx, a.dir)
	if err == nil {
		defer repository.Close()
		_, err = repository.Resolve(ctx, "HEAD")
	}
	switch {
	case errors.Is(err, git.ErrNoHistory):
		repository = nil
		w.report([]schema.Problem{schema.Place{}.Warnf("Only applies are shown", "There is %s.", err)})
	case err != nil:
		return nil, err
	case repository.Shallow:
		w.report([]schema.Problem{schema.Place{}.Warnf("Shallow clone", "The older commits are missing, and their changes with them: %s.", git.ShallowAdvice)})
	}
	return audit.Trail(ctx, audit.Sources{Repository: repository, Store: store, Catalog: w.catalog, Providers: w.providers, Options: a.loadOptions()}, address, limit)
}

// scopesKnown reports whether every provider block is sound.
func (w *workspace) scopesKnown() bool {
	for _, block := range w.catalog.Providers {
		factory, ok := factories[block.Name]
		if !ok {
			return false
		}
		if _, problems := factory(block, w.host()); w.catalog.Diagnostics(problems).HasErrors() {
			return false
		}
	}
	return true
}
