package witness

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"cantus/internal/history/git"
	"cantus/internal/layout"
	"cantus/state"
)

// Merged is what one scope has gained from another version of itself.
type Merged struct {
	Scope state.Scope
	// Events, Works and Files count the events added, the works whose record is
	// now the other side's, and the files that only the other side knew to be sent.
	Events, Works, Files int
}

func (m *Merged) add(entry state.Entry) {
	m.Events += len(entry.Events)
	m.Works += len(entry.Records) + len(entry.DropRecords)
	m.Files += len(entry.Submissions)
}

// Merge joins into the store every scope that a commit holds, and returns those
// that gained something. "COMMIT:FOLDER" names a catalogue that has since moved. The lock must be held.
func (s *Store) Merge(ctx context.Context, revision string) (merged []Merged, _ error) {
	repository, err := git.Open(ctx, s.Dir)
	if err != nil {
		return nil, err
	}
	defer repository.Close()
	name, folder, elsewhere := strings.Cut(revision, ":")
	if !elsewhere {
		folder = repository.Prefix
	}
	commit, err := repository.Resolve(ctx, name)
	if err != nil {
		return nil, err
	}
	tree, err := repository.TreeOf(ctx, commit, folder)
	if err != nil {
		return nil, err
	}
	names, err := filesUnder(tree, layout.StateFolder)
	if err != nil {
		return nil, err
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s has no %s/ in that folder. If the catalogue was elsewhere then, name it as in %s:FOLDER", revision, layout.StateFolder, name)
	}

	for _, scope := range scopesIn(names) {
		theirs, err := readCopy(ctx, tree, scope)
		if err != nil {
			return merged, fmt.Errorf("the state in %s: %w", revision, err)
		}
		if !s.InDatabase {
			if _, err := s.Load(ctx, scope); err != nil {
				return merged, err
			}
		}
		ours, err := readVersion(ctx, s.Store, scope)
		if err != nil {
			return merged, err
		}
		entry, err := s.absorb(ctx, ours, theirs, "commit "+git.Short(commit))
		if err != nil {
			return merged, err
		}
		if !isEmpty(entry) {
			merged = append(merged, Merged{Scope: scope})
			merged[len(merged)-1].add(entry)
		}
	}
	return merged, nil
}

// Resolve rewrites each scope that git has left in conflict, so that it holds what
// both sides know. It leaves the index as it is, and so can be run again until the
// result has been added. The lock must be held.
func (s *Store) Resolve(ctx context.Context) (resolved []Merged, _ error) {
	repository, err := git.Open(ctx, s.Dir)
	if err != nil {
		return nil, err
	}
	defer repository.Close()
	index, err := repository.Index(ctx, layout.StateFolder)
	if err != nil {
		return nil, err
	}
	unmerged := scopesIn(index.Conflicts)
	for _, scope := range scopesIn(index.Paths) {
		// Git no longer knows of a conflict that was added with its markers, mixed by hand, or with one side taken.
		if _, err := readVersion(ctx, s.Store, scope); !slices.Contains(unmerged, scope) && !errors.Is(err, state.ErrDamaged) {
			continue
		}
		merged, err := s.resolveScope(ctx, repository, index, scope)
		if err != nil {
			return resolved, fmt.Errorf("%s: %w", scope.Folder(), err)
		}
		resolved = append(resolved, merged)
	}
	return resolved, nil
}

func (s *Store) resolveScope(ctx context.Context, repository *git.Repository, index *git.Index, scope state.Scope) (Merged, error) {
	merged := Merged{Scope: scope}
	incoming, err := incomingVersions(ctx, repository, index, scope)
	if err != nil {
		return merged, err
	}
	if err := s.checkOutOurs(ctx, repository, index, scope); err != nil {
		return merged, err
	}
	r, err := s.openRecollection(ctx, scope)
	if err != nil {
		return merged, err
	}
	defer r.close()
	absorb := func(source string, theirs *version) error {
		entry, err := s.absorb(ctx, r.version, theirs, source)
		merged.add(entry)
		return err
	}
	err = r.eachLostVersion(ctx, func(commit string, theirs *version) error { return absorb("commit "+git.Short(commit), theirs) })
	if err != nil {
		return merged, err
	}
	if err := r.readEvents(ctx); err != nil {
		return merged, err
	}
	for _, side := range incoming {
		if err := absorb(side.source, side.version); err != nil {
			return merged, err
		}
	}
	return merged, nil
}

