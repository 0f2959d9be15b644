package editor

import (
	"slices"

	"cantus/schema"
)

// moveControl changes who acts for a publisher, which keeps its share.
func (t Transfer) moveControl(w *transferred, at int) error {
	owner := w.Publishers[at]
	if !t.Ours {
		if owner.Controlled {
			w.droppedAgreements = hasAgreements(w.Work, owner)
			release(w.Work, at)
		}
		return nil
	}
	// This is read before the writers are linked, which may move shares under the usual rule.
	owns := w.Claims().Chains[at].Owner().Owns
	if !owner.Controlled {
		if err := t.linkWriters(w.Work, t.From); err != nil {
			return err
		}
		w.Publishers[at].Controlled = true
	}
	if t.To == nil {
		return nil
	}
	return t.administer(w, at, owns)
}

// release gives up the control of a publisher.
func release(w *schema.Work, at int) {
	p := withoutAgreements(w.Publishers[at])
	p.Controlled = false
	w.Publishers[at] = p
	unlinkWriters(w, p.Party)
}

// administer makes the receiver a publisher's administrator. It takes the place of the one
// that there is, or else collects what the publisher did.
func (t Transfer) administer(w *transferred, at int, owns schema.Shares) error {
	owner := &w.Publishers[at]
	administrators := slices.DeleteFunc(w.Claims().Chains[at].Collectors(), func(c schema.Claim) bool { return c.Role != "AM" })
	inDeal := func(m schema.DealMember) bool { return m.Role == "AM" }
	rights := owner.Rights.OrZero()
	switch {
	case len(administrators) == 1 && administrators[0].Party == t.To:
	case len(administrators) > 1 || rights.Deal != nil && slices.ContainsFunc(rights.Deal.SubPublishers, inDeal):
		return obstaclef("%s has several administrators, or one in a deal. Change the one that is meant by hand.", t.From)
	case len(administrators) == 1:
		owner.SubPublishers = slices.Clone(owner.SubPublishers)
		for i := range owner.SubPublishers {
			if owner.SubPublishers[i].Role == "AM" {
				t.succeed(w, &owner.SubPublishers[i])
			}
		}
	default:
		administrator := collector(t.To, "AM", collectionOf(*owner, owns))
		owner.SubPublishers = slices.Insert(slices.Clone(owner.SubPublishers), 0, administrator)
		if statesCollection(rights.Terms) {
			rights.Terms = collecting(rights.Terms, nil)
			owner.Rights = &rights
		}
	}
	return nil
}

// succeed puts the receiver in an administrator's block. The agreement is the former
// administrator's, so it stays only if the user says so.
func (t Transfer) succeed(w *transferred, administrator *schema.SubPublisher) {
	administrator.Party = t.To
	if rights := administrator.Rights.OrZero(); t.Agreements != KeepAgreements && rights.Agreement != (schema.Agreement{}) {
		administrator.Rights = schema.SubPublisherRights{Terms: rights.Terms}.OrNil()
		w.droppedAgreements = true
	}
}

// collector returns a sub-publisher with a collection, in the short form if that can say it.
func collector(party *schema.Party, role string, collection schema.Collection) schema.SubPublisher {
	sub := schema.SubPublisher{Party: party, Role: role}
	terms := collecting(schema.Terms{}, collection)
	if blocks := terms.Collects; len(blocks) == 1 && len(blocks[0].Territories) == 1 && len(blocks[0].Except) == 0 {
		sub.Territory = blocks[0].Territories[0]
		sub.Share = blocks[0].Share
		terms = schema.Terms{Mechanical: unlessZero(blocks[0].Mechanical), Sync: unlessZero(blocks[0].Sync)}
	}
	sub.Rights = schema.SubPublisherRights{Terms: terms}.OrNil()
	return sub
}
