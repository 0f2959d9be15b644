package schema

import (
	"slices"

	"cantus/internal/generic/lists"
)

// PartyMatch reports whether a party of an earlier version of a work is the
// same party as one of a later version.
type PartyMatch func(before, after *Party) bool

// Gain is what one party gains in one capacity, between two versions of a work.
type Gain struct {
	// Holder names the capacity and the party, as in "writer Ada Roy". It goes
	// on with the right and the territory, unless a performing share is owned.
	Holder string `json:"holder"`
	Right  Right  `json:"right,omitempty"`
	// Territory names the countries in which a collection changes. It is empty
	// for a change of ownership.
	Territory string `json:"territory,omitempty"`
	// ID is the party's [Party.Identifier].
	ID string `json:"id,omitempty"`
	// Namesake is set if another party of the work has the same name.
	Namesake bool `json:"namesake,omitempty"`
	// Share is negative for a loss.
	Share Share `json:"share"`
}

// Identifier returns what tells a party from others of its name, as in
// "IPI 00000000199". It is empty for a party with no IPI number or code.
func (p *Party) Identifier() string {
	switch {
	case p.IPI != "":
		return "IPI " + string(p.IPI)
	case p.Code != "":
		return "code " + p.Code
	}
	return ""
}

// Gains returns what each party gains or loses between two versions of a work.
// The matches say which parties are the same, and are tried in order.
func Gains(before, after *Work, matches ...PartyMatch) []Gain {
	writers, publishers := pairOwners(before, after, matches, true)
	groups := [][]pairing{writers, publishers}
	for _, both := range publishers {
		groups = append(groups, pairCollectors(both, matches))
	}
	statesRights := before.StatesRights() || after.StatesRights()
	gains := []Gain{}
	for _, group := range groups {
		for _, h := range holdings(group) {
			found := h.ownershipGains()
			// In the short form, what an owner collects is only the mirror of its sub-publishers.
			if statesRights || h.credit.follows != nil {
				found = append(found, h.collectionGains()...)
			}
			for _, gain := range found {
				party := h.credit.party
				gain.ID = party.Identifier()
				gain.Namesake = hasNamesake(party, before) || hasNamesake(party, after)
				gains = append(gains, gain)
			}
		}
	}
	return gains
}

func (h *holding) ownershipGains() (gains []Gain) {
	for _, right := range AllRights() {
		gain := Gain{Holder: h.credit.String(), Right: right, Share: h.after.Owns.Of(right) - h.before.Owns.Of(right)}
		if gain.Share == 0 {
			continue
		}
		if right != Performing {
			gain.Holder += ", " + string(right)
		}
		gains = append(gains, gain)
	}
	return gains
}

func (h *holding) collectionGains() (gains []Gain) {
	who := h.credit.String()
	if h.credit.follows == nil {
		who += " as collector"
	}
	for _, right := range AllRights() {
		for _, s := range shifts(h.before.Collects, h.after.Collects, right) {
			if !h.statesCollection && s.before == h.before.Owns.Of(right) && s.after == h.after.Owns.Of(right) {
				// The party collects what it owns, and that gain has been given.
				continue
			}
			where := s.countries.String()
			gains = append(gains, Gain{Holder: who + ", " + string(right) + ", " + where, Right: right, Territory: where, Share: s.after - s.before})
		}
	}
	return gains
}

// Controlled reports whether any of the work's publishers is controlled, or any
// writer is without one.
func (w *Work) Controlled() bool {
	return slices.ContainsFunc(w.Publishers, func(p Publisher) bool { return p.Controlled }) ||
		slices.ContainsFunc(w.Writers, func(writer Writer) bool { return writer.Rights.OrZero().Controlled })
}

// WritersLetGo returns the writers who are controlled in before,
// and who in after are not or are gone. The matches are as for [Gains].
func WritersLetGo(before, after *Work, matches ...PartyMatch) (writers []*Party) {
	paired, _ := pairOwners(before, after, matches, true)
	for _, h := range holdings(paired) {
		if h.wasControlled && !h.isControlled {
			writers = append(writers, h.credit.party)
		}
	}
	return writers
}

// holding sums the credits of one party, who may write a work in two roles.
type holding struct {
	// credit is the party's first, from the later version if that has one.
	credit *credit
	// Only Owns and Collects are summed.
	before, after    Claim
	statesCollection bool
	// These say whether the party is controlled, before and after.
	wasControlled, isControlled bool
}

func (h *holding) add(total *Claim, c *credit) {
	total.Owns = total.Owns.Plus(c.claim.Owns)
	total.Collects = total.Collects.Plus(c.claim.Collects)
	h.statesCollection = h.statesCollection || c.statesCollection
}

// holdings sums pairings by party. It relies on [pair] to put the dropped
// credits last.
func holdings(pairings []pairing) (all []*holding) {
	for i, both := range pairings {
		var h *holding
		if earlier := slices.IndexFunc(pairings[:i], both.sharesParty); earlier >= 0 {
			h = all[earlier]
		} else {
			h = &holding{credit: both.latest()}
		}
		if b := both.before; b != nil {
			h.add(&h.before, b)
			h.wasControlled = h.wasControlled || b.claim.Controlled
		}
		if a := both.after; a != nil {
			h.add(&h.after, a)
			h.isControlled = h.isControlled || a.claim.Controlled
		}
		all = append(all, h)
	}
	return lists.Distinct(all)
}

func (p pairing) latest() *credit {
	if p.after != nil {
		return p.after
	}
	return p.before
}

// sharesParty reports whether two pairings are credits of one party.
func (p pairing) sharesParty(other pairing) bool {
	if p.after != nil {
		return p.after.sharesParty(other.after)
	}
	return p.before.sharesParty(other.before)
}

// sharesParty compares two credits of one version of a work. State keeps no
// labels, so parties that are alike in every detail count as one, unless they
// have the same role: no named party is credited twice in one role.
func (c *credit) sharesParty(other *credit) bool {
	if other == nil || c.where != other.where {
		return false
	}
	a, b := c.party, other.party
	if a.Unknown && b.Unknown {
		return true
	}
	return a.Label == b.Label && a.Identifier() == b.Identifier() && a.String() == b.String() && c.role != other.role
}

// hasNamesake reports whether a work has another party of the same name.
func hasNamesake(party *Party, w *Work) bool {
	var ids []string
	for _, other := range w.Parties() {
		if other.String() == party.String() && !slices.Contains(ids, other.Identifier()) {
			ids = append(ids, other.Identifier())
		}
	}
	return len(ids) > 1
}
