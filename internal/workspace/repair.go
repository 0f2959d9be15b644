package workspace

import (
	"context"
	"errors"

	"cantus/internal/history/witness"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// MergeState resolves a git conflict in the catalogue's state or, given a revision,
// joins in the state that it holds. It sends nothing, and needs no sound catalogue,
// since the HCL may be in conflict too.
func MergeState(ctx context.Context, options Options, revision string) ([]witness.Merged, []schema.Problem, error) {
	if revision == "" {
		// A conflict is in the files, wherever the state in use is.
		options.Getenv = func(string) string { return "" }
	}
	w := &Workspace{options: options}
	defer w.Close()
	if err := w.openStore(ctx, Access{Write: true, Command: "state merge"}); err != nil {
		return nil, nil, err
	}
	w.witness.Run = checkedOutRun(ctx, w.Dir())
	if revision == "" {
		merged, err := w.witness.Resolve(ctx)
		return merged, w.TakeWarnings(), err
	}
	merged, err := w.witness.Merge(ctx, revision)
	return merged, w.TakeWarnings(), err
}

// DiscardState gives up what git history holds of a provider's state and the
// working tree lacks. It returns the number of events given up.
func (w *Workspace) DiscardState(ctx context.Context, name string) (state.Scope, int, error) {
	if w.witness.InDatabase {
		return state.Scope{}, 0, errors.New("state is in PostgreSQL, where git history restores nothing; docs/state.md says how to delete a scope there")
	}
	provider, err := planner.Choose(w.Providers, name, "keeps state")
	if err != nil {
		return state.Scope{}, 0, err
	}
	scope := provider.Registry().Scope
	events, err := w.witness.Discard(ctx, scope)
	return scope, events, err
}

// Migrate copies all state from the catalogue's files to the database, or the
// other way. It needs no sound catalogue.
func Migrate(ctx context.Context, options Options, toDatabase bool) (_ state.Migrated, warnings []schema.Problem, _ error) {
	url := options.Getenv(StateURLVariable)
	if url == "" {
		return state.Migrated{}, nil, errors.New("set " + StateURLVariable + " to the database's postgres:// URL")
	}
	database, err := state.OpenPostgres(ctx, url)
	if err != nil {
		return state.Migrated{}, nil, err
	}
	defer database.Close()
	files, err := state.OpenFiles(options.Dir)
	if err != nil {
		return state.Migrated{}, nil, err
	}
	defer files.Close()
	checked := witness.NewStore(files, witness.Options{Dir: options.Dir, Now: options.Clock.Now, Run: checkedOutRun(ctx, options.Dir)})
	const command = "state migrate"
	if err := errors.Join(options.lock(ctx, checked, command), options.lock(ctx, database, command)); err != nil {
		return state.Migrated{}, nil, err
	}

	from, to := database, files
	if toDatabase {
		from, to = files, database
		// Once state is in the database, git history can no longer put it right.
		if err := checked.Restore(ctx); err != nil {
			return state.Migrated{}, checked.TakeWarnings(), err
		}
	}
	copied, err := state.Migrate(ctx, from, to)
	if err == nil && copied.Scopes == 0 {
		err = errors.New("there is no state to copy")
	}
	if err == nil {
		err = markMoved(options.Dir, toDatabase)
	}
	return copied, checked.TakeWarnings(), err
}
