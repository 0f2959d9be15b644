package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"cantus/schema"
	"cantus/state"
)

// A demerge takes a merged ISWC back out of another, or separates a work from the
// ISWC that the registry attached it to. Either can be rejected by another society,
// which puts the work back, so the work's record keeps the last one.

// insistsOnDemerge reports whether a work is still meant to be out of the ISWC
// that a demerge took it from.
func insistsOnDemerge(view *schema.Work, link state.Link) bool {
	from := link.Preferred.ISWC
	if view.ISWC != from {
		return true
	}
	return view.Disambiguation != nil && slices.ContainsFunc(view.Disambiguation.From, func(ref schema.Ref) bool { return ref.ISWC == from })
}

// planSeparation plans the demerge that gives a work an ISWC of its own, where it is
// declared to be distinct from the one that the registry attached it to.
func (d *draft) planSeparation(a *account, t *threeViews) *Change {
	w := t.declared
	if a != d.iswcSource || t.iswc == "" || w.ISWC != "" || w.Disambiguation == nil ||
		!slices.ContainsFunc(w.Disambiguation.From, func(ref schema.Ref) bool { return d.ref(a, ref).ISWC == t.iswc }) {
		return nil
	}
	if t.record == nil {
		d.warn(w.At("disambiguation"), "Work shares its ISWC",
			"%s has the ISWC of a work that it is declared to be distinct from. Once it is adopted, the next plan gives it its own.", w.Address())
		return nil
	}
	last, _ := a.ledger.Unconfirmed(separationSubject(w.Code))
	rejected := t.record.Demerged != nil && t.record.Demerged.Preferred.ISWC == t.iswc
	if last.Accepted || rejected && !d.selection.names(w.Address()) {
		return nil
	}
	return &Change{
		Address: w.Address(), Code: w.Code, Title: w.Title, Action: Demerge, Sends: true, Place: w.Place,
		Differences: []schema.Difference{iswcDifference(t.iswc, schema.PendingISWC)},
		Note:        "The work shares its ISWC with one that it is declared to be distinct from, so it is taken out and given its own.",
		links:       []state.Link{{Duplicate: schema.Ref{Code: w.Code, ISWC: t.iswc}, Preferred: schema.Ref{ISWC: t.iswc}, Address: w.Address()}},
	}
}

// planDemergeAgain plans a rejected demerge of a merged ISWC once more, if the user insists.
func (d *draft) planDemergeAgain(t *threeViews) *Change {
	w := t.declared
	if t.observed == nil || !t.observed.demergeUndone || isAttachment(*t.record.Demerged) || !d.selection.names(w.Address()) {
		return nil
	}
	link := *t.record.Demerged
	return &Change{
		Address: link.Address, Code: w.Code, Title: w.Title, Action: Demerge, Sends: true, Place: w.Place, links: []state.Link{link},
		Differences: []schema.Difference{{Path: "duplicate", Before: d.describeRef(link.Duplicate)}},
		Note:        fmt.Sprintf("It is taken back out of %s again.", d.describeRef(link.Preferred)),
	}
}

// planRejectedDemerge plans a work that another society has put back, and reports
// whether it needs anything.
func (d *draft) planRejectedDemerge(t *threeViews, c *Change, edits []schema.Difference) bool {
	if !d.selection.names(c.Address) {
		link := *t.record.Demerged
		d.warn(c.Place, "Demerge rejected by another society",
			"%s is part of %s again, and the demerge is not sent again. To insist, use --target %s; to take the registry's side, %s.",
			c.Address, link.Preferred.ISWC, c.Address, howToYield(link))
		c.record.Drift = &state.Drift{Kind: state.DemergeRejected, Note: c.Drift.Note}
	}
	if len(edits) > 0 {
		c.Action, c.Sends, c.Differences = Update, true, edits
		return true
	}
	c.Action, c.Note = Adopt, "State follows the registry, and nothing is sent."
	return t.iswc != t.record.ISWC
}

// howToYield says how a catalogue comes to agree with a rejected demerge.
func howToYield(link state.Link) string {
	if isAttachment(link) {
		return "take that work out of its disambiguation block"
	}
	return "declare " + link.Address + " again"
}

// recordDemerge adds to an entry what follows from the demerge of a merged ISWC.
func (a *account) recordDemerge(entry *state.Entry, intent *state.Intent) {
	link := intent.Links[0]
	entry.DropLinks = append(entry.DropLinks, link.Duplicate.ISWC)
	entry.Unconfirmed = append(entry.Unconfirmed, acceptedRemoval(intent)...)
	// A record that cannot be decoded is reported by the plan that next needs it.
	if record, _ := a.ledger.Record(link.Duplicate.Code); record != nil {
		noteDemerge(record, link)
		entry.Records = append(entry.Records, *record)
	}
}

func noteDemerge(record *state.Record, link state.Link) {
	record.Demerged = &link
	if cmp.Or(record.Drift, &state.Drift{}).Kind == state.DemergeRejected {
		record.Drift = nil
	}
}

// awaitSeparation searches for the ISWC that an accepted separation has given a
// work. The separation is never sent again, however long that takes to show.
func (s *sender) awaitSeparation(ctx context.Context, c *Change) error {
	subject := separationSubject(c.Code)
	for attempt := range maxAttempts {
		if err := s.Clock.Sleep(ctx, time.Duration(attempt)*retryPause); err != nil {
			return err
		}
		separation, _ := s.ledger.Unconfirmed(subject)
		var entry state.Entry
		if err := s.recoverAwaited(ctx, &entry, []state.Unconfirmed{separation}); err != nil {
			return err
		}
		if entry.Events == nil {
			continue
		}
		if err := s.appendEntry(ctx, s.account, entry); err != nil {
			return err
		}
		*s.outcomes[c] = Outcome{Change: c, Fate: Applied, Answer: entry.Events[0].Answer, ISWC: entry.Records[0].ISWC}
		return nil
	}
	return s.appendEntry(ctx, s.account, state.Entry{Events: []state.Event{s.event(c, s.outcomes[c].Answer)}})
}
