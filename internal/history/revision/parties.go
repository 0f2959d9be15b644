package revision

import (
	"cmp"
	"strconv"

	"cantus/planner"
	"cantus/schema"
)

// partyKeys are the ways in which two versions of a party are recognised,
// surest first.
var partyKeys = []func(*schema.Party) string{
	func(p *schema.Party) string { return string(p.IPI) },
	func(p *schema.Party) string { return p.Code },
	func(p *schema.Party) string { return p.Label },
	(*schema.Party).FullName,
	func(p *schema.Party) string {
		if p.Unknown {
			return "unknown"
		}
		return ""
	},
}

// MatchParties maps each party of after to the same party in before, if any.
func MatchParties(before, after []*schema.Party) map[*schema.Party]*schema.Party {
	matches, taken := make(map[*schema.Party]*schema.Party, len(after)), make(map[*schema.Party]bool, len(before))
	for _, key := range partyKeys {
		free := map[string][]*schema.Party{}
		for _, b := range before {
			if !taken[b] && key(b) != "" {
				free[key(b)] = append(free[key(b)], b)
			}
		}
		for _, a := range after {
			if candidates := free[key(a)]; matches[a] == nil && len(candidates) > 0 {
				matches[a], taken[candidates[0]], free[key(a)] = candidates[0], true, candidates[1:]
			}
		}
	}
	return matches
}

func (c *comparer) compareParties(matches map[*schema.Party]*schema.Party) {
	kept := map[*schema.Party]bool{}
	for _, after := range c.after.Parties {
		kept[matches[after]] = true
		c.compareParty(matches[after], after)
	}
	for _, before := range c.before.Parties {
		if !kept[before] {
			c.compareParty(before, nil)
		}
	}
}

func (c *comparer) compareParty(before, after *schema.Party) {
	party, b, a := cmp.Or(after, before), cmp.Or(before, &schema.Party{}), cmp.Or(after, &schema.Party{})
	differences := append(schema.DiffParty(b, a), differing(
		schema.Difference{Path: "unknown", Before: strconv.FormatBool(b.Unknown), After: strconv.FormatBool(a.Unknown)},
		schema.Difference{Path: "group", Before: strconv.FormatBool(b.Group), After: strconv.FormatBool(a.Group)},
	)...)
	if len(differences) == 0 {
		return
	}
	for i, d := range differences {
		// Party and Field are for the works through which the change reaches a registry.
		differences[i] = schema.Difference{Path: cmp.Or(d.Field, d.Path)}
		if before != nil {
			differences[i].Before = d.Before
		}
		if after != nil {
			differences[i].After = d.After
		}
	}
	action := actionFor(before, after)
	if after == nil {
		// No work names the party any longer, and a registry holds only works.
		action = planner.Forget
	}
	c.add(&Change{
		Change:      planner.Change{Address: party.Address(), Title: party.String(), Action: action, Differences: differences, Place: a.Place},
		PartyBefore: before, PartyAfter: after,
	})
}
