package planner

import (
	"slices"

	"cantus/internal/generic/parallel"
	"cantus/schema"
)

// Duplicates returns, offline, the groups of works that a database would take
// as one, and that the catalogue neither merges nor keeps apart. Its time is
// linear in the number of works.
func Duplicates(c *schema.Catalog, database Database) [][]*schema.Work {
	name := database.Registry().Scope.Provider
	merged := map[schema.Ref]bool{}
	for _, m := range c.Merges {
		for _, ref := range m.Duplicates {
			merged[schema.Ref{Code: ref.Code, ISWC: ref.ISWC}] = true
		}
	}
	keys := parallel.Collect(c.Works, func(w *schema.Work) [][]string {
		sent := w.RegistersWith(name) && BrokenRules(database, w) == ""
		if !sent || w.Disambiguation != nil || merged[schema.Ref{Code: w.Code}] || merged[schema.Ref{ISWC: w.ISWC}] {
			return [][]string{nil}
		}
		if matcher, ok := database.(Matcher); ok {
			return [][]string{matcher.MatchKeys(w)}
		}
		return [][]string{{database.MatchKey(w)}}
	})
	var groups [][]*schema.Work
	group := map[int]int{}
	for i, first := range firstOfGroups(keys) {
		if first == i {
			continue
		}
		if _, ok := group[first]; !ok {
			group[first] = len(groups)
			groups = append(groups, []*schema.Work{c.Works[first]})
		}
		groups[group[first]] = append(groups[group[first]], c.Works[i])
	}
	// Works that all declare one ISWC are already said to be the same.
	return slices.DeleteFunc(groups, func(works []*schema.Work) bool {
		return !slices.ContainsFunc(works, func(w *schema.Work) bool { return w.ISWC == "" || w.ISWC != works[0].ISWC })
	})
}

// firstOfGroups returns, for each list of keys, the index of the first list that
// shares a key with it, directly or through other lists.
func firstOfGroups(lists [][]string) []int {
	first := make([]int, len(lists))
	root := func(i int) int {
		for first[i] != i {
			first[i] = first[first[i]]
			i = first[i]
		}
		return i
	}
	holders := make(map[string]int, len(lists))
	for i, keys := range lists {
		first[i] = i
		for _, key := range keys {
			if holder, ok := holders[key]; ok {
				x := root(holder)
				y := root(i)
				first[max(x, y)] = min(x, y)
			}
			holders[key] = i
		}
	}
	for i := range first {
		first[i] = root(i)
	}
	return first
}

func (d *draft) warnOfDuplicates(a *account, changes []*Change) {
	created := map[string]bool{}
	for _, c := range changes {
		if c.Action == Create {
			created[c.Code] = true
		}
	}
	if len(created) == 0 {
		return
	}
	for _, works := range Duplicates(d.Catalog, a.database) {
		// The original is the first work that is registered already or, if all are new, the first of them.
		original := works[max(0, slices.IndexFunc(works, func(w *schema.Work) bool { return !created[w.Code] }))]
		for _, w := range works {
			if created[w.Code] && w != original {
				d.warn(w.At("title"), "Likely duplicate",
					"%s would take %s for the same work as %s at %s: their titles and creators match. `cantus duplicates` prints the blocks that merge them or keep them apart.",
					a.registry.Title, w.Address(), original.Address(), original.Place)
			}
		}
	}
}
