package planner

import (
	"context"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// An ISWC that a society returns in an acknowledgement is shown and exported. No
// registry is sent it until a person has declared it.

// returners are the inboxes whose acknowledgements are real enough for some use,
// with the most real first.
type returners []*account

// realm is how real the account's recorded answers are.
func (a *account) realm() Realm {
	if a.ledger.Provenance().Simulated {
		return Simulated
	}
	return a.registry.Realm
}

func mostReal(accounts []*account) (realm Realm) {
	for _, a := range accounts {
		realm = max(realm, a.realm())
	}
	return realm
}

func returnersIn(accounts []*account, realm Realm) returners {
	found := slices.DeleteFunc(slices.Clone(accounts), func(a *account) bool { return a.inbox == nil || a.realm() < realm })
	slices.SortStableFunc(found, func(x, y *account) int { return int(y.realm() - x.realm()) })
	return found
}

// find returns the first ISWC that has been returned for a work, and by whom.
func (r returners) find(code string) (schema.ISWC, *account) {
	for _, a := range r {
		recorded := a.recordedCode(code)
		if summary, _ := a.ledger.Peek(recorded); summary.Acked || summary.HasOtherAcks {
			answers := a.answers(recorded)
			if iswc := answers.iswc(); iswc != "" {
				return iswc, a
			}
		}
	}
	return "", nil
}

func (r returners) iswc(code string) schema.ISWC {
	iswc, _ := r.find(code)
	return iswc
}

// lastingISWCs returns what a work's next record keeps of the answers so far, if the
// work is sent with an ISWC, which may be empty. A verdict ends with its revision, but
// an ISWC that a society has given belongs to the work, so it is kept as a notice.
func (a *account) lastingISWCs(code string, next schema.ISWC) (notices []state.Ack) {
	if summary, _ := a.ledger.Peek(code); !summary.Acked && !summary.HasOtherAcks {
		return nil
	}
	all := a.answers(code)
	returned := all.iswc()
	disputed := next != ""
	for _, ack := range all.Acks {
		stands := all.contradicts(&ack) || all.ISWC == "" && (ack.Revision != state.EarlierRevision || ack.ISWC == returned)
		kept := slices.ContainsFunc(notices, func(notice state.Ack) bool { return notice.ISWC == ack.ISWC && notice.Society == ack.Society })
		if !stands || kept || ack.ISWC == "" || ack.ISWC == next {
			continue
		}
		disputed = disputed || ack.ISWC != returned
		notices = append(notices, state.Ack{ISWC: ack.ISWC, Society: ack.Society, Date: ack.Date, Written: ack.Written, At: ack.At})
	}
	// An answer about an earlier revision contradicts nothing, so a dispute is tied to none.
	revision := state.EarlierRevision
	if disputed {
		revision = state.UnknownRevision
	}
	for i := range notices {
		notices[i].Revision = revision
	}
	return notices
}

// KnownISWCs is [Planner.ISWCs], except that a work which has none is given one that
// a society has returned, in a realm at least as real. That is not for sending.
func (p *Planner) KnownISWCs(ctx context.Context, realm Realm) (func(*schema.Work) schema.ISWC, error) {
	sendable, err := p.ISWCs(ctx, realm)
	if err != nil {
		return nil, err
	}
	returned := returnersIn(p.accounts, realm)
	return func(w *schema.Work) schema.ISWC {
		if iswc := sendable(w); iswc != "" {
			return iswc
		}
		return returned.iswc(w.Code)
	}, nil
}

// ReturnedISWC is an ISWC that only a society's acknowledgement gives a work.
type ReturnedISWC struct {
	Work     *schema.Work
	ISWC     schema.ISWC
	Registry Registry
	// Rehearsed means that it comes from a simulated or test environment.
	Rehearsed bool
	// Disputed means that an acknowledgement which is as real gives another.
	Disputed bool
}

// ReturnedISWCs returns the ISWCs that could be declared, in the catalogue's order.
func (p *Planner) ReturnedISWCs(ctx context.Context) (found []ReturnedISWC, _ error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	all := returnersIn(p.accounts, Simulated)
	source := iswcSource(p.accounts)
	realms := map[*account]Realm{}
	for _, a := range p.accounts {
		realms[a] = a.realm()
	}
	for _, w := range p.Catalog.Works {
		if w.ISWC != "" || p.Invalid[w.Code] != "" {
			continue
		}
		iswc, a := all.find(w.Code)
		if a == nil {
			continue
		}
		// A society repeats the ISWC that the database has assigned, and the database keeps that one.
		if source != nil && realms[source] >= realms[a] && source.ledger.Outline(source.recordedCode(w.Code)).ISWC != "" {
			continue
		}
		disputes := func(ack state.Ack) bool {
			return ack.ISWC != "" && ack.ISWC != iswc && ack.Revision != state.EarlierRevision
		}
		disputed := slices.ContainsFunc(all, func(other *account) bool {
			return realms[other] == realms[a] && slices.ContainsFunc(other.answers(other.recordedCode(w.Code)).Acks, disputes)
		})
		found = append(found, ReturnedISWC{Work: w, ISWC: iswc, Registry: a.registry, Rehearsed: realms[a] < Production, Disputed: disputed})
	}
	return found, nil
}
