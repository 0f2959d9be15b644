// Package revision compares two versions of a catalogue by meaning. It needs
// neither state nor a registry, so it says what the authors changed, and not
// what an apply would send.
package revision

import (
	"slices"

	"cantus/planner"
	"cantus/schema"
)

// Change is one thing that differs between two versions.
type Change struct {
	planner.Change
	// Before and After are the work concerned, in each version that has it.
	Before, After *schema.Work
	// PartyBefore and PartyAfter are the same for a change to a party block.
	PartyBefore, PartyAfter *schema.Party
	// Codes are the codes of all the works concerned.
	Codes []string
	// Removals are what the change adds to the removed blocks or alters in them, one for each provider.
	Removals []*schema.Removal
	// DropsRemoval means that the change only deletes removed blocks.
	DropsRemoval bool
	// Duplicates are what a merge gains or a demerge frees.
	Duplicates []schema.Ref
}

// Comparison is how one version differs from another.
type Comparison struct {
	// Changes are those to providers, parties, codes, works, removals, merges
	// and decisions, in that order.
	Changes []*Change
	// Unread are the addresses of what the later version declares and an error
	// hides in the earlier one. They may or may not have changed.
	Unread []string
}

type comparer struct {
	before, after *Version
	types         planner.ProviderTypes
	// providers are the names of those that both versions configure.
	providers []string
	Comparison
}

// Compare returns the changes that lead from one version to another. Labels,
// layout, order and equivalent spellings do not count. The types say what the
// settings of provider blocks mean.
func Compare(before, after *Version, types planner.ProviderTypes) Comparison {
	c := &comparer{before: before, after: after, types: types}
	if before.Digest == after.Digest {
		return c.Comparison
	}
	for _, p := range after.Providers {
		if providerNamed(before.Catalog, p.Name) != nil {
			c.providers = append(c.providers, p.Name)
		}
	}
	c.compareProviders()
	parties := MatchParties(before.Parties, after.Parties)
	c.compareParties(parties)
	c.compareMoves()
	c.compareWorks()
	c.compareRemovals()
	c.assessWorks(parties)
	c.compareMerges()
	c.compareDecisions()
	return c.Comparison
}

// add keeps a change, unless it may be no more than the effect of an error.
func (c *comparer) add(change *Change) {
	switch {
	case c.after.Hides(change):
	case c.before.Hides(change):
		c.Unread = append(c.Unread, change.Address)
	default:
		c.Changes = append(c.Changes, change)
	}
}

// actionFor names a change by the versions that have the thing changed.
func actionFor[T any](before, after *T) planner.Action {
	switch {
	case before == nil:
		return planner.Create
	case after == nil:
		return planner.Delete
	}
	return planner.Update
}

// differing keeps the differences whose sides are unequal.
func differing(candidates ...schema.Difference) []schema.Difference {
	return slices.DeleteFunc(candidates, func(d schema.Difference) bool { return d.Before == d.After })
}

// pairs calls visit for each item of after, with the item of before that has
// the same key, and then for the rest of before. A missing item is nil.
func pairs[T any, K comparable](before, after []*T, key func(*T) K, visit func(before, after *T)) {
	unmatched := make(map[K]*T, len(before))
	for _, b := range before {
		unmatched[key(b)] = b
	}
	matched := make(map[K]bool, len(after))
	for _, a := range after {
		if k := key(a); !matched[k] {
			matched[k] = true
			visit(unmatched[k], a)
		}
	}
	for _, b := range before {
		if k := key(b); !matched[k] {
			matched[k] = true
			visit(b, nil)
		}
	}
}
