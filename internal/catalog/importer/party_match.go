package importer

import (
	"cmp"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer/source"
	"cantus/internal/format/ebr"
	"cantus/schema"
)

// matchMention sets result to the party that a mention means, which may be a new one,
// or to the reason why there is none.
func (pm *partyMatcher) matchMention(m mention, result *partyMatch) {
	if m.Unknown {
		if pm.unknown[m.writer] == nil {
			pm.unknown[m.writer] = pm.newParty(m)
		}
		result.party = pm.unknown[m.writer]
		return
	}
	p, by := pm.lookUp(m, result)
	if p != nil && m.FullName() != "" && p.FullName() == source.StandInName(p.IPI) && m.writer == (p.Name == "") {
		pm.amend(p, func() { p.Name, p.FirstName, p.LastName = m.Name, m.FirstName, m.LastName })
	}
	sameName := p != nil && (m.FullName() == "" || (mention{p, m.writer}).key() == m.key())
	switch {
	case p == nil && m.FullName() == "":
		result.fault = source.Findingf("the party %s has no name, here or in the catalogue", m.Party)
		return
	case p == nil:
		p = pm.newParty(m)
	case m.writer && p.Name != "":
		result.fault = source.Findingf("writer %s has the %s, which is that of the publisher %s", m.Party, by, p)
		return
	case !m.writer && p.Name == "" && !sameName:
		result.fault = source.Findingf("publisher %s has the %s, which is that of the writer %s", m.Party, by, p)
		return
	case !sameName && pm.byIPI[m.IPI] == nil && !similarNames(p, m.Party):
		result.fault = source.Findingf("%q has the %s, which is that of %q; correct the code or, if they are one party, the name", m.FullName(), by, p.FullName())
		return
	case !sameName:
		result.warn("%q has the %s, which is that of %q, and is imported as that party", m.FullName(), by, p.FullName())
	}
	result.party = p
	pm.amend(p, func() { pm.addMissingDetails(p, m, result) })
	pm.indexParty(p, m.writer)
}

// lookUp returns the known party that a mention points to, or nil, and names the
// detail by which it was found.
func (pm *partyMatcher) lookUp(m mention, result *partyMatch) (p *schema.Party, by string) {
	if p := pm.byIPI[m.IPI]; p != nil {
		return p, "IPI number " + string(m.IPI)
	}
	if p := pm.findByCode(m); p != nil {
		return p, "code " + m.Code
	}
	return pm.findByName(m, result), "name"
}

// newParty makes a party, which is declared only if a work that has it is imported.
func (pm *partyMatcher) newParty(m mention) *schema.Party {
	text := m.FullName()
	if m.Unknown && m.writer {
		text = ebr.UnknownWriter
	} else if m.Unknown {
		text = ebr.UnknownPublisher
	}
	return &schema.Party{Label: hcledit.Label(text, pm.labels), Name: m.Name, FirstName: m.FirstName, LastName: m.LastName, Unknown: m.Unknown}
}

func isNew(p *schema.Party) bool { return p.Place.File == "" }

func (r *partyMatch) warn(format string, args ...any) {
	r.warnings = append(r.warnings, source.Findingf(format, args...))
}

// findByCode returns the party that has the mention's code. It passes over one
// whose different IPI number shows it to be somebody else. It also passes over a
// publisher for a writer, or the reverse, since the two are often numbered apart.
func (pm *partyMatcher) findByCode(m mention) *schema.Party {
	p := pm.byCode[strings.ToUpper(m.Code)]
	if p == nil || m.IPI != "" && p.IPI != "" {
		return nil
	}
	if m.writer != (p.Name == "") && (m.writer || (mention{p, false}).key() != m.key()) {
		return nil
	}
	return p
}

// findByName looks among the parties of the mention's name whose details do not
// contradict it. If the mention has no IPI number or code, a party with neither
// is taken at once. Otherwise there must be exactly one.
func (pm *partyMatcher) findByName(m mention, result *partyMatch) *schema.Party {
	code := m.Code
	if pm.byCode[strings.ToUpper(code)] != nil {
		// findByCode has passed over the party with this code, so it tells nothing.
		code = ""
	}
	var candidates []*schema.Party
	for _, p := range pm.byName[m.key()] {
		switch {
		case m.IPI != "" && p.IPI != "", code != "" && p.Code != "", pm.societiesDiffer(m, p):
		case m.IPI == "" && code == "" && p.IPI == "" && p.Code == "":
			return p
		default:
			candidates = append(candidates, p)
		}
	}
	numbered := m.IPI != "" || code != ""
	switch {
	case len(candidates) == 0:
		return nil
	case len(candidates) > 1 || numbered && len(pm.identifiers[m.key()]) > 1:
		result.warn("several parties are called %s, and nothing says that this is one of them, so it is declared apart", m.Party)
		return nil
	case !numbered && isNew(candidates[0]):
		result.warn("%s has no IPI number or code here, and is taken for the party of that name that has", m.Party)
	}
	return candidates[0]
}

// societiesDiffer reports whether a mention and a party disagree on the society.
// A party without one disagrees only if some mention says that it has none.
func (pm *partyMatcher) societiesDiffer(m mention, p *schema.Party) bool {
	if p.Society == "" {
		return m.Society != "" && m.Society != source.NoSociety && pm.unaffiliated[m.key()]
	}
	return m.Society != "" && m.Society != p.Society
}

// addMissingDetails gives a party the details that it lacks. It changes none that it has.
func (pm *partyMatcher) addMissingDetails(p *schema.Party, m mention, result *partyMatch) {
	p.IPI = cmp.Or(p.IPI, m.IPI)
	addSociety := func(declared *schema.Society, read schema.Society, forRight string) {
		switch {
		case read == "" || read == cmp.Or(*declared, source.NoSociety):
		case *declared == "":
			*declared = read
		default:
			result.warn("%s belongs to %s here%s, and to %s elsewhere, which is kept", p, read.Name(), forRight, declared.Name())
		}
	}
	addSociety(&p.Society, m.Society, "")
	addSociety(&p.MechanicalSociety, m.MechanicalSociety, " for mechanical rights")
	addSociety(&p.SyncSociety, m.SyncSociety, " for synchronisation rights")
	switch holder := pm.byCode[strings.ToUpper(m.Code)]; {
	case m.Code == "" || holder == p:
	case holder != nil:
		result.warn("%s has the code %s, which is that of %s, so it is imported without it", p, m.Code, holder)
	case p.Code == "":
		p.Code = m.Code
	default:
		pm.byCode[strings.ToUpper(m.Code)] = p
		result.warn("%s has the code %s here, and %s elsewhere, which is kept", p, m.Code, p.Code)
	}
}

// amend changes a party, and remembers how the catalogue declares it.
func (pm *partyMatcher) amend(p *schema.Party, change func()) {
	before := *p
	change()
	_, seen := pm.beforeImport[p]
	if !isNew(p) && *p != before && !seen {
		pm.beforeImport[p] = before
	}
}
