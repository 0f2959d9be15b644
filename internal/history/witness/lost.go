package witness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"

	"cantus/internal/history/git"
	"cantus/state"
)

// visitor is given a committed version of a scope.
type visitor func(commit string, theirs *version) error

// eachLostVersion calls visit, newest first, with each committed version that the
// working tree may not reflect.
func (r *recollection) eachLostVersion(ctx context.Context, visit visitor) error {
	if r.repository == nil {
		return nil
	}
	checked := r.ledger.Provenance().CheckedCommits
	additions, err := r.repository.Additions(ctx, checked, recordingPaths(r.scope)...)
	if err != nil {
		r.store.warnUnchecked(err)
		return ctx.Err()
	}
	r.complete = !r.repository.Shallow
	// Which commits are missing must be known before a visit writes any file.
	diverged := hasSeveralLatest(additions)
	additions = slices.DeleteFunc(additions, func(a git.Addition) bool { return r.stillHas(a) && (!diverged || !a.Latest) })

	s := &search{recollection: r, visit: visit, checkedCommits: checked, tried: map[string]bool{}}
	for _, a := range additions {
		if a.Latest || !s.hasFound(a) {
			if err := s.try(ctx, a.Commit); err != nil {
				return err
			}
		}
	}
	for _, a := range additions {
		if s.isOrphan(a) {
			if err := s.findOrigin(ctx, a); err != nil {
				return err
			}
		}
	}
	return cmp.Or(s.findSendersOfCopies(ctx), ctx.Err())
}

func hasSeveralLatest(additions []git.Addition) bool {
	var first string
	for _, a := range additions {
		if !a.Latest {
			continue
		}
		first = cmp.Or(first, a.Commit)
		if a.Commit != first {
			return true
		}
	}
	return false
}

// search reads commits until it has the state that goes with each log file.
type search struct {
	*recollection
	visit visitor
	// checkedCommits are those that state reflected before any visit.
	checkedCommits []string
	tried          map[string]bool
	found          []foundCommit
}

// foundCommit is what a search keeps of a commit whose state it has read.
type foundCommit struct {
	tree        *git.Tree
	unreflected []string
}

func (c foundCommit) has(a git.Addition) bool { return c.tree.BlobID(a.Path) == a.Blob }

// hasFound reports whether a commit that has been read reflects a log file.
func (s *search) hasFound(a git.Addition) bool {
	return slices.ContainsFunc(s.found, func(c foundCommit) bool { return c.has(a) && !slices.Contains(c.unreflected, a.Path) })
}

// isOrphan reports whether a log file was found only beside state that lacks its
// run, as when a rebase kept a commit's log and dropped its state file.
func (s *search) isOrphan(a git.Addition) bool {
	return !s.hasFound(a) && slices.ContainsFunc(s.found, func(c foundCommit) bool { return c.has(a) })
}

// try visits a commit, unless that has been done or its state cannot be read.
func (s *search) try(ctx context.Context, commit string) error {
	if s.tried[commit] {
		return nil
	}
	s.tried[commit] = true
	tree, err := s.repository.Tree(ctx, commit)
	if err != nil {
		return err
	}
	theirs, err := readCopy(ctx, tree, s.scope)
	if err != nil {
		// A merge that damaged state has parents, which are tried too.
		if !errors.Is(err, state.ErrDamaged) {
			s.store.warnUnchecked(fmt.Errorf("the state in commit %s cannot be read: %w", git.Short(commit), err))
		}
		return nil
	}
	s.found = append(s.found, foundCommit{tree, theirs.unreflected})
	if err := s.readEvents(ctx); err != nil {
		return err
	}
	return s.visit(commit, theirs)
}

// findOrigin looks on every branch and in the reflog for the commit that first had
// an orphaned log file, since that has its state too.
func (s *search) findOrigin(ctx context.Context, orphan git.Addition) error {
	elsewhere, _ := s.repository.AdditionsAnywhere(ctx, orphan.Path) // With none, the warning below stands.
	for _, a := range elsewhere {
		if a.Blob == orphan.Blob && !s.hasFound(orphan) {
			if err := s.try(ctx, a.Commit); err != nil {
				return err
			}
		}
	}
	if !s.hasFound(orphan) && slices.Contains(s.setAside, orphan.Path) {
		s.store.warn("Part of state is missing", "%s in commit %s records a run that state lacks, and no commit in this clone has the state that goes with it. "+
			"A conflict was probably resolved by taking one side. Whoever did that still has the state: Cantus restores it in their clone, for them to commit.",
			orphan.Path, git.Short(orphan.Commit))
	}
	return nil
}

// findSendersOfCopies looks in the same places for the state that goes with each newly
// committed copy of a file that state does not record. Such a copy has no conflict, and
// so is all that is left of a run whose log and state a rebase has both dropped.
func (s *search) findSendersOfCopies(ctx context.Context) error {
	copies, err := filesUnder(s.root.FS(), keptFolder(s.scope))
	recorded := fileNames(s.ledger)
	copies = slices.DeleteFunc(copies, func(name string) bool { return recorded[path.Base(name)] })
	if err != nil || len(copies) == 0 {
		return err
	}
	// If git fails here, the registry's list of files is still a witness.
	recent, _ := s.repository.Additions(ctx, s.checkedCommits, keptFolder(s.scope))
	for _, added := range recent {
		if !slices.Contains(copies, added.Path) {
			continue
		}
		elsewhere, _ := s.repository.AdditionsAnywhere(ctx, added.Path)
		for _, a := range elsewhere {
			if recordsFile(s.ledger, path.Base(a.Path)) {
				break
			}
			if err := s.try(ctx, a.Commit); err != nil {
				return err
			}
		}
	}
	return nil
}