// incomingSide is the other side of a conflict, and where it is from.
type incomingSide struct {
	*version
	source string
}

// incomingVersions returns none if the damage has been committed, since history then
// has both sides. A whole commit comes before the index, which has only the log
// files that the commit itself added.
func incomingVersions(ctx context.Context, repository *git.Repository, index *git.Index, scope state.Scope) (sides []incomingSide, _ error) {
	const rebaseHead = "REBASE_HEAD"
	for _, head := range []string{"MERGE_HEAD", "CHERRY_PICK_HEAD", rebaseHead} {
		commit, err := repository.Resolve(ctx, head)
		if err != nil {
			continue
		}
		theirs, source, err := readCommit(ctx, repository, commit, scope)
		if head == rebaseHead && errors.Is(err, state.ErrDamaged) {
			continue
		} else if err != nil {
			return nil, err
		}
		sides = append(sides, incomingSide{theirs, source})
		// Git leaves REBASE_HEAD after a rebase, so the conflict may be a revert's or a stash's.
		if head != rebaseHead {
			return sides, nil
		}
	}
	theirs, err := readCopy(ctx, index.Theirs, scope)
	if errors.Is(err, state.ErrDamaged) {
		return sides, nil
	}
	return append(sides, incomingSide{theirs, "the other side of a conflict"}), err
}

func readCommit(ctx context.Context, repository *git.Repository, commit string, scope state.Scope) (*version, string, error) {
	tree, err := repository.Tree(ctx, commit)
	if err != nil {
		return nil, "", err
	}
	v, err := readCopy(ctx, tree, scope)
	return v, "commit " + git.Short(commit), err
}

// maxConflictedCommits bounds the search for a commit whose state is not damaged.
const maxConflictedCommits = 100

// checkOutOurs makes the scope's folder that of the latest commit on this branch
// whose state is sound. The copies of files that were sent all stay.
func (s *Store) checkOutOurs(ctx context.Context, repository *git.Repository, index *git.Index, scope state.Scope) error {
	commits, err := repository.FirstParents(ctx, maxConflictedCommits)
	if err != nil {
		return err
	}
	for _, commit := range commits {
		var ours *version
		if ours, _, err = readCommit(ctx, repository, commit, scope); err == nil {
			return s.replaceFolder(ours.files, index, scope)
		}
		if !errors.Is(err, state.ErrDamaged) {
			break
		}
	}
	return err
}

func (s *Store) replaceFolder(from fs.FS, index *git.Index, scope state.Scope) error {
	root, err := os.OpenRoot(s.Dir)
	if err != nil {
		return err
	}
	defer root.Close()
	present, err := filesUnder(root.FS(), scope.Folder())
	if err != nil {
		return err
	}
	wanted, err := filesUnder(from, scope.Folder())
	if err != nil {
		return err
	}
	present = slices.DeleteFunc(present, func(name string) bool { return path.Dir(name) == keptFolder(scope) })
	if err := s.setAside(root, present, index); err != nil {
		return err
	}
	if err := removeFiles(root, present); err != nil {
		return err
	}
	return copyFiles(root, from, wanted)
}

// setAside saves in the scratch folder the files that are about to be replaced, if
// git may have no copy of some of them, so that nothing is lost whatever they held.
func (s *Store) setAside(root *os.Root, names []string, index *git.Index) error {
	untracked := slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(index.Paths, name) })
	if !untracked && len(index.Conflicts) > 0 {
		return nil
	}
	scratch, err := state.ScratchDir(s.Dir)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp(scratch, "before-merge-")
	if err != nil {
		return err
	}
	saved, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer saved.Close()
	s.warn("Files set aside", "The state files as they were before this merge are kept in %s.", dir)
	return copyFiles(saved, root.FS(), names)
}
