package schema

import (
	"slices"
	"strconv"
	"strings"

	"cantus/internal/generic/lists"
)

// attachClaims gives each credit of a work its claim. It must be called before
// the credits are paired, while they are in the work's order.
func attachClaims(w *Work, writers, publishers []*credit) {
	claims := w.Claims()
	for i, c := range writers {
		c.claim = &claims.Writers[i]
		c.controlled = c.claim.Controlled && len(c.publishers) == 0
		c.statesCollection = w.Writers[i].Rights.OrZero().statesCollection()
	}
	for i, c := range publishers {
		c.chain = claims.Chains[i]
		c.claim = c.chain.Owner()
		c.statesCollection = w.Publishers[i].Rights.OrZero().statesCollection()
	}
}

// mayBeRespelt reports whether two versions' short forms could name the same
// countries in different ways. It spares nearly all works the arithmetic.
func mayBeRespelt(before, after *Work) bool {
	hasSubs := func(p Publisher) bool { return len(p.SubPublishers) > 0 }
	return slices.ContainsFunc(before.Publishers, hasSubs) && slices.ContainsFunc(after.Publishers, hasSubs) &&
		!slices.Equal(shortFormTerritories(before), shortFormTerritories(after))
}

func shortFormTerritories(w *Work) (stored []string) {
	for _, publisher := range w.Publishers {
		for _, sub := range publisher.SubPublishers {
			stored = append(stored, sub.Territory)
		}
	}
	return stored
}

// pairCollectors pairs the rest of the chains of a pairing of publishers.
func pairCollectors(publishers pairing, matches []PartyMatch) []pairing {
	return pair(collectorCredits(publishers.before, publishers), collectorCredits(publishers.after, publishers), matches)
}

func (p pairing) collectsDifferently() bool {
	return p.before == nil || p.after == nil || !slices.Equal(p.before.claim.Collects, p.after.claim.Collects)
}

func sameClaim(a, b *Claim) bool {
	return a == nil || b == nil || a.Owns == b.Owns && a.Agreement == b.Agreement && slices.Equal(a.Collects, b.Collects)
}

// collectorCredits is as [subCredits], with one credit for each claim, and so
// with no territory and no share.
func collectorCredits(side *credit, both pairing) (credits []*credit) {
	if side == nil {
		return nil
	}
	where := "for " + both.latest().party.String()
	previous := side.party
	collectors := side.chain.Collectors()
	for i, claim := range collectors {
		credits = append(credits, &credit{
			party: claim.Party, capacity: "sub-publisher", where: where, role: claim.Role, claim: &collectors[i], follows: previous,
		})
		previous = claim.Party
	}
	return credits
}

// claims returns both sides of a pairing. One that is absent claims nothing.
func (p pairing) claims() (before, after Claim) {
	return valueOrZero(valueOrZero(p.before).claim), valueOrZero(valueOrZero(p.after).claim)
}

// ownerRights compares what a writer or publisher has beside its performing share.
func (d *differ) ownerRights(both pairing) {
	b, a := both.claims()
	who := both.latest().String()
	for _, right := range []Right{Mechanical, Sync} {
		d.share(both, who+", "+string(right), b.Owns.Of(right), a.Owns.Of(right))
	}
	// A default collection follows from the other differences.
	if valueOrZero(both.before).statesCollection || valueOrZero(both.after).statesCollection {
		d.collection(both, who+" collects")
		if both.before == nil && len(a.Collects) == 0 {
			d.value(who+" collects", "", "nothing")
		}
	}
	d.agreement(who, b.Agreement, a.Agreement)
}

// publisherRights compares how a publisher came by its share.
func (d *differ) publisherRights(both pairing) {
	who := both.latest().String()
	b, a := both.claims()
	if (b.Role == "PA") != (a.Role == "PA") {
		d.value(who+", income participant", yesNo(b.Role == "PA"), yesNo(a.Role == "PA"))
	}
	var was, is *Party
	if b.Role == "AQ" {
		was = both.before.chain[0].Party
	}
	if a.Role == "AQ" {
		is = both.after.chain[0].Party
	}
	d.replaced(who+", acquired from", was, is)
	if recognises(was, is) {
		d.party(was, is)
	}
}

// replaced reports that one party has taken another's place. Either may be nil.
func (d *differ) replaced(path string, before, after *Party) {
	name := func(p *Party) string {
		if p == nil {
			return ""
		}
		return p.String()
	}
	if !recognises(before, after) {
		d.value(path, name(before), name(after))
	}
}

func recognises(before, after *Party) bool {
	return before != nil && after != nil && slices.ContainsFunc(sameParty, func(same PartyMatch) bool { return same(before, after) })
}

