package planner

import (
	"cmp"
	"context"
	"slices"
	"time"

	"cantus/schema"
	"cantus/state"
)

// A database's reply to a write is the truth, but its searches may go on showing
// what was there before. This file decides which results are not to be believed.

// SearchLag is how long after a write a search may still not show it. It is an
// assumption, since no registry documents its lag.
const SearchLag = 20 * time.Minute

// recent reports whether searches may not show yet what was written at a time.
// Another machine may have recorded that time, so it can be in the future.
func (a *account) recent(at time.Time) bool { return a.clock.Now().Sub(at).Abs() < SearchLag }

// deleted reports whether a search has shown our submission marked as deleted,
// which says more than that it was not found.
func (r Remote) deleted() bool { return r.trace != nil && r.trace.Source == "" }

// predatesRecord reports whether an observation differs from its record in a way
// that a lagging search would explain.
func (a *account) predatesRecord(record *state.Record, s *observation) bool {
	remote := s.remote
	if !a.recent(record.At) {
		return false
	}
	inPlace := s.work != nil && (s.work.ISWC == record.ISWC || remote.Work.ISWC == cmp.Or(record.Held, record.ISWC))
	if inPlace && a.matchesRecord(record, s.work, nil) {
		return false
	}
	// Both times are the registry's own, so the difference between clocks does not matter.
	if !record.Modified.IsZero() && !remote.Modified.IsZero() && !remote.Modified.Equal(record.Modified) {
		return remote.Modified.Before(record.Modified)
	}
	if s.work == nil {
		return !remote.deleted() || a.recent(record.Previous)
	}
	return a.recent(record.Previous) || a.database.Digest(s.work) == record.Replaced
}

// doubt is a search result that contradicts a recent write of ours.
type doubt struct {
	address string
	// Either code is the work whose observation is in doubt, or duplicate is the
	// ISWC whose merge is.
	code      string
	observed  *observation
	duplicate schema.ISWC
	// preferred is what state has the duplicate merged into.
	preferred schema.ISWC
	// explainedBy reports whether a rejected task shows that the search is right.
	// It is nil if no rejection would lead to that result.
	explainedBy func(Task) bool
}

// doubts returns the readings that may be older than our last writes.
func (a *account) doubts(seen readings, links []state.Link) (doubts []doubt) {
	for code, s := range seen.works {
		if d, ok := a.doubtWork(code, s); ok {
			doubts = append(doubts, d)
		}
	}
	for _, link := range links {
		_, unanswered := a.unanswered(linkSubject(link))
		standing, found := seen.duplicateStanding(link)
		if link.Drift == nil && found && standing.Parent != link.Preferred.ISWC && (unanswered || a.recent(link.At)) {
			explainedBy := func(task Task) bool { return task.Merge && standing.Parent == "" && a.rejectsLink(task, link) }
			doubts = append(doubts, doubt{address: link.Address, duplicate: link.Duplicate.ISWC, preferred: link.Preferred.ISWC, explainedBy: explainedBy})
		}
	}
	return doubts
}

func (a *account) doubtWork(code string, s *observation) (doubt, bool) {
	d := doubt{code: code, observed: s}
	record := s.record
	if record == nil {
		// What is found may be the very work that we have just deleted.
		last, ok := a.ledger.Unconfirmed(workKey(code))
		if ok {
			d.address = last.Request.Records[0].Address
		}
		return d, ok && s.work != nil && a.recent(last.Request.At)
	}
	d.address = record.Address
	known := cmp.Or(record.Drift, &state.Drift{}).Kind
	if link := record.Demerged; link != nil && a.recent(link.At) && known != state.DemergeRejected && s.mergedAfterDemerge {
		if !a.demergedAnother(*link) {
			d.explainedBy = func(task Task) bool { return task.Demerge && s.rejoined && a.rejectsLink(task, *link) }
		}
		return d, true
	}
	if !a.predatesRecord(record, s) {
		return d, false
	}
	if s.work == nil || a.database.Digest(s.work) != record.Replaced {
		return d, true
	}
	d.explainedBy = func(task Task) bool { return a.rejectsUpdate(task, record) }
	return d, known != state.Rejected
}

// demergedAnother reports whether another duplicate has just been taken out of a link's
// preferred ISWC. A task does not say which it is about, so only a later search can tell.
func (a *account) demergedAnother(link state.Link) bool {
	isSibling := func(other state.Link) bool {
		return other.Preferred.ISWC == link.Preferred.ISWC && other.Duplicate.Code != link.Duplicate.Code
	}
	return slices.ContainsFunc(a.ledger.AllUnconfirmed(), func(u state.Unconfirmed) bool {
		return Action(u.Request.Action) == Demerge && a.recent(u.Request.At) && slices.ContainsFunc(u.Request.Links, isSibling)
	})
}

