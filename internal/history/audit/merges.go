package audit

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"cantus/internal/history/git"
	"cantus/internal/history/revision"
	"cantus/schema"
)

// madeByMerge returns what a merge commit did beyond joining its parents: it
// may have overruled a change of theirs, or made one that none of them has.
// The parents' own changes belong to their own commits and authors.
func (h *history) madeByMerge(ctx context.Context, commit *git.Commit, after *snapshot) ([]*revision.Version, []*revision.Change, error) {
	fork, err := h.repository.MergeBase(ctx, commit.Parents[0], commit.Parents[1])
	if err != nil && !errors.Is(err, git.ErrUnrelated) {
		return nil, nil, err
	}
	base, err := h.at(ctx, fork)
	if err != nil {
		return nil, nil, err
	}
	parents := make([]*snapshot, len(commit.Parents))
	for i, id := range commit.Parents {
		if parents[i], err = h.at(ctx, id); err != nil {
			return nil, nil, err
		}
	}
	if joinsWholeFiles(base, parents, after) {
		return nil, nil, nil
	}

	versions := h.versions(slices.Concat([]*snapshot{after}, parents, []*snapshot{base})...)
	return versions, h.ownChanges(versions[len(parents)+1], versions[1:len(parents)+1], versions[0]), nil
}

func (h *history) ownChanges(base *revision.Version, parents []*revision.Version, after *revision.Version) []*revision.Change {
	sinceParent := make([]edits, len(parents))
	for i, parent := range parents {
		sinceParent[i] = h.editsBetween(parent, after)
	}
	var own edits
	for i, parent := range parents {
		byParent := h.editsBetween(base, parent)
		for _, change := range sinceParent[i].changes {
			own.addPart(change, func(d schema.Difference) bool {
				novel := !slices.ContainsFunc(sinceParent, func(e edits) bool { return !e.touches(change, d) })
				return !own.touches(change, d) && (novel || byParent.touches(change, d))
			})
		}
	}
	return own.changes
}

// joinsWholeFiles reports whether the merge took each file from the only
// parent that had changed it.
func joinsWholeFiles(base *snapshot, parents []*snapshot, after *snapshot) bool {
	for _, s := range append([]*snapshot{base, after}, parents...) {
		for name := range s.blobs {
			taken := after.blobs[name] == base.blobs[name]
			for _, parent := range parents {
				if blob := parent.blobs[name]; blob == after.blobs[name] {
					taken = true
				} else if blob != base.blobs[name] {
					return false
				}
			}
			if !taken {
				return false
			}
		}
	}
	return true
}

// edits are changes, indexed by what they change.
type edits struct {
	changes   []*revision.Change
	bySubject map[string][]*revision.Change
}

// whole stands for a change that lists no differences: a work that comes or goes.
var whole schema.Difference

func (h *history) editsBetween(before, after *revision.Version) (e edits) {
	for _, change := range revision.Compare(before, after, h.types).Changes {
		e.add(change)
	}
	return e
}

func subjectOf(c *revision.Change) string { return cmp.Or(c.Code, c.Address) }

func (e *edits) add(c *revision.Change) {
	if e.bySubject == nil {
		e.bySubject = map[string][]*revision.Change{}
	}
	e.changes, e.bySubject[subjectOf(c)] = append(e.changes, c), append(e.bySubject[subjectOf(c)], c)
}

// addPart adds a change with only the differences that pass a test, if any do.
func (e *edits) addPart(c *revision.Change, test func(schema.Difference) bool) {
	part := *c
	part.Differences = slices.DeleteFunc(slices.Clone(c.Differences), func(d schema.Difference) bool { return !test(d) })
	if len(part.Differences) > 0 || len(c.Differences) == 0 && test(whole) {
		e.add(&part)
	}
}

// touches reports whether the edits change what d, a difference of c, does.
func (e *edits) touches(c *revision.Change, d schema.Difference) bool {
	return slices.ContainsFunc(e.bySubject[subjectOf(c)], func(other *revision.Change) bool {
		if d == whole {
			// To delete a work is to overrule any change to it.
			return len(other.Differences) == 0 || c.After == nil
		}
		differences := other.Differences
		if other.View != nil {
			differences = other.Diff()
		}
		return slices.ContainsFunc(differences, func(o schema.Difference) bool { return overlap(d, o) })
	})
}

// overlap tells apart the items of a list, such as ISRCs, which share a path.
func overlap(a, b schema.Difference) bool {
	replaces := func(d schema.Difference) bool { return d.Before != "" && d.After != "" }
	inB := func(value string) bool { return value != "" && (value == b.Before || value == b.After) }
	return a.Path == b.Path && (replaces(a) && replaces(b) || inB(a.Before) || inB(a.After))
}
