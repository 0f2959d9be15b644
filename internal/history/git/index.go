package git

import (
	"context"
	"io/fs"
	"strings"
)

// Index is a part of git's index, which during a merge, a rebase, a cherry-pick
// or a revert holds both sides of each conflict.
type Index struct {
	// Paths are all the files in it, and Conflicts those that are not resolved.
	Paths, Conflicts []string
	// Theirs has the incoming side of each conflict, and every file that has none.
	Theirs *Tree
}

// The stages of an entry in the index.
const (
	stageResolved = "0"
	stageTheirs   = "3"
)

// Index reads the part of the index that is under a path.
func (r *Repository) Index(ctx context.Context, under string) (*Index, error) {
	out, err := r.run(ctx, "ls-files", "--stage", "-z", "--", under)
	if err != nil {
		return nil, err
	}
	index := &Index{Theirs: EmptyTree()}
	index.Theirs.blobs = r.blobs
	for line := range strings.SplitSeq(out, "\x00") {
		about, name, _ := strings.Cut(line, "\t")
		f := strings.Fields(about)
		if len(f) != 3 || !fs.ValidPath(name) {
			continue
		}
		id, stage := f[1], f[2]
		index.Paths = append(index.Paths, name)
		if stage != stageResolved {
			index.Conflicts = append(index.Conflicts, name)
		}
		if stage == stageResolved || stage == stageTheirs {
			index.Theirs.add(name, &node{id: id})
		}
	}
	index.Paths, index.Conflicts = distinct(index.Paths), distinct(index.Conflicts)
	return index, nil
}