// unexplained returns the doubts that no rejection by another society settles.
// It makes requests only if one could.
func (a *account) unexplained(ctx context.Context, doubts []doubt) ([]doubt, error) {
	if !slices.ContainsFunc(doubts, doubt.explicable) {
		return doubts, nil
	}
	rejected, err := Tasks(ctx, a.database, rejectedTasks(0))
	return slices.DeleteFunc(doubts, func(d doubt) bool { return d.explicable() && slices.ContainsFunc(rejected, d.explainedBy) }), err
}

func (d doubt) explicable() bool { return d.explainedBy != nil }

// disregard takes what is in doubt out of the readings, so that state is believed.
func (s *readings) disregard(doubts []doubt) {
	s.doubts = doubts
	s.stillMerged = map[schema.ISWC]schema.ISWC{}
	for _, d := range doubts {
		if d.code != "" {
			delete(s.works, d.code)
		}
	}
	s.believeMerges(doubts)
}

// believeMerges takes the merges that are in doubt to stand, whatever the readings show.
func (s *readings) believeMerges(doubts []doubt) {
	for _, d := range doubts {
		if d.code == "" {
			s.stillMerged[d.duplicate] = d.preferred
		}
	}
}

func (s readings) doubtedCodes() map[string]bool {
	codes := map[string]bool{}
	for _, d := range s.doubts {
		codes[d.code] = true
	}
	return codes
}

// disregardLag leaves in the readings only what can be believed.
func (a *account) disregardLag(ctx context.Context, seen *readings) error {
	doubts, err := a.unexplained(ctx, a.doubts(*seen, a.ledger.Links()))
	seen.disregard(doubts)
	return err
}

// notYetConfirmed returns the addresses of what is in doubt, and of what has a
// request whose outcome is still unknown.
func (a *account) notYetConfirmed(c *schema.Catalog, doubts []doubt) (addresses []string) {
	add := func(code, address string) {
		if w := c.Work(code); w != nil {
			address = w.Address()
		}
		addresses = append(addresses, address)
	}
	for _, d := range doubts {
		add(d.code, d.address)
	}
	for _, u := range a.awaited() {
		for _, record := range u.Request.Records {
			add(record.Code, record.Address)
		}
		for _, link := range u.Request.Links {
			add("", link.Address)
		}
	}
	slices.Sort(addresses)
	return slices.Compact(addresses)
}

// continueRecord carries over to the record that a change will leave what tells
// its effect from that of the requests before it.
func (a *account) continueRecord(record *state.Record, c *Change) {
	// The plan has decoded this record already, so there is no error.
	before, _ := a.ledger.Record(c.Code)
	if before == nil {
		if last, ok := a.ledger.Unconfirmed(workKey(c.Code)); ok {
			earlier := last.Request.Records[0]
			record.Modified, record.Previous = earlier.Modified, earlier.Previous
			if Action(last.Request.Action) == Delete {
				record.Previous = last.Request.At
			}
		}
	} else {
		if record.Modified.IsZero() {
			record.Modified = before.Modified
		}
		moves := c.Sends && record.ISWC != before.ISWC && !slices.Contains(record.Former, before.ISWC)
		switch {
		case c.Action == Create || c.Action == Move || moves || c.Drift != nil && c.Drift.Kind == state.Rejected:
			// The deletion, the old ISWC or the rollback may date from a moment ago.
			record.Previous = record.At
		case before.Replaced != "":
			record.Previous = before.At
		default:
			record.Previous = before.Previous
		}
		if link := before.Demerged; link != nil && c.Action != Create && insistsOnDemerge(record.Sent, *link) {
			record.Demerged = link
		}
	}
	if !a.recent(record.Previous) {
		record.Previous = time.Time{}
	}
}

// continueLink does for a merge or a demerge what continueRecord does for a work.
func (a *account) continueLink(link *state.Link) {
	var earlier []state.Link
	if recorded, ok := a.ledger.Link(link.Duplicate.ISWC); ok {
		earlier = append(earlier, recorded)
	}
	if record, _ := a.ledger.Record(link.Duplicate.Code); record != nil && record.Demerged != nil {
		earlier = append(earlier, *record.Demerged)
	}
	if last, ok := a.ledger.Unconfirmed(linkSubject(*link)); ok {
		other := last.Request.Links[0]
		if !last.Accepted {
			// This request repeats that one, and so has the same predecessor.
			other.At = other.Previous
		}
		earlier = append(earlier, other)
	}
	for _, other := range earlier {
		link.Task = max(link.Task, other.Task)
		if a.recent(other.At) && other.At.After(link.Previous) {
			link.Previous = other.At
		}
	}
}
