package importer

import (
	"cantus/internal/catalog/importer/source"
	"cantus/internal/codes/partyname"
	"cantus/schema"
)

// hasAnothersIPI reports whether a mention has an IPI number that is plainly somebody
// else's, and records that fault in result. The number may be a declared party's.
// It may also be that of an earlier row, as happens when a spreadsheet fills a
// column downwards, so mentions must come in the order of the input.
func (pm *partyMatcher) hasAnothersIPI(m mention, result *partyMatch) bool {
	if m.IPI == "" || m.FullName() == "" {
		return false
	}
	owner := pm.byIPI[m.IPI]
	if owner == nil || owner.FullName() == source.StandInName(m.IPI) {
		if pm.firstWithIPI[m.IPI] == nil {
			pm.firstWithIPI[m.IPI] = m.Party
		}
		owner = pm.firstWithIPI[m.IPI]
	}
	// A writer with a publisher's number, or the reverse, is reported by matchMention.
	if (owner.Name == "") != (m.Name == "") || similarNames(owner, m.Party) {
		return false
	}
	result.anothersIPI = true
	result.fault = source.Findingf("%q has the IPI number %s, which is that of %q; correct the number or, if they are one party, the name", m.FullName(), m.IPI, owner.FullName())
	return true
}

// similarNames reports whether two names may be spellings of one.
func similarNames(a, b *schema.Party) bool {
	return a == b || partyname.Similar(a.FullName(), b.FullName())
}
