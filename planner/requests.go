package planner

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// intent describes a request fully enough that its outcome can be recovered
// without the catalogue.
func (s *sender) intent(request Action, batch []*Change) *state.Intent {
	intent := &state.Intent{Action: string(request), At: s.now(), Run: s.Run}
	for _, c := range batch {
		switch {
		case c.View != nil:
			intent.Records = append(intent.Records, s.recordOf(s.account, c))
		case c.record != nil:
			intent.Records = append(intent.Records, *c.record)
		case c.verdict != nil:
			intent.Decisions = append(intent.Decisions, s.decisionOf(c))
		default:
			// The registry may have given two new works one ISWC by itself.
			intent.Links = slices.DeleteFunc(s.linksOf(c), func(l state.Link) bool { return request == Merge && isAttachment(l) })
		}
	}
	return intent
}

// isAttachment reports whether a link is a work's attachment to the ISWC that it
// has, and not a merge of two ISWCs.
func isAttachment(link state.Link) bool { return link.Duplicate.ISWC == link.Preferred.ISWC }

// request makes the request that an intent describes.
func (s *sender) request(ctx context.Context, intent *state.Intent, batch []*Change) ([]Result, error) {
	var err error
	switch action := Action(intent.Action); action {
	case Delete:
		record := intent.Records[0]
		err = s.database.Delete(ctx, record.Code, cmp.Or(record.Held, record.ISWC), batch[0].reason)
	case Merge:
		var duplicates []schema.ISWC
		for _, link := range intent.Links {
			if !slices.Contains(duplicates, link.Duplicate.ISWC) {
				duplicates = append(duplicates, link.Duplicate.ISWC)
			}
		}
		if len(duplicates) > 0 {
			err = s.database.Merge(ctx, intent.Links[0].Preferred.ISWC, duplicates)
		}
	case Demerge:
		link := intent.Links[0]
		err = s.database.Demerge(ctx, link.Preferred.ISWC, link.Duplicate.Code)
	case Decide:
		verdicts := make([]Verdict, len(batch))
		for i, c := range batch {
			verdicts[i] = *c.verdict
		}
		return s.database.Decide(ctx, verdicts)
	default:
		return s.submit(ctx, action, batch, sentViews(intent.Records))
	}
	if rejection, ok := errors.AsType[*Rejection](err); ok {
		return []Result{{Accepted: rejection.Moot && s.mayBeDone(intent), Rejection: rejection}}, nil
	}
	return []Result{{Accepted: err == nil}}, err
}

// mayBeDone reports whether the registry's word that there is nothing to undo is
// enough for a request. For a demerge it is only where a search cannot be trusted
// to say so, since the same words are used for a wrong ISWC.
func (s *sender) mayBeDone(intent *state.Intent) bool {
	if Action(intent.Action) != Demerge {
		return Action(intent.Action) == Delete
	}
	link := intent.Links[0]
	_, repeated := s.unanswered(linkSubject(link))
	return repeated || !isAttachment(link) && s.recent(link.Previous)
}

func sentViews(records []state.Record) []*schema.Work {
	views := make([]*schema.Work, len(records))
	for i, record := range records {
		views[i] = record.Sent
	}
	return views
}

// recordResults records the answers to a request, and returns the changes that
// had none. The intent stays open for those alone.
func (s *sender) recordResults(ctx context.Context, intent *state.Intent, batch []*Change, results []Result, last bool) (unanswered []*Change, _ error) {
	entry := state.Entry{Settles: true}
	open := state.Intent{Action: intent.Action, At: intent.At, Run: intent.Run, Links: intent.Links}
	var accepted []Outcome
	for i, c := range batch {
		switch result := results[i]; {
		case result.Accepted:
			outcome := s.accept(&entry, intent, i, c, result)
			if outcome.Fate == Applied {
				entry.Events = append(entry.Events, s.event(c, outcome.Answer))
			}
			accepted = append(accepted, outcome)
		case result.Rejection != nil && result.Rejection.Transient && !last:
		case result.Rejection != nil:
			s.reject(&entry, c, result.Rejection)
		default:
			unanswered = append(unanswered, c)
			entry.Intent = &open
			if intent.Records != nil {
				open.Records = append(open.Records, intent.Records[i])
			} else if intent.Decisions != nil {
				open.Decisions = append(open.Decisions, intent.Decisions[i])
			}
		}
	}
	if len(unanswered) < len(batch) {
		if err := s.appendEntry(ctx, s.account, entry); err != nil {
			return nil, err
		}
	}
	for _, outcome := range accepted {
		*s.outcomes[outcome.Change] = outcome
	}
	return unanswered, nil
}

