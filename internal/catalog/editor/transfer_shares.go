package editor

import (
	"fmt"
	"slices"

	"cantus/internal/generic/lists"
	"cantus/schema"
)

const whole = 100 * schema.Percent

// transferred is a work after a transfer. Only its shares differ from the original's.
type transferred struct {
	*schema.Work
	// statedRights is set if shares that the usual rule gave have had to be written out.
	statedRights      bool
	droppedAgreements bool
}

// obstacle is why a work cannot be changed as asked, in whole sentences.
type obstacle string

func (o obstacle) Error() string { return string(o) }

func obstaclef(format string, args ...any) error { return obstacle(fmt.Sprintf(format, args...)) }

func publisherIndex(w *schema.Work, party *schema.Party) int {
	return slices.IndexFunc(w.Publishers, func(p schema.Publisher) bool { return p.Party == party })
}

// copyShares returns a work whose writers and publishers can be replaced.
func copyShares(w *schema.Work) *schema.Work {
	copied := *w
	copied.Writers = slices.Clone(w.Writers)
	copied.Publishers = slices.Clone(w.Publishers)
	return &copied
}

// apply makes the transfer in a copy of a work that has the publisher.
func (t Transfer) apply(w *schema.Work) (transferred, error) {
	result := transferred{Work: copyShares(w)}
	at := publisherIndex(w, t.From)
	if slices.ContainsFunc(w.Publishers[at+1:], func(p schema.Publisher) bool { return p.Party == t.From }) {
		return result, obstaclef("%s stands for several publishers here. Change the one that is meant by hand.", t.From.Address())
	}
	owned := ownedIn(w)
	var err error
	if t.ControlOnly {
		err = t.moveControl(&result, at)
	} else {
		err = t.moveShare(&result, at, &owned)
	}
	if err != nil {
		return result, err
	}
	result.statedRights = owned.stateIn(result.Work)
	return result, nil
}

// moveShare keeps owned in step with the work's publishers.
func (t Transfer) moveShare(w *transferred, at int, owned *ownership) error {
	seller := w.Publishers[at]
	if t.Ours && !seller.Controlled {
		if err := t.linkWriters(w.Work, t.To); err != nil {
			return err
		}
	}
	keep, err := t.keepsAgreements(w, seller)
	if err != nil {
		return err
	}
	moved, kept := divide(seller, t.Percent)
	moved = t.received(moved, keep)
	movedOwns := partOfAll(owned.publishers[at], t.Percent)
	w.Publishers[at] = kept
	owned.publishers[at] = minus(owned.publishers[at], movedOwns)

	if to := publisherIndex(w.Work, t.To); to >= 0 {
		if w.Publishers[to], err = join(w.Publishers[to], owned.publishers[to], moved, movedOwns); err != nil {
			return err
		}
		owned.publishers[to] = owned.publishers[to].Plus(movedOwns)
	} else {
		w.Publishers = slices.Insert(w.Publishers, at+1, moved)
		owned.publishers = slices.Insert(owned.publishers, at+1, movedOwns)
	}
	for i, writer := range w.Writers {
		if t.Ours && slices.Contains(writer.Publishers, t.From) {
			w.Writers[i] = t.follow(writer, keep)
		}
	}
	if t.Percent == whole {
		unlinkWriters(w.Work, t.From)
		w.Publishers = slices.Delete(w.Publishers, at, at+1)
		owned.publishers = slices.Delete(owned.publishers, at, at+1)
	}
	return nil
}

// keepsAgreements reports whether the seller's agreements pass to the receiver. Those
// of a share that we give up do not, and of any other only the user knows.
func (t Transfer) keepsAgreements(w *transferred, seller schema.Publisher) (bool, error) {
	switch {
	case !hasAgreements(w.Work, seller):
		return false, nil
	case seller.Controlled && !t.Ours || t.Agreements == DropAgreements:
		w.droppedAgreements = t.Percent == whole
		return false, nil
	case t.Agreements == KeepAgreements:
		return true, nil
	}
	return false, obstaclef("%s has agreement numbers, sub-publishers, a deal or a collection of its own. "+
		"Say whether they pass to %s, with --agreements keep or --agreements drop.", t.From, t.To)
}

