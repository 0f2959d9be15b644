package audit

import (
	"context"
	"maps"
	"math/big"
	"slices"
	"sync"

	"cantus/internal/history/git"
	"cantus/internal/history/revision"
	"cantus/planner"
	"cantus/schema"
)

// keptSnapshots is enough for a merge: itself, two parents and their base.
const keptSnapshots = 4

// history is the checked-out commit and its ancestors.
type history struct {
	repository *git.Repository
	options    schema.Options
	types      planner.ProviderTypes
	// commits are newest first, and none comes before its children.
	commits []git.Commit
	index   map[string]int
	// ancestry holds, for a commit, a bit for the index of each that it contains.
	ancestry map[string]*big.Int
	recent   []*snapshot
	// outlines are by blob.
	outlines map[string]*outline
}

func openHistory(ctx context.Context, sources Sources) (h *history, err error) {
	h = &history{
		repository: sources.Repository, options: revision.Shared(sources.Options), types: sources.Types,
		index: map[string]int{}, ancestry: map[string]*big.Int{}, outlines: map[string]*outline{},
	}
	if h.repository != nil {
		h.commits, err = h.repository.History(ctx)
	}
	for i, commit := range h.commits {
		h.index[commit.ID] = i
	}
	return h, err
}

// contains reports whether a commit is another, or descends from it.
func (h *history) contains(commit, other string) bool {
	start, known := h.index[commit]
	if !known {
		return false
	}
	reached := h.ancestry[commit]
	if reached == nil {
		reached = new(big.Int).SetBit(new(big.Int), start, 1)
		for i := start; i < len(h.commits); i++ {
			if reached.Bit(i) == 1 {
				for _, parent := range h.commits[i].Parents {
					reached.SetBit(reached, h.index[parent], 1)
				}
			}
		}
		h.ancestry[commit] = reached
	}
	return reached.Bit(h.index[other]) == 1
}

// firstParent returns "" for the first commit.
func (h *history) firstParent(commit string) string {
	if parents := h.commits[h.index[commit]].Parents; len(parents) > 0 {
		return parents[0]
	}
	return ""
}

// snapshot is the catalogue's files at a commit.
type snapshot struct {
	commit string
	tree   *git.Tree
	// blobs identifies the content of each file.
	blobs   map[string]string
	version func() *revision.Version
}

// at returns the catalogue at a commit, or an empty one for "". It is parsed
// only if its version is asked for.
func (h *history) at(ctx context.Context, commit string) (*snapshot, error) {
	s := &snapshot{commit: commit, blobs: map[string]string{}}
	if i := slices.IndexFunc(h.recent, func(r *snapshot) bool { return r.commit == commit }); i >= 0 {
		s = h.recent[i]
		h.recent = append(slices.Delete(h.recent, i, i+1), s)
		return s, nil
	}
	tree := git.EmptyTree()
	if commit != "" {
		var err error
		if tree, err = h.repository.Tree(ctx, commit); err != nil {
			return nil, err
		}
	}
	names, err := schema.Files(tree)
	if err != nil {
		// Loading reports this. It must only not seem to be another snapshot.
		s.blobs[""] = commit
	}
	for _, name := range names {
		s.blobs[name] = tree.BlobID(name)
	}
	s.tree = tree
	s.version = sync.OnceValue(func() *revision.Version { return revision.Load(tree, h.options) })
	if i := slices.IndexFunc(h.recent, s.same); i >= 0 {
		s.version = h.recent[i].version
	}
	if h.recent = append(h.recent, s); len(h.recent) > keptSnapshots {
		h.recent = slices.Delete(h.recent, 0, 1)
	}
	return s, nil
}

func (s *snapshot) same(other *snapshot) bool { return maps.Equal(s.blobs, other.blobs) }