// accept adds to an entry what follows from the ith change's success.
func (s *sender) accept(entry *state.Entry, intent *state.Intent, i int, c *Change, result Result) Outcome {
	outcome := Outcome{Change: c, Fate: Applied}
	s.supersedeAll(entry, c)
	// The request may have waited for the rate limit, and lag is counted from its answer.
	for i := range intent.Links {
		intent.Links[i].At = s.now()
	}
	switch Action(intent.Action) {
	case Delete:
		recordDeletion(entry, intent)
		outcome.Answer = "deleted"
	case Merge:
		for _, link := range intent.Links {
			s.supersede(entry, linkSubject(link))
		}
		entry.Links, outcome.Answer = intent.Links, "they already have one ISWC"
		if len(intent.Links) > 0 {
			outcome.Answer = "merged into " + string(intent.Links[0].Preferred.ISWC)
		}
	case Demerge:
		if isAttachment(intent.Links[0]) {
			entry.Unconfirmed = acceptedRemoval(intent)
			return Outcome{Change: c, Fate: Unconfirmed, Answer: "accepted, but its new ISWC is not yet confirmed"}
		}
		s.recordDemerge(entry, intent)
		outcome.Answer = takenOut(intent.Links[0])
	case Decide:
		entry.Decisions = append(entry.Decisions, intent.Decisions[i])
		outcome.Answer = intent.Decisions[i].Status
	default:
		record := s.recordWithReply(intent.Records[i], result.Remote)
		record.At = s.now()
		entry.Records = append(entry.Records, record)
		outcome.ISWC = record.ISWC
		outcome.Answer = "accepted as " + string(record.ISWC)
		if record.Seen != nil {
			outcome.Altered = s.database.Compare(record.Sent, record.Seen)
			outcome.Answer += ", but not stored as it was sent"
		}
		outcome.Ineligible = result.Ineligible
		if result.Ineligible {
			outcome.Answer += ", for which we are not eligible"
		}
		if c.Action == Create && c.View.ISWC != record.ISWC {
			outcome.Matches = s.matches(record, result.Matches)
		}
	}
	return outcome
}

// recordDeletion adds to an entry what follows from a deletion.
func recordDeletion(entry *state.Entry, intent *state.Intent) {
	entry.DropRecords = append(entry.DropRecords, intent.Records[0].Code)
	entry.Unconfirmed = append(entry.Unconfirmed, acceptedRemoval(intent)...)
}

func takenOut(link state.Link) string {
	return string(link.Duplicate.ISWC) + " taken out of " + string(link.Preferred.ISWC)
}

// recordWithReply completes a record with what the registry made of the work.
func (a *account) recordWithReply(record state.Record, remote Remote) state.Record {
	switch asked, given := record.ISWC, remote.Work.ISWC; {
	case given == asked:
		record.Held = ""
	case asked != "" && (remote.Parent == asked || given == record.Held):
		record.Held = given
	default:
		record.ISWC, record.Held = given, ""
		// The ISWC that a move asks for is still the old code's, so nothing has replaced it.
		if asked != "" && !a.isArriving(&record) {
			record.Former = append(slices.Clip(record.Former), asked)
		}
	}
	if !record.Previous.IsZero() {
		record.PreviousModified = record.Modified
	}
	record.Modified = remote.Modified
	sent := *record.Sent
	sent.ISWC, record.Sent = record.ISWC, &sent
	// A reply with no title is an acknowledgement, not a copy of the work.
	if remote.Work.Title != "" && len(a.database.Compare(&sent, remote.Work)) > 0 {
		record.Seen, record.Drift = remote.Work, nil
		record.Drift = record.KnownDrift()
	}
	return record
}

// matches adds to the registry's matches the one that we can see ourselves: a
// new work that was given the ISWC of another of ours.
func (s *sender) matches(record state.Record, matches []Match) []Match {
	if s.codeByISWC == nil {
		s.codeByISWC = make(map[schema.ISWC]string, s.ledger.Len())
		for _, code := range s.ledger.Codes() {
			summary, _ := s.ledger.Peek(code)
			s.codeByISWC[summary.ISWC] = code
		}
	}
	holder := s.Catalog.Work(s.codeByISWC[record.ISWC])
	if holder != nil && holder.Code != record.Code && !slices.ContainsFunc(matches, func(m Match) bool { return m.ISWC == record.ISWC }) {
		matches = append(matches, Match{ISWC: record.ISWC, Title: holder.Title})
	}
	for i, match := range matches {
		if code := s.codeByISWC[match.ISWC]; code != record.Code {
			matches[i].Code = code
		}
	}
	if holder == nil {
		s.codeByISWC[record.ISWC] = record.Code
	}
	return matches
}
