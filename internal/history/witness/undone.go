package witness

import (
	"context"
	"errors"
	"slices"
	"time"

	"cantus/internal/history/git"
	"cantus/internal/history/revision"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// Undoing is the changes that would take back what was applied from one commit,
// which the checked-out branch lacks.
type Undoing struct {
	// Run and At say from which commit, and when, that was last applied.
	Run     state.Run
	At      time.Time
	Changes []*planner.Change
	Kind    UndoingKind
}

// UndoingKind says how sure it is that a branch is stale.
type UndoingKind int

// The kinds of undoing.
const (
	// Stale means that nothing in the branch's history declares what was applied.
	Stale UndoingKind = iota
	// Reworked means that the commit's own author has since changed the same
	// fields on this branch, as by an amend, or a squash with later edits.
	Reworked
	// Unchecked means that the clone is shallow, so the commit may be an ancestor.
	Unchecked
	// NotInGit means that the catalogue has no history in which to look.
	NotInGit
	// Uncommitted means that the branch has the commit, but the apply was of further
	// changes that it has never had. Whose those were is not known.
	Uncommitted
)

// maxVersions bounds the versions of the catalogue that are read for one commit.
// Those nearest in time to the apply are read, since a squash or a rebase is near it.
const maxVersions = 100

// Undone finds, among some changes of a planner's, those that would take back an
// apply that this branch knows nothing of.
//
// A branch knows of an apply if it has the commit. Squashing and rebasing replace
// commits, so it also knows if it has, since they parted, declared what was applied.
func (s *Store) Undone(ctx context.Context, p *planner.Planner, changes []*planner.Change, options schema.Options) ([]Undoing, error) {
	applied, err := s.lastApplied(ctx, p, changes)
	if err != nil || len(applied) == 0 {
		return nil, err
	}
	repository, err := git.Open(ctx, s.Dir)
	if err == nil {
		defer repository.Close()
		_, err = repository.Resolve(ctx, "HEAD")
	}
	if errors.Is(err, git.ErrNoHistory) {
		return s.withoutHistory(applied), nil
	} else if err != nil {
		return nil, err
	}

	b := &branch{repository: repository, options: revision.Shared(options), contains: map[string]bool{}, catalog: p.Catalog, sharedState: s.InDatabase}
	var found []Undoing
	for _, group := range groupByCommits(applied) {
		undoings, err := b.examine(ctx, group)
		if err != nil {
			return nil, err
		}
		found = addUndoings(found, undoings)
	}
	return found, nil
}

// withoutHistory is Undone for a copy of the catalogue outside git. State in files was
// copied with it, but a database's may have moved on.
func (s *Store) withoutHistory(applied []*application) (found []Undoing) {
	if !s.InDatabase {
		return nil
	}
	for _, a := range applied {
		found = addUndoings(found, []Undoing{{Run: a.last.Run, At: a.last.At, Changes: []*planner.Change{a.change}, Kind: NotInGit}})
	}
	return found
}

// groupByCommits puts together what was applied from one commit, and before that
// from one other, since the same versions of the catalogue decide all of those.
func groupByCommits(all []*application) (groups [][]*application) {
	type commits struct {
		last     state.Run
		previous string
	}
	index := map[commits]int{}
	for _, a := range all {
		key := commits{a.last.Run, a.previous.Run.Commit}
		if _, ok := index[key]; !ok {
			index[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], a)
	}
	return groups
}

func addUndoings(found, more []Undoing) []Undoing {
	for _, u := range more {
		at := slices.IndexFunc(found, func(other Undoing) bool { return other.Run.Commit == u.Run.Commit && other.Kind == u.Kind })
		if at < 0 {
			found = append(found, u)
		} else {
			found[at].Changes = append(found[at].Changes, u.Changes...)
		}
	}
	return found
}

// branch is the checked-out history.
type branch struct {
	repository *git.Repository
	options    schema.Options
	// catalog is the working tree's.
	catalog  *schema.Catalog
	contains map[string]bool
	// sharedState means that an apply from another checkout changes this one's state.
	sharedState bool
}

func (b *branch) has(ctx context.Context, commit string) (has bool, err error) {
	has, known := b.contains[commit]
	if !known {
		has, err = b.repository.Contains(ctx, commit)
		b.contains[commit] = has
	}
	return has, err
}

func (b *branch) catalogAt(ctx context.Context, commit string) (*schema.Catalog, error) {
	tree := git.EmptyTree()
	if commit != "" {
		var err error
		if tree, err = b.repository.Tree(ctx, commit); err != nil {
			return nil, err
		}
	}
	return revision.Load(tree, b.options).Catalog, nil
}

func (b *branch) examine(ctx context.Context, group []*application) (found []Undoing, _ error) {
	last, previous := group[0].last, group[0].previous
	has, err := b.has(ctx, last.Run.Commit)
	if err != nil || has && (!last.Run.Dirty || !b.sharedState) {
		return nil, err
	}
	f, err := b.findFork(ctx, group[0])
	if err != nil {
		return nil, err
	}
	base, err := b.catalogAt(ctx, f.base)
	if err != nil {
		return nil, err
	}
	if f.exact {
		group = b.notDeclaredIn(base, group)
	}
	for _, commit := range nearest(f.since, last.At) {
		if len(group) == 0 {
			break
		}
		version, err := b.catalogAt(ctx, commit.ID)
		if err != nil {
			return nil, err
		}
		group = b.notDeclaredIn(version, group)
	}

	// A commit that was written before the applied one, as a cherry-picked one may be,
	// is no later edit. Nor is one that only goes back to what the apply before sent.
	earliest := b.repository.Authored(ctx, last.Run.Commit)
	sameAuthor := slices.ContainsFunc(f.since, func(c git.Commit) bool { return c.Author == last.Run.Author && !c.Authored.Before(earliest) })
	before := base
	if sameAuthor && b.repository.Has(ctx, previous.Run.Commit) {
		if before, err = b.catalogAt(ctx, previous.Run.Commit); err != nil {
			return nil, err
		}
	}
	for _, a := range group {
		u := Undoing{Run: last.Run, At: a.last.At, Changes: []*planner.Change{a.change}}
		switch {
		case has && a.reworkedSince(base):
			continue
		case has:
			u.Kind = Uncommitted
		case b.repository.Shallow && !f.exact:
			u.Kind = Unchecked
		case sameAuthor && a.reworkedSince(base) && a.reworkedSince(before):
			u.Kind = Reworked
		}
		found = addUndoings(found, []Undoing{u})
	}
	return found, nil
}

func (b *branch) notDeclaredIn(version *schema.Catalog, group []*application) []*application {
	return slices.DeleteFunc(group, func(a *application) bool { return a.declaredIn(version, b.catalog) })
}

// fork is where the branch parted from a commit that it lacks.
type fork struct {
	// base is empty for the start of history.
	base string
	// exact means that base is known to be in the history of both.
	exact bool
	since []git.Commit
}

// findFork has to estimate if this clone lacks the commit too. The two parted no
// earlier than the apply before it.
func (b *branch) findFork(ctx context.Context, a *application) (f fork, err error) {
	if commit := a.last.Run.Commit; b.repository.Has(ctx, commit) {
		if f.base, err = b.repository.MergeBase(ctx, commit, "HEAD"); err != nil && !errors.Is(err, git.ErrUnrelated) {
			return f, err
		}
	}
	if f.base == "" {
		has, err := b.has(ctx, a.previous.Run.Commit)
		if err != nil {
			return f, err
		}
		if has {
			f.base = a.previous.Run.Commit
		}
	}
	f.exact = f.base != ""
	if f.since, err = b.repository.Since(ctx, f.base); err != nil || f.exact {
		return f, err
	}
	// A commit's time is in whole seconds.
	parted := a.previous.At.Truncate(time.Second)
	if at := slices.IndexFunc(f.since, func(c git.Commit) bool { return c.Committed.Before(parted) }); at >= 0 {
		f.base, f.since = f.since[at].ID, f.since[:at]
	}
	return f, nil
}

func nearest(commits []git.Commit, to time.Time) []git.Commit {
	commits = slices.Clone(commits)
	slices.SortStableFunc(commits, func(x, y git.Commit) int {
		return int(x.Committed.Sub(to).Abs().Seconds() - y.Committed.Sub(to).Abs().Seconds())
	})
	return commits[:min(len(commits), maxVersions)]
}
