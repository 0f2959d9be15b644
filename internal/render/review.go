package render

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/generic/lists"
	"cantus/planner"
	"cantus/schema"
)

// review is what a reader needs to know of some changes taken together. It
// never calls Change.Diff, which for a creation builds the whole work.
type review struct {
	changes    []*planner.Change
	registries []planner.Registry
	parties    []*partyChange
	movements  []*movement
	dangers    []*danger
	// folds means that like changes are shown together.
	folds bool
}

func newReview(changes []*planner.Change, registries []planner.Registry) *review {
	r := &review{changes: changes, registries: registries, parties: partyChanges(changes), movements: movements(changes)}
	r.dangers = dangers(changes, r.parties)
	return r
}

// namesShown is how many works are named for each gain or loss.
func (r *review) namesShown(detail Detail) int {
	switch {
	case detail == Summary:
		return 0
	case r.folds:
		return examples
	}
	return maxNamed
}

// registry returns a provider's name for readers.
func (r *review) registry(provider string) string {
	for _, registry := range r.registries {
		if registry.Scope.Provider == provider {
			return registry.Title
		}
	}
	return provider
}

// account returns the account that a provider's changes go to.
func (r *review) account(provider string) string {
	for _, registry := range r.registries {
		if registry.Scope.Provider == provider {
			return registry.Scope.Account
		}
	}
	return ""
}

// alters reports whether a change's differences are made to a registered work.
func alters(c *planner.Change) bool {
	return c.Action == planner.Update || c.Action == planner.Adopt && c.Sends
}

// subject is the same for all the changes to one work or other block. A merge
// has the code of one of its works, but is not a change to that work.
func subject(c *planner.Change) string {
	if !concernsWork(c) {
		return c.Address
	}
	return c.Code
}

func concernsWork(c *planner.Change) bool {
	return c.Code != "" && !strings.HasPrefix(c.Address, "merge.")
}

// partyChange is a change to a party's own details, shown once for all its works.
type partyChange struct {
	schema.Difference
	works     map[string]struct{}
	providers []string
}

func shownWithParty(c *planner.Change, d schema.Difference) bool { return d.Party != "" && alters(c) }

// onlyParties reports whether the party changes say all there is to say of a change.
func onlyParties(c *planner.Change) bool {
	return c.Action == planner.Update && c.Drift == nil && c.Note == "" && len(c.Differences) > 0 &&
		!slices.ContainsFunc(c.Differences, func(d schema.Difference) bool { return d.Party == "" })
}

func partyChanges(changes []*planner.Change) (parties []*partyChange) {
	byDifference := map[schema.Difference]*partyChange{}
	for _, c := range changes {
		for _, d := range c.Differences {
			if !shownWithParty(c, d) {
				continue
			}
			p := byDifference[d]
			if p == nil {
				p = &partyChange{Difference: d, works: map[string]struct{}{}}
				byDifference[d], parties = p, append(parties, p)
			}
			p.works[subject(c)] = struct{}{}
			if c.Provider != "" && !slices.Contains(p.providers, c.Provider) {
				p.providers = append(p.providers, c.Provider)
			}
		}
	}
	slices.SortStableFunc(parties, func(a, b *partyChange) int { return cmp.Compare(a.Party, b.Party) })
	return parties
}

// reach says how far a party's change goes: "in 12 works at SOCAN".
func (r *review) reach(p *partyChange) string {
	var titles []string
	for _, provider := range p.providers {
		titles = append(titles, r.registry(provider))
	}
	text := "in " + Count(len(p.works), "work")
	if len(titles) > 0 {
		text += " at " + lists.InWords(titles)
	}
	return text
}
