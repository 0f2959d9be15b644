package planner

import (
	"strings"
	"sync"

	"cantus/internal/codes/partyname"
	"cantus/schema"
)

// recordedPartyMatches returns the ways to recognise a party that state records
// in one that the catalogue declares, surest first. State keeps no labels, so the
// catalogue is the witness: a party that it still declares has not become another.
func recordedPartyMatches(catalog *schema.Catalog) []schema.PartyMatch {
	declared := sync.OnceValue(func() map[string]bool {
		keys := make(map[string]bool, len(catalog.Parties))
		for _, p := range catalog.Parties {
			keys[partyKey(p)] = true
		}
		return keys
	})
	unchanged := func(before, after *schema.Party) bool { return partyKey(before) == partyKey(after) }
	renumbered := func(before, after *schema.Party) bool {
		sameCode := before.Code != "" && strings.EqualFold(before.Code, after.Code)
		sameName := strings.EqualFold(before.String(), after.String())
		return (sameCode || sameName) && !declared()[partyKey(before)]
	}
	// A party without an IPI number or code is known only by its name. A wholly new
	// name may as well be a new party, and to show a gain and a loss is the safer mistake.
	renamed := func(before, after *schema.Party) bool {
		unidentified := before.Identifier() == "" && after.Identifier() == ""
		return unidentified && partyname.Similar(before.String(), after.String()) && !declared()[partyKey(before)]
	}
	return []schema.PartyMatch{unchanged, renumbered, renamed}
}

// partyKey is the surest detail that a party has, in any letter case.
func partyKey(p *schema.Party) string {
	if id := p.Identifier(); id != "" {
		return strings.ToUpper(id)
	}
	return "name " + strings.ToUpper(p.String())
}
