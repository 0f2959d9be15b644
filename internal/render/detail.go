package render

import (
	"strings"

	"cantus/planner"
)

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

// mustName reports whether a change's work is named however large its group is.
func mustName(c *planner.Change) bool {
	return c.Action == planner.Forget || c.Action == planner.Decide || len(dangersOf(c)) > 0
}

// names lists the works of a group: all of them, or else a few, or none in a summary.
func (p printer) names(changes []*planner.Change, all bool) {
	switch {
	case all:
		for _, c := range changes {
			p.line(detailIndent, Clean(labelOf(c)))
		}
	case p.Detail != Summary:
		p.line(detailIndent, p.Dim(Clean(someOf(changes))))
	}
}

// someOf names the first few works, and counts the rest.
func someOf(changes []*planner.Change) string {
	var names []string
	for _, c := range changes[:min(len(changes), examples)] {
		names = append(names, shortLabel(c))
	}
	text := strings.Join(names, ", ")
	if rest := len(changes) - len(names); rest > 0 {
		text += " and " + number(rest) + " more"
	}
	return text
}

func shortLabel(c *planner.Change) string {
	if concernsWork(c) {
		return workName(c.Title, c.Code)
	}
	return c.Address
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
