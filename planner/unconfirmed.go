package planner

import (
	"context"
	"slices"

	"cantus/state"
)

// A request that had no answer, and that a search does not show, may have taken
// effect all the same. State keeps it as unconfirmed, and each plan asks about it
// again until a search shows it, a later request settles it, or [SearchLag] has
// passed. Meanwhile it may be sent again, which does no harm.

// linkSubject identifies the requests about a link. Several works can be attached
// to one ISWC, so an attachment goes by its work.
func linkSubject(link state.Link) string {
	if isAttachment(link) {
		return separationSubject(link.Duplicate.Code)
	}
	return "merge " + string(link.Duplicate.ISWC)
}

func separationSubject(code string) string { return "separation " + code }

// parts splits a request into a row for each work or link.
func parts(intent *state.Intent) (all []state.Unconfirmed) {
	part := func(subject string, records []state.Record, links []state.Link) {
		request := state.Intent{Action: intent.Action, At: intent.At, Run: intent.Run, Records: records, Links: links}
		all = append(all, state.Unconfirmed{Subject: subject, Request: request})
	}
	for _, record := range intent.Records {
		part(workKey(record.Code), []state.Record{record}, nil)
	}
	for _, link := range intent.Links {
		part(linkSubject(link), nil, []state.Link{link})
	}
	return all
}

// acceptedRemoval is the row for a request that has taken one record or link out
// of state, and that searches may go on showing.
func acceptedRemoval(intent *state.Intent) []state.Unconfirmed {
	all := parts(intent)
	for i := range all {
		all[i].Accepted = true
	}
	return all
}

// unanswered returns the request about a subject that had no answer, if there is one.
func (a *account) unanswered(subject string) (state.Unconfirmed, bool) {
	u, ok := a.ledger.Unconfirmed(subject)
	return u, ok && !u.Accepted
}

// isAwaited reports whether only a search can tell a request's outcome: it had
// no answer, or it gave a work an ISWC that the answer does not name.
func isAwaited(u state.Unconfirmed) bool {
	return !u.Accepted || slices.ContainsFunc(u.Request.Links, isAttachment)
}

func (a *account) awaited() []state.Unconfirmed {
	return slices.DeleteFunc(a.ledger.AllUnconfirmed(), func(u state.Unconfirmed) bool { return !isAwaited(u) })
}

// awaits reports whether a request about a work is awaited.
func (a *account) awaits(code string) bool {
	_, unanswered := a.unanswered(workKey(code))
	_, separating := a.ledger.Unconfirmed(separationSubject(code))
	return unanswered || separating
}

// supersede drops from state the unconfirmed request about a subject, whose outcome
// has been learnt or no longer matters.
func (a *account) supersede(entry *state.Entry, subject string) {
	if _, ok := a.ledger.Unconfirmed(subject); ok {
		entry.DropUnconfirmed = append(entry.DropUnconfirmed, subject)
	}
}

// supersedeAll is supersede for everything that a change is about.
func (a *account) supersedeAll(entry *state.Entry, c *Change) {
	if c.record != nil {
		a.supersede(entry, workKey(c.Code))
	}
	for _, link := range c.links {
		a.supersede(entry, linkSubject(link))
	}
}

// keepRecentLink keeps a link that leaves state so soon after its merge that a
// task about it could be mistaken for one about the next.
func (a *account) keepRecentLink(entry *state.Entry, link state.Link) {
	if a.recent(link.At) {
		merge := &state.Intent{Action: string(Merge), At: link.At, Links: []state.Link{link}}
		entry.Unconfirmed = append(entry.Unconfirmed, acceptedRemoval(merge)...)
	}
}

// recoverAwaited asks again about awaited requests, and adds what it learns to an entry.
func (a *account) recoverAwaited(ctx context.Context, entry *state.Entry, awaited []state.Unconfirmed) error {
	slices.SortStableFunc(awaited, func(x, y state.Unconfirmed) int { return x.Request.At.Compare(y.Request.At) })
	for len(awaited) > 0 {
		// The works of one batch are asked about in one search.
		first := awaited[0]
		intent := first.Request
		for awaited = awaited[1:]; len(awaited) > 0 && isSameBatch(first.Request, awaited[0].Request); awaited = awaited[1:] {
			intent.Records = append(intent.Records, awaited[0].Request.Records...)
			intent.Links = append(intent.Links, awaited[0].Request.Links...)
		}
		s := recovery{account: a, intent: &intent, entry: entry, accepted: first.Accepted, kept: true}
		if err := s.run(ctx); err != nil {
			return err
		}
	}
	return nil
}

func isSameBatch(x, y state.Intent) bool {
	action := Action(x.Action)
	return x.Action == y.Action && x.At.Equal(y.At) && action != Delete && action != Demerge
}

// withoutAwaitedWorks leaves out the changes that need the ISWC of a work which
// may just have been given another. With the old one, an update would move the
// work back, and a merge would take in the work that it was parted from.
func (a *account) withoutAwaitedWorks(changes []*Change) []*Change {
	unknown := map[string]bool{}
	for _, u := range a.awaited() {
		if links := u.Request.Links; links != nil && isAttachment(links[0]) {
			unknown[links[0].Duplicate.Code] = true
		}
	}
	for _, c := range changes {
		if c.Action == Demerge && isAttachment(c.links[0]) {
			delete(unknown, c.Code) // What needs its ISWC waits for this change.
		}
	}
	return slices.DeleteFunc(changes, func(c *Change) bool {
		return unknown[c.Code] || slices.ContainsFunc(c.links, func(link state.Link) bool { return unknown[link.Duplicate.Code] })
	})
}

// dropOldRemovals forgets the accepted requests that searches have had time to show.
func (r *applyRun) dropOldRemovals(ctx context.Context, a *account) error {
	var entry state.Entry
	for _, u := range a.ledger.AllUnconfirmed() {
		if !isAwaited(u) && !a.recent(u.Request.At) {
			entry.DropUnconfirmed = append(entry.DropUnconfirmed, u.Subject)
		}
	}
	if entry.DropUnconfirmed == nil {
		return nil
	}
	return r.appendEntry(ctx, a, entry)
}
