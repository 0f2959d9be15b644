package editor

import (
	"cmp"
	"slices"

	"cantus/schema"
)

// partOf rounds down. The seller keeps the rest, so that totals stay exact.
func partOf(share, percent schema.Share) schema.Share { return share * percent / whole }

func partOfAll(s schema.Shares, percent schema.Share) schema.Shares {
	return schema.Shares{Performing: partOf(s.Performing, percent), Mechanical: partOf(s.Mechanical, percent), Sync: partOf(s.Sync, percent)}
}

func minus(a, b schema.Shares) schema.Shares {
	return schema.Shares{Performing: a.Performing - b.Performing, Mechanical: a.Mechanical - b.Mechanical, Sync: a.Sync - b.Sync}
}

// divide cuts a publisher block in two: what it owns, and what it and its sub-publishers collect.
func divide(p schema.Publisher, percent schema.Share) (moved, kept schema.Publisher) {
	moved = mapPublisher(p, func(s schema.Share) schema.Share { return partOf(s, percent) })
	kept = mapPublisher(p, func(s schema.Share) schema.Share { return s - partOf(s, percent) })
	return moved, kept
}

func mapPublisher(p schema.Publisher, change func(schema.Share) schema.Share) schema.Publisher {
	rights := p.Rights.OrZero()
	rights.Terms = mapTerms(rights.Terms, change)
	p.Rights = rights.OrNil()
	p.Share = change(p.Share)
	p.SubPublishers = slices.Clone(p.SubPublishers)
	for i, sub := range p.SubPublishers {
		subRights := sub.Rights.OrZero()
		subRights.Terms = mapTerms(subRights.Terms, change)
		p.SubPublishers[i].Rights = subRights.OrNil()
		p.SubPublishers[i].Share = change(sub.Share)
	}
	return p
}

func mapTerms(terms schema.Terms, change func(schema.Share) schema.Share) schema.Terms {
	for _, stated := range []**schema.Share{&terms.Mechanical, &terms.Sync} {
		if *stated != nil {
			*stated = new(change(**stated))
		}
	}
	terms.Collects = slices.Clone(terms.Collects)
	for i := range terms.Collects {
		c := &terms.Collects[i]
		c.Share = change(c.Share)
		c.Mechanical = change(c.Mechanical)
		c.Sync = change(c.Sync)
	}
	return terms
}

// join adds what has moved to the block that the receiver has. Each comes with what it owns.
func join(p schema.Publisher, owns schema.Shares, moved schema.Publisher, movedOwns schema.Shares) (schema.Publisher, error) {
	rights := p.Rights.OrZero()
	movedRights := moved.Rights.OrZero()
	switch {
	case p.Controlled && !moved.Controlled:
		return p, obstaclef("%s is already a publisher here, and is controlled, but you said --not-ours.", p.Party)
	case !p.Controlled && moved.Controlled:
		return p, obstaclef("%s is already a publisher here, and is not controlled, but you said --ours. To take control of its share, transfer that first with --control-only.", p.Party)
	case movedRights.Deal != nil && movedRights.Deal != rights.Deal:
		return p, obstaclef("%s is already a publisher here without %s, and one block cannot take a deal for a part of its share. Use --agreements drop, or give it that deal first.",
			p.Party, movedRights.Deal.Address())
	case rights.IncomeParticipant != movedRights.IncomeParticipant || p.Controlled && rights.AcquiredFrom != movedRights.AcquiredFrom:
		return p, obstaclef("%s is already a publisher here with another acquired_from or income_participant, and one block cannot have both. Join the two by hand.", p.Party)
	}
	if statesCollection(rights.Terms) || statesCollection(movedRights.Terms) {
		// The receiver's deal takes its part of the new share too.
		movedRights.Deal = rights.Deal
		moved.Rights = &movedRights
		rights.Terms = collecting(rights.Terms, collectionOf(p, owns).Plus(collectionOf(moved, movedOwns)))
	}
	rights.Terms = addStated(rights.Terms, movedRights.Terms)
	rights.Agreement = cmp.Or(rights.Agreement, movedRights.Agreement)
	p.Rights = rights.OrNil()
	p.Share += moved.Share
	p.SubPublishers = joinSubPublishers(p.SubPublishers, moved.SubPublishers)
	return p, nil
}

// joinSubPublishers adds together two short forms of one party, territory and agreement.
func joinSubPublishers(held, moved []schema.SubPublisher) []schema.SubPublisher {
	joined := slices.Clone(held)
	for _, sub := range moved {
		rights := sub.Rights.OrZero()
		at := slices.IndexFunc(joined, func(other schema.SubPublisher) bool {
			return sub.Territory != "" && other.Party == sub.Party && other.Role == sub.Role && other.Territory == sub.Territory &&
				other.Rights.OrZero().Agreement == rights.Agreement
		})
		if at < 0 {
			joined = append(joined, sub)
			continue
		}
		rights.Terms = addStated(rights.Terms, joined[at].Rights.OrZero().Terms)
		joined[at].Rights = rights.OrNil()
		joined[at].Share += sub.Share
	}
	return joined
}

// addStated adds the mechanical and sync shares of more to terms.
func addStated(terms, more schema.Terms) schema.Terms {
	add := func(a, b *schema.Share) *schema.Share {
		if a == nil || b == nil {
			return cmp.Or(a, b)
		}
		return new(*a + *b)
	}
	terms.Mechanical = add(terms.Mechanical, more.Mechanical)
	terms.Sync = add(terms.Sync, more.Sync)
	return terms
}

func statesCollection(terms schema.Terms) bool {
	return len(terms.Collects) > 0 || terms.CollectsNothing
}

// collectionOf returns what a publisher that owns these shares collects itself.
func collectionOf(p schema.Publisher, owns schema.Shares) schema.Collection {
	rights := p.Rights.OrZero()
	rights.Mechanical = &owns.Mechanical
	rights.Sync = &owns.Sync
	p.Rights = &rights
	alone := schema.Work{Publishers: []schema.Publisher{p}}
	return alone.Claims().Chains[0].Owner().Collects
}

// collecting returns terms that state a collection.
func collecting(terms schema.Terms, collection schema.Collection) schema.Terms {
	terms.CollectsNothing = len(collection) == 0
	terms.Collects = nil
	for _, entry := range collection {
		block := schema.Collects{Share: entry.Shares.Performing, Mechanical: entry.Shares.Mechanical, Sync: entry.Shares.Sync}
		block.Territories, block.Except = entry.Countries.Spell()
		terms.Collects = append(terms.Collects, block)
	}
	return terms
}

func unlessZero(share schema.Share) *schema.Share {
	if share == 0 {
		return nil
	}
	return &share
}