// collector compares an administrator or a sub-publisher, country by country.
func (d *differ) collector(both pairing) {
	who := both.latest().String()
	b, a := both.claims()
	switch {
	case both.before == nil:
		d.value(who, "", both.after.collectorSummary())
	case both.after == nil:
		d.value(who, both.before.collectorSummary(), "")
	default:
		d.credit(both)
		d.collection(both, who)
		d.agreement(who, b.Agreement, a.Agreement)
	}
}

// engagement compares whom an administrator follows, which is all that the
// order of a chain means.
func (d *differ) engagement(both pairing) {
	if b, a := both.before, both.after; b != nil && a != nil && a.role == "AM" {
		d.replaced(a.String()+", engaged by", b.follows, a.follows)
	}
}

func (c *credit) collectorSummary() string {
	agreement := joinNonEmpty(" ", c.claim.Agreement.Number, c.claim.Agreement.Type)
	if agreement != "" {
		agreement = "agreement " + agreement
	}
	return joinNonEmpty(", ", "collects "+c.claim.Collects.String(), c.summary(), agreement)
}

// String describes the collection, as in "50 performing and 100 mechanical in US".
func (c Collection) String() string {
	if len(c) == 0 {
		return "nothing"
	}
	parts := make([]string, len(c))
	for i, entry := range c {
		parts[i] = entry.Shares.String() + " in " + entry.Countries.String()
	}
	return strings.Join(parts, "; ")
}

// String names the shares that are not zero, as in "50 performing and 100 mechanical".
func (s Shares) String() string {
	var parts []string
	for _, right := range AllRights() {
		if share := s.Of(right); share != 0 {
			parts = append(parts, share.String()+" "+string(right))
		}
	}
	return lists.InWords(parts)
}

func (d *differ) collection(both pairing, who string) {
	b, a := both.claims()
	for _, right := range AllRights() {
		for _, s := range shifts(b.Collects, a.Collects, right) {
			d.share(both, who+", "+string(right)+", "+s.countries.String(), s.before, s.after)
		}
	}
}

// share reports a share that changes. The side of a credit that was added or
// dropped is left empty.
func (d *differ) share(both pairing, path string, before, after Share) {
	if before == after {
		return
	}
	difference := Difference{Path: path, Holder: path, Gain: after - before}
	if both.before != nil {
		difference.Before = before.String()
	}
	if both.after != nil {
		difference.After = after.String()
	}
	d.found = append(d.found, difference)
}

func (d *differ) agreement(who string, before, after Agreement) {
	d.value(who+", agreement number", before.Number, after.Number)
	d.value(who+", agreement type", before.Type, after.Type)
}

// writerAgreements compares the number of a writer's agreement with each publisher.
func (d *differ) writerAgreements(writer pairing, publishers []pairing) {
	number := func(claim Claim, publisher *credit) string {
		for _, agreement := range claim.Agreements {
			if publisher != nil && agreement.Publisher != nil && refersTo(agreement.Publisher, publisher.party) {
				return agreement.Number
			}
		}
		return ""
	}
	b, a := writer.claims()
	for _, both := range publishers {
		d.value(writer.latest().String()+", agreement with "+both.latest().party.String(), number(b, both.before), number(a, both.after))
	}
}

func (d *differ) details(before, after *Work) {
	if before.Classification != nil || after.Classification != nil {
		d.classification(before.Classification.OrZero(), after.Classification.OrZero())
	}
	d.set("recording", describe(before.Recordings), describe(after.Recordings))
	d.set("work number", describe(before.WorkNumbers), describe(after.WorkNumbers))
	d.value("notes", strings.ReplaceAll(before.Notes, "\n", " / "), strings.ReplaceAll(after.Notes, "\n", " / "))
	d.set("tag", before.Tags, after.Tags)
}

func (d *differ) classification(b, a Classification) {
	d.value("language", b.Language, a.Language)
	d.value("distribution category", b.DistributionCategory, a.DistributionCategory)
	d.value("work type", b.WorkType, a.WorkType)
	d.value("text and music", b.TextMusic, a.TextMusic)
	d.value("music arrangement", b.MusicArrangement, a.MusicArrangement)
	d.value("lyric adaptation", b.LyricAdaptation, a.LyricAdaptation)
	d.value("composite type", b.CompositeType, a.CompositeType)
	d.value("component count", countText(b.ComponentCount), countText(a.ComponentCount))
	d.value("excerpt type", b.ExcerptType, a.ExcerptType)
	d.value("grand rights", yesNo(b.GrandRights), yesNo(a.GrandRights))
}

func countText(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}
