package schema

import (
	"slices"
	"strings"
)

func (d *differ) shares(before, after *Work) {
	statesRights := before.StatesRights() || after.StatesRights()
	byCountry := statesRights || mayBeRespelt(before, after)
	writers, publishers := pairOwners(before, after, sameParty, byCountry)
	for _, both := range writers {
		d.credit(both)
		if both.before != nil && both.after != nil {
			d.links(both, publishers)
		}
		if statesRights {
			d.ownerRights(both)
			d.writerAgreements(both, publishers)
		}
	}
	for _, both := range publishers {
		d.credit(both)
		if statesRights {
			d.ownerRights(both)
			d.publisherRights(both)
		}
		var collectors []pairing
		if byCountry {
			collectors = pairCollectors(both, sameParty)
		}
		if !statesRights && (!byCountry || slices.ContainsFunc(collectors, pairing.collectsDifferently)) {
			// Saved plans hold these differences, so their words stay as released.
			for _, subs := range pair(subCredits(both.before, both), subCredits(both.after, both), sameParty) {
				d.credit(subs)
			}
			continue
		}
		for _, collector := range collectors {
			d.collector(collector)
			if before.StatesRights() && after.StatesRights() {
				d.engagement(collector)
			}
		}
	}
}

// links compares which publishers control a writer. A link is to a pairing of
// publishers, so that it stays the same link when one is renamed or renumbered.
func (d *differ) links(writer pairing, publishers []pairing) {
	for _, both := range publishers {
		was, is := writer.before.publishedBy(both.before), writer.after.publishedBy(both.after)
		switch {
		case was && !is:
			d.value(writer.after.String()+", published by", both.before.party.String(), "")
		case is && !was:
			d.value(writer.after.String()+", published by", "", both.after.party.String())
		}
	}
}

// publishedBy reports whether a publisher controls this writer.
func (c *credit) publishedBy(publisher *credit) bool {
	return publisher != nil && slices.ContainsFunc(c.publishers, func(link *Party) bool { return refersTo(link, publisher.party) })
}

// refersTo reports whether a writer's link is to a publisher. In a view, the
// link holds only the first identifier that the publisher has.
func refersTo(link, p *Party) bool {
	return link.IPI == p.IPI && (p.IPI != "" || link.Code == p.Code && (p.Code != "" || link.String() == p.String()))
}

func (d *differ) credit(both pairing) {
	b, a := both.before, both.after
	switch {
	case b == nil:
		d.found = append(d.found, Difference{Path: a.String(), After: a.summary(), Holder: a.holder(), Gain: a.share})
	case a == nil:
		d.found = append(d.found, Difference{Path: b.String(), Before: b.summary(), Holder: b.holder(), Gain: -b.share})
	default:
		if b.share != a.share {
			moved := Difference{Path: a.String(), Before: b.share.String(), After: a.share.String(), Holder: a.String(), Gain: a.share - b.share}
			if hasNamesake(a.party, d.after) {
				moved.HolderID = a.party.Identifier()
			}
			d.found = append(d.found, moved)
		}
		if b.role != a.role {
			d.value(a.String()+", role", b.role, a.role)
		}
		if b.controlled != a.controlled {
			d.value(a.String()+", controlled", yesNo(b.controlled), yesNo(a.controlled))
		}
		d.party(b.party, a.party)
	}
}

// party reports a party's own changes once, however many credits it has.
func (d *differ) party(before, after *Party) {
	for _, difference := range DiffParty(before, after) {
		if !slices.Contains(d.found, difference) {
			d.found = append(d.found, difference)
		}
	}
}

// DiffParty compares the details of two versions of a party.
func DiffParty(before, after *Party) (found []Difference) {
	for _, f := range [...]struct{ field, before, after string }{
		{"name", before.Name, after.Name},
		{"first name", before.FirstName, after.FirstName},
		{"last name", before.LastName, after.LastName},
		{IPIField, string(before.IPI), string(after.IPI)},
		{"society", before.Society.Name(), after.Society.Name()},
		{"mechanical society", before.MechanicalSociety.Name(), after.MechanicalSociety.Name()},
		{"sync society", before.SyncSociety.Name(), after.SyncSociety.Name()},
		{"code", before.Code, after.Code},
	} {
		if f.before != f.after {
			found = append(found, Difference{
				Path: "party " + after.String() + ", " + f.field, Before: f.before, After: f.after, Party: after.String(), Field: f.field,
			})
		}
	}
	return found
}

// IPIField is the Field of a difference in a party's IPI name number, which
// decides who is paid.
const IPIField = "IPI name number"

func (c *credit) holder() string {
	if c.share == 0 {
		return ""
	}
	return c.String()
}

// summary describes a credit that is added or dropped whole.
func (c *credit) summary() string {
	var share, role, ipi, society, controlled, publishers string
	if c.share != 0 {
		share = c.share.String()
	}
	if c.role != "" {
		role = "role " + c.role
	}
	if c.party.IPI != "" {
		ipi = "IPI " + string(c.party.IPI)
	}
	if c.party.Society != "" {
		society = c.party.Society.Name()
	}
	if c.controlled {
		controlled = "controlled"
	}
	if len(c.publishers) > 0 {
		publishers = "published by " + strings.Join(describe(c.publishers), " and ")
	}
	if text := joinNonEmpty(", ", share, role, ipi, society, controlled, publishers); text != "" {
		return text
	}
	return "0"
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}
