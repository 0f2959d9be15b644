package importer

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer/source"
	"cantus/internal/format/ebr"
	"cantus/schema"
)

// mention is one spelling of a party, as a writer or as a publisher.
type mention struct {
	*schema.Party
	writer bool
}

// partyMatch is what a mention turned out to be.
type partyMatch struct {
	party *schema.Party
	// fault rejects every work that has the mention.
	fault source.Finding
	// warnings are about every such work that is imported.
	warnings []source.Finding
	// anothersIPI is set if the fault is that the IPI number is somebody else's.
	anothersIPI bool
}

// nameKey keeps a writer apart from a publisher of the same name.
type nameKey struct {
	name   string
	writer bool
}

func (m mention) key() nameKey { return nameKey{cmp.Or(ebr.Key(m.FullName()), m.FullName()), m.writer} }

// partyMatcher finds the one party for each mention: by IPI number, then by code,
// then by name.
type partyMatcher struct {
	byIPI  map[schema.IPI]*schema.Party
	byCode map[string]*schema.Party
	byName map[nameKey][]*schema.Party
	// unknown holds the unknown writer under true, and the unknown publisher under false.
	unknown map[bool]*schema.Party
	matches map[mention]*partyMatch
	// firstWithIPI holds the first party in the input to have each IPI number.
	firstWithIPI map[schema.IPI]*schema.Party
	// identifiers holds, for each name, the first two IPI numbers or codes that go with it.
	identifiers map[nameKey][]string
	// unaffiliated holds the names that are said to belong to no society.
	unaffiliated map[nameKey]bool

	labels hcledit.Taken
	// beforeImport holds a copy of each existing party that gains a detail.
	beforeImport map[*schema.Party]schema.Party
	// used holds the parties of the works that are imported, and added the new ones among them.
	used  map[*schema.Party]bool
	added []*schema.Party
}

// newPartyMatcher matches every mention in the input. It takes those that are best
// identified first, so that the result does not depend on the order of the rows.
func newPartyMatcher(catalog *schema.Catalog, inputs []*inputWork) *partyMatcher {
	pm := &partyMatcher{
		byIPI:        map[schema.IPI]*schema.Party{},
		byCode:       map[string]*schema.Party{},
		byName:       map[nameKey][]*schema.Party{},
		unknown:      map[bool]*schema.Party{},
		matches:      map[mention]*partyMatch{},
		firstWithIPI: map[schema.IPI]*schema.Party{},
		identifiers:  map[nameKey][]string{},
		unaffiliated: map[nameKey]bool{},
		labels:       hcledit.Taken{},
		beforeImport: map[*schema.Party]schema.Party{},
		used:         map[*schema.Party]bool{},
	}
	pm.indexCatalog(catalog)
	var mentions []mention
	fromRegistry := make(map[mention]bool)
	for _, input := range inputs {
		if input.Fault != "" || input.repeats != "" {
			continue
		}
		for _, m := range mentionsOf(input.Work) {
			if pm.matches[m] != nil {
				continue
			}
			pm.matches[m] = new(partyMatch)
			// A registry is trusted on whose number it is, whatever name it gives.
			if !input.Carries.Registry && pm.hasAnothersIPI(m, pm.matches[m]) {
				continue
			}
			mentions = append(mentions, m)
			fromRegistry[m] = input.Carries.Registry
			pm.noteIdentifiers(m)
		}
	}
	slices.SortStableFunc(mentions, func(a, b mention) int { return a.rank() - b.rank() })
	for _, m := range mentions {
		pm.matchMention(m, pm.matches[m])
		if fromRegistry[m] {
			// Registries respell names as a matter of course, which needs no warning.
			pm.matches[m].warnings = nil
		}
	}
	return pm
}

func mentionsOf(w *schema.Work) []mention {
	parties := w.Parties()
	mentions := make([]mention, len(parties))
	for i, p := range parties {
		mentions[i] = mention{p, i < len(w.Writers)}
	}
	return mentions
}

// rank is lower for a mention that is better identified. Each test in the list
// outweighs all that follow it. Writers go before publishers, because a person
// may be a publisher too, and a company cannot be a writer.
func (m mention) rank() (rank int) {
	for _, lacks := range []bool{m.FullName() == "", m.IPI == "", m.IPI == "" && m.Code == "", !m.writer, m.Society == ""} {
		rank *= 2
		if lacks {
			rank++
		}
	}
	return rank
}

func (pm *partyMatcher) indexCatalog(catalog *schema.Catalog) {
	for _, p := range catalog.Parties {
		pm.labels.Add(p.Label)
		pm.indexParty(p, p.Name == "")
	}
	for _, w := range catalog.Works {
		for _, m := range mentionsOf(w) {
			switch {
			case m.Unknown:
				pm.unknown[m.writer] = cmp.Or(pm.unknown[m.writer], m.Party)
			case !m.writer && m.Name == "":
				pm.indexParty(m.Party, false)
			}
		}
	}
}

// indexParty lets later mentions find a party by its IPI number, code and name.
func (pm *partyMatcher) indexParty(p *schema.Party, writer bool) {
	if p.IPI != "" {
		pm.byIPI[p.IPI] = p
	}
	if p.Code != "" {
		pm.byCode[strings.ToUpper(p.Code)] = p
	}
	key := mention{p, writer}.key()
	if !p.Unknown && !slices.Contains(pm.byName[key], p) && len(pm.byName[key]) < maxList {
		pm.byName[key] = append(pm.byName[key], p)
	}
}

// noteIdentifiers notes what a mention says about its name, before any is matched.
func (pm *partyMatcher) noteIdentifiers(m mention) {
	key := m.key()
	number := cmp.Or(string(m.IPI), strings.ToUpper(m.Code))
	known := pm.identifiers[key]
	if number != "" && len(known) < 2 && !slices.Contains(known, number) {
		pm.identifiers[key] = append(known, number)
	}
	if m.Society == source.NoSociety {
		pm.unaffiliated[key] = true
	}
}
