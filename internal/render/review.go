package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	dangers    []danger
}

func newReview(changes []*planner.Change, registries []planner.Registry) *review {
	r := &review{changes: changes, registries: registries, parties: partyChanges(changes), movements: movements(changes)}
	r.dangers = dangers(changes, r.parties)
	return r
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
		text += " at " + list(titles)
	}
	return text
}

// movement is one holder gaining or losing the same share in each of some works.
type movement struct {
	stake
	works int
	// names are those of the first maxNamed works.
	names []string
}

const maxNamed = 10

type stake struct {
	holder string
	gain   schema.Share
}

func (s stake) change() string {
	if s.gain < 0 {
		return fmt.Sprintf("loses %s%%", -s.gain)
	}
	return fmt.Sprintf("gains %s%%", s.gain)
}

// workNames ends with a count of the works that it does not name.
func (m *movement) workNames() []string {
	if rest := m.works - len(m.names); rest > 0 {
		return append(slices.Clip(m.names), "and "+Count(rest, "more work"))
	}
	return m.names
}

func movements(changes []*planner.Change) (found []*movement) {
	type holding struct{ work, holder string }
	counted, byStake := map[holding]bool{}, map[stake]*movement{}
	for _, c := range changes {
		for _, s := range stakes(c) {
			key := holding{subject(c), s.holder}
			if counted[key] {
				continue
			}
			counted[key] = true
			m := byStake[s]
			if m == nil {
				m = &movement{stake: s}
				byStake[s], found = m, append(found, m)
			}
			if m.works++; m.works <= maxNamed {
				m.names = append(m.names, workName(c.Title, c.Code))
			}
		}
	}
	slices.SortFunc(found, func(a, b *movement) int { return cmp.Or(cmp.Compare(a.holder, b.holder), cmp.Compare(b.gain, a.gain)) })
	return found
}

// stakes nets a change's gains by holder, who may have two credits in one work.
func stakes(c *planner.Change) (net []stake) {
	if !alters(c) {
		return nil
	}
	for _, d := range c.Differences {
		if d.Holder == "" {
			continue
		}
		if i := slices.IndexFunc(net, func(s stake) bool { return s.holder == d.Holder }); i >= 0 {
			net[i].gain += d.Gain
		} else {
			net = append(net, stake{d.Holder, d.Gain})
		}
	}
	return slices.DeleteFunc(net, func(s stake) bool { return s.gain == 0 })
}
