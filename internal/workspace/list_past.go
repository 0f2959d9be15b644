package workspace

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"cantus/internal/history/git"
	"cantus/internal/history/revision"
	"cantus/internal/layout"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/state"
)

// ListAt is [Workspace.List] for the catalogue at a git revision, or at the end of
// a day in UTC. The workspace need be neither sound nor open.
func (w *Workspace) ListAt(ctx context.Context, when string, filter ListFilter) (*render.List, error) {
	repository, err := git.Open(ctx, w.Dir())
	if err != nil {
		return nil, fmt.Errorf("--at reads the catalogue from git: %w", err)
	}
	defer repository.Close()
	commit, then, err := findCommit(ctx, repository, when)
	if err != nil {
		return nil, err
	}
	tree, err := repository.Tree(ctx, commit)
	if err != nil {
		return nil, err
	}
	version := revision.Load(tree, w.options.Load)
	past := &Workspace{Catalog: version.Catalog, options: w.options}
	if diags := past.configure(version.Diagnostics); diags.HasErrors() {
		return nil, &InvalidError{Diagnostics: diags, Source: version.Source, Consequence: fmt.Sprintf("the catalogue at %s has errors, so it cannot be listed", when)}
	}
	standings, note, err := past.pastStandings(ctx, tree, then)
	if err != nil {
		return nil, err
	}
	list, err := filter.apply(past.Catalog, standings)
	if err != nil {
		return nil, err
	}
	list.Commit = commit
	list.Notes = []string{fmt.Sprintf("This is the catalogue of commit %.12s, under today's rules. %s", commit, note)}
	return list, nil
}

// findCommit returns the commit that a revision or a date means, and the last instant that it covers.
func findCommit(ctx context.Context, repository *git.Repository, when string) (commit string, then time.Time, _ error) {
	if day, err := time.Parse(time.DateOnly, when); err == nil {
		return repository.LastOfDay(ctx, day)
	}
	commit, err := repository.Resolve(ctx, when)
	if err != nil {
		return "", then, fmt.Errorf("%w; --at takes a revision, or a date such as 2026-03-31", err)
	}
	then, err = repository.CommitTime(ctx, commit)
	return commit, then, err
}

// pastStandings uses the state that a commit holds. If it holds none, they come
// from what today's state and its history still say of that time.
func (w *Workspace) pastStandings(ctx context.Context, tree *git.Tree, then time.Time) (_ *planner.Standings, note string, _ error) {
	w.Planner = &planner.Planner{Catalog: w.Catalog, Providers: w.Providers, Clock: w.options.Clock}
	if _, err := tree.Stat(layout.StateFolder); err != nil || w.options.Getenv(StateURLVariable) != "" {
		if w.Planner.Store, err = w.options.openStore(ctx); err != nil {
			return nil, "", err
		}
		defer w.Planner.Store.Close()
		standings, err := w.Planner.StandingsAt(ctx, then)
		return standings, fmt.Sprintf(
			"The standing is that of %s, as far as today's state and its history tell. Where a record has changed since, it is unknown, and the ISWC is today's.",
			then.UTC().Format(time.RFC3339)), err
	}
	dir, err := os.MkdirTemp("", "cantus-")
	if err != nil {
		return nil, "", err
	}
	defer os.RemoveAll(dir)
	if err := copyState(tree, dir); err != nil {
		return nil, "", err
	}
	if w.Planner.Store, err = state.OpenFiles(dir); err != nil {
		return nil, "", err
	}
	standings, err := w.Planner.Standings(ctx)
	return standings, "The standing is what the state in that commit records. What was applied or answered by then, but committed later, is not known to it.",
		errors.Join(err, w.Planner.Store.Close())
}

// copyState writes a commit's state into a folder, without the files that were submitted.
func copyState(tree *git.Tree, dir string) error {
	return fs.WalkDir(tree, layout.StateFolder, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || filepath.Ext(name) != ".jsonl" {
			return err
		}
		local, err := filepath.Localize(name)
		if err != nil {
			return err
		}
		content, err := tree.ReadFile(name)
		if err != nil {
			return err
		}
		target := filepath.Join(dir, local)
		if err := os.MkdirAll(filepath.Dir(target), 0o700); err != nil {
			return err
		}
		return os.WriteFile(target, content, 0o600)
	})
}