func hasAgreements(w *schema.Work, p schema.Publisher) bool {
	rights := p.Rights.OrZero()
	return len(p.SubPublishers) > 0 || rights.Deal != nil || rights.Agreement != schema.Agreement{} || statesCollection(rights.Terms) ||
		slices.ContainsFunc(w.Writers, func(writer schema.Writer) bool { return agreementIndex(writer, p.Party) >= 0 })
}

func agreementIndex(writer schema.Writer, publisher *schema.Party) int {
	return slices.IndexFunc(writer.Rights.OrZero().Agreements, func(a schema.WriterAgreement) bool { return a.Publisher == publisher })
}

// withoutAgreements leaves a publisher what it owns, and how it came by that.
func withoutAgreements(p schema.Publisher) schema.Publisher {
	rights := p.Rights.OrZero()
	p.SubPublishers = nil
	p.Rights = schema.PublisherRights{
		Terms:             schema.Terms{Mechanical: rights.Mechanical, Sync: rights.Sync},
		AcquiredFrom:      rights.AcquiredFrom,
		IncomeParticipant: rights.IncomeParticipant,
	}.OrNil()
	return p
}

// received returns the seller's block as the receiver's.
func (t Transfer) received(p schema.Publisher, keepAgreements bool) schema.Publisher {
	if !keepAgreements {
		p = withoutAgreements(p)
	}
	p.Party = t.To
	p.Controlled = t.Ours
	rights := p.Rights.OrZero()
	switch {
	case rights.AcquiredFrom == t.To:
		// The original publisher has its share back.
		rights.AcquiredFrom = nil
	case rights.AcquiredFrom == nil && t.Acquired:
		rights.AcquiredFrom = t.From
	}
	p.Rights = rights.OrNil()
	return p
}

// follow makes a writer of the seller's one of the receiver's too.
func (t Transfer) follow(writer schema.Writer, keepAgreements bool) schema.Writer {
	writer.Publishers = lists.AppendNew(slices.Clone(writer.Publishers), t.To)
	if at := agreementIndex(writer, t.From); keepAgreements && at >= 0 && agreementIndex(writer, t.To) < 0 {
		rights := *writer.Rights
		rights.Agreements = append(slices.Clone(rights.Agreements), schema.WriterAgreement{Publisher: t.To, Number: rights.Agreements[at].Number})
		writer.Rights = &rights
	}
	return writer
}

// linkWriters names a publisher that we come to control in those of t.Writers that the work has.
func (t Transfer) linkWriters(w *schema.Work, publisher *schema.Party) error {
	linked := false
	for i, writer := range w.Writers {
		if slices.Contains(t.Writers, writer.Party) {
			w.Writers[i].Publishers = lists.AppendNew(slices.Clone(writer.Publishers), publisher)
		}
		linked = linked || slices.Contains(w.Writers[i].Publishers, publisher)
	}
	if !linked {
		return obstaclef("%s is not controlled, so the catalogue does not say whom it publishes. Name each of its writers with --writer.", t.From)
	}
	return nil
}

// unlinkWriters takes a publisher out of its writers. One who is then not
// controlled collects nothing through us.
func unlinkWriters(w *schema.Work, publisher *schema.Party) {
	for i, writer := range w.Writers {
		if !slices.Contains(writer.Publishers, publisher) {
			continue
		}
		writer.Publishers = slices.DeleteFunc(slices.Clone(writer.Publishers), func(p *schema.Party) bool { return p == publisher })
		rights := writer.Rights.OrZero()
		rights.Agreements = slices.DeleteFunc(slices.Clone(rights.Agreements), func(a schema.WriterAgreement) bool { return a.Publisher == publisher })
		if len(writer.Publishers) == 0 && !rights.Controlled {
			rights.Terms = schema.Terms{Mechanical: rights.Mechanical, Sync: rights.Sync}
		}
		writer.Rights = rights.OrNil()
		w.Writers[i] = writer
	}
}
