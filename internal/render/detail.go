package render

import "cantus/planner"

// Detail is how much is shown of what repeats.
type Detail int

const (
	// Usual groups repeated diagnostics, and on a terminal the like changes of a large plan.
	Usual Detail = iota
	// Summary gives counts, shares and dangers, without each work.
	Summary
	// Full groups nothing.
	Full
)

const (
	// minAlike is the fewest things that are shown as a group.
	minAlike = 4
	// maxUnfolded is the most works that a terminal is shown one by one.
	maxUnfolded = 20
	// examples is how many works stand for their group.
	examples = 3
)

// folds reports whether like changes are grouped when there are so many works.
func (s Style) folds(works int) bool {
	return s.Detail == Summary || s.Detail == Usual && s.Width > 0 && works > maxUnfolded
}

// foldsChanges is folds for a plan, whose works it counts only if that matters.
func (s Style) foldsChanges(changes []*planner.Change) bool {
	return s.Detail == Summary || s.folds(len(changes)) && s.folds(len(subjectsOf(changes).seen))
}

// mustName reports whether a change's work is named however large its group is.
func mustName(c *planner.Change) bool {
	return c.Action == planner.Forget || c.Action == planner.Decide || len(dangersOf(c)) > 0
}

// names lists the works of a group: all of them, or else a few, or none in a summary.
func (p printer) names(indent string, changes []*planner.Change, all bool) {
	named := changes
	switch {
	case all:
	case p.Detail == Summary:
		return
	case len(changes) > minAlike:
		named = changes[:examples]
	}
	for _, c := range named {
		p.line(indent, Clean(labelOf(c)))
	}
	if rest := len(changes) - len(named); rest > 0 {
		p.line(indent, "and ", number(rest), " more")
	}
}

// groupBy gathers the items that have the same key, in the order of their first.
func groupBy[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	index := map[K]int{}
	for _, item := range items {
		k := key(item)
		i, known := index[k]
		if !known {
			i = len(groups)
			index[k] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}
