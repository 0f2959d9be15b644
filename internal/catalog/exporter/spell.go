package exporter

import (
	"slices"

	"cantus/schema"
)

// spelledOut returns a work that makes the same claims without the catalogue's
// defaults and deals, which a row has no place for.
func spelledOut(w *schema.Work) *schema.Work {
	usual := w.UsualRights()
	takesDeal := func(p schema.Publisher) bool { return p.Rights.OrZero().Deal != nil }
	if usual == nil && !slices.ContainsFunc(w.Publishers, takesDeal) {
		return w
	}
	claims := w.Claims()
	spelt := *w
	spelt.Writers = slices.Clone(w.Writers)
	spelt.Publishers = slices.Clone(w.Publishers)
	spelt.Defaults = nil
	for i, writer := range w.Writers {
		rights := writer.Rights.OrZero()
		state(&rights.Terms, usual, claims.Writers[i].Owns)
		spelt.Writers[i].Rights = rights.OrNil()
	}
	for i, publisher := range w.Publishers {
		owns := claims.Chains[i].Owner().Owns
		rights := publisher.Rights.OrZero()
		state(&rights.Terms, usual, owns)
		if rights.Deal != nil {
			spelt.Publishers[i].SubPublishers = slices.Concat(publisher.SubPublishers, subPublishers(rights.Deal, owns))
			rights.Deal = nil
		}
		spelt.Publishers[i].Rights = rights.OrNil()
	}
	return &spelt
}

// state writes into an owner's terms what it owns of some rights.
func state(terms *schema.Terms, rights []schema.Right, owns schema.Shares) {
	if slices.Contains(rights, schema.Mechanical) && owns.Mechanical != 0 {
		terms.Mechanical = &owns.Mechanical
	}
	if slices.Contains(rights, schema.Sync) && owns.Sync != 0 {
		terms.Sync = &owns.Sync
	}
}

// subPublishers returns what a deal comes to for a publisher that owns these shares.
func subPublishers(deal *schema.Deal, owns schema.Shares) (subs []schema.SubPublisher) {
	for _, member := range deal.SubPublishers {
		shares := member.Collects(owns)
		block := schema.Collects{
			Territories: member.Territories, Except: member.Except, Share: shares.Performing, Mechanical: shares.Mechanical, Sync: shares.Sync,
		}
		rights := &schema.SubPublisherRights{Terms: schema.Terms{Collects: []schema.Collects{block}}, Agreement: member.Agreement}
		subs = append(subs, schema.SubPublisher{Party: member.Party, Role: member.Role, Rights: rights})
	}
	return subs
}
