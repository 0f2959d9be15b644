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
