package schema

import (
	"slices"
	"strings"
)

// sameParty lists the ways in which two versions of a party are recognised,
// surest first. Labels are not among them: state holds none.
var sameParty = []PartyMatch{
	func(a, b *Party) bool { return a.IPI != "" && a.IPI == b.IPI },
	func(a, b *Party) bool { return a.Code != "" && a.Code == b.Code },
	func(a, b *Party) bool { return a.FullName() != "" && a.FullName() == b.FullName() },
	func(a, b *Party) bool { return strings.EqualFold(a.String(), b.String()) },
}

// credit is a writer, publisher or sub-publisher, as far as they compare alike.
type credit struct {
	party *Party
	// capacity is "writer", "publisher" or "sub-publisher", and where says
	// for whom and in which territory a sub-publisher collects.
	capacity, where string
	role            string
	share           Share
	controlled      bool
	publishers      []*Party
	subs            []SubPublisher

	// The rest is set only where claims are compared. A publisher has a chain,
	// and a sub-publisher follows some party in it.
	claim            *Claim
	chain            Chain
	follows          *Party
	statesCollection bool
}

func (c *credit) String() string { return joinNonEmpty(" ", c.capacity, c.party.String(), c.where) }

func (d *differ) shares(before, after *Work) {
	statesRights := before.StatesRights() || after.StatesRights()
	// Works with the same short forms, which is nearly all, need no arithmetic.
	byCountry := statesRights || !slices.Equal(shortFormTerritories(before), shortFormTerritories(after))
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

// pairOwners pairs the writers and the publishers of two versions of a work.
func pairOwners(before, after *Work, matches []PartyMatch, withClaims bool) (writers, publishers []pairing) {
	writersBefore, publishersBefore := writerCredits(before), publisherCredits(before)
	writersAfter, publishersAfter := writerCredits(after), publisherCredits(after)
	if withClaims {
		attachClaims(before, writersBefore, publishersBefore)
		attachClaims(after, writersAfter, publishersAfter)
	}
	return pair(writersBefore, writersAfter, matches), pair(publishersBefore, publishersAfter, matches)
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

func writerCredits(w *Work) []*credit {
	credits := make([]*credit, len(w.Writers))
	for i, x := range w.Writers {
		credits[i] = &credit{party: x.Party, capacity: "writer", role: x.Role, share: x.Share, publishers: x.Publishers}
	}
	return credits
}

func publisherCredits(w *Work) []*credit {
	credits := make([]*credit, len(w.Publishers))
	for i, x := range w.Publishers {
		credits[i] = &credit{party: x.Party, capacity: "publisher", role: x.Role, share: x.Share, controlled: x.Controlled, subs: x.SubPublishers}
	}
	return credits
}

// subCredits returns the sub-publishers of one side of a pairing. Both sides
// name the publisher alike, so that renaming it moves no collection share.
func subCredits(side *credit, both pairing) (credits []*credit) {
	if side == nil {
		return nil
	}
	publisher := side.party
	if both.after != nil {
		publisher = both.after.party
	}
	for _, x := range side.subs {
		where := "for " + publisher.String() + " in " + x.Territory
		credits = append(credits, &credit{party: x.Party, capacity: "sub-publisher", where: where, role: x.Role, share: x.Share})
	}
	return credits
}

// pairing is a credit before and after. One side is nil if it was added or dropped.
type pairing struct{ before, after *credit }

// pair matches the credits of two versions, which it may consume. Where one
// party has several, those that are unchanged are matched first. The credits
// that were dropped come last.
func pair(before, after []*credit, matches []PartyMatch) []pairing {
	pairs := make([]pairing, len(after))
	for i, a := range after {
		pairs[i].after = a
	}
	for _, same := range matches {
		for _, alike := range []func(b, a *credit) bool{
			func(b, a *credit) bool { return b.role == a.role && b.share == a.share && sameClaim(b.claim, a.claim) },
			func(b, a *credit) bool { return b.role == a.role && b.share == a.share },
			func(b, a *credit) bool { return b.role == a.role },
			func(_, _ *credit) bool { return true },
		} {
			for i, p := range pairs {
				if p.before != nil {
					continue
				}
				fits := func(b *credit) bool {
					return b.where == p.after.where && same(b.party, p.after.party) && alike(b, p.after)
				}
				if at := slices.IndexFunc(before, fits); at >= 0 {
					pairs[i].before = before[at]
					before = slices.Delete(before, at, at+1)
				}
			}
		}
	}
	for _, b := range before {
		pairs = append(pairs, pairing{before: b})
	}
	return pairs
}
