package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"cantus/internal/generic/lists"
	"cantus/schema"
	"cantus/state"
)

// recoverIntent asks the registry what became of a request that had no answer, and
// returns the entry that closes its intent. Only what can be seen to have
// taken effect is recorded; the next plan deals with the rest.
func (a *account) recoverIntent(ctx context.Context, intent *state.Intent) (state.Entry, error) {
	s := recovery{account: a, intent: intent, entry: &state.Entry{Settles: true}}
	err := s.run(ctx)
	return *s.entry, err
}

type recovery struct {
	*account
	intent *state.Intent
	entry  *state.Entry
	// kept means that state has the request as unconfirmed, and accepted is as it has it.
	kept, accepted bool
	// confirmed holds the subjects for which the request is seen to have taken effect.
	confirmed map[string]bool
}

func (s *recovery) run(ctx context.Context) error {
	s.confirmed = map[string]bool{}
	intent := s.intent
	err := s.Ready()
	switch action := Action(intent.Action); {
	case err != nil:
	case s.inbox != nil && intent.Submission != nil:
		return s.file(ctx)
	case s.inbox == nil && (action == Create || action == Update):
		err = s.works(ctx)
	case s.inbox == nil && action == Delete && len(intent.Records) == 1:
		err = s.deletion(ctx, intent.Records[0])
	case s.inbox == nil && (action == Merge || action == Demerge && len(intent.Links) == 1):
		err = s.links(ctx)
	case s.inbox == nil && action == Decide:
		err = s.decisions(ctx)
	default:
		err = fmt.Errorf("state holds a request of an unknown kind, %q", intent.Action)
	}
	for _, part := range parts(intent) {
		switch {
		case s.confirmed[part.Subject] || !s.recent(intent.At):
			s.supersede(s.entry, part.Subject)
		case !s.kept:
			s.entry.Unconfirmed = append(s.entry.Unconfirmed, part)
		}
	}
	return err
}

const askedAfterwards = "confirmed by asking the registry"

func (s *recovery) confirm(address, answer string, codes ...string) {
	s.entry.Events = append(s.entry.Events, state.Event{
		At: s.intent.At, Run: s.intent.Run, Action: s.intent.Action, Address: address, Answer: answer + " (" + askedAfterwards + ")",
		Codes: lists.NilIfEmpty(slices.DeleteFunc(codes, func(code string) bool { return code == "" })),
	})
}

func (s *recovery) file(ctx context.Context) error {
	if drop, ok := s.inbox.(Drop); ok {
		var err error
		*s.entry, err = s.locate(ctx, drop, s.intent)
		return err
	}
	receipts, err := s.inbox.Receipts(ctx)
	for _, receipt := range receipts {
		if receipt.Name == s.intent.Submission.Name {
			*s.entry = s.receivedEntry(s.intent, receipt, askedAfterwards)
		}
	}
	return err
}

// find searches for the works of a request. Nothing asks again about one that is
// no longer recent, so then a work's absence is not taken on one reply's word.
func (s *recovery) find(ctx context.Context, codes []string) (map[string]Remote, error) {
	found, err := s.search(ctx, &meter{}, codes)
	if err != nil || s.recent(s.intent.At) {
		return found, err
	}
	return found, s.confirmAbsences(ctx, firstAbsences(codes, found), found)
}

func (s *recovery) works(ctx context.Context) error {
	found, err := s.find(ctx, recordCodes(s.intent.Records))
	if err != nil {
		return err
	}
	for _, record := range s.intent.Records {
		if remote := found[record.Code]; remote.Work != nil && s.tookEffect(record, remote) {
			record = s.recordWithReply(record, remote)
			if record.Seen != nil {
				// Another society may have edited the new work since.
				record.Drift.Kind = state.Edited
				record.Seen = nil
			}
			s.entry.Records = append(s.entry.Records, record)
			s.confirmed[workKey(record.Code)] = true
			s.confirm(record.Address, "accepted as "+string(record.ISWC), record.Code)
		}
	}
	return nil
}

func (s *recovery) deletion(ctx context.Context, record state.Record) error {
	recorded, err := s.ledger.Record(record.Code)
	if err != nil {
		return err
	}
	// A work that was sent a moment ago may not be found although it is registered.
	if recorded != nil && s.recent(recorded.At) {
		found, err := s.searchOnce(ctx, []string{record.Code})
		if remote := found[record.Code]; err != nil || remote.Work != nil || s.predatesRecord(recorded, &observation{remote: remote}) {
			return err
		}
	}
	held, err := s.database.Holds(ctx, record.Code)
	if err == nil && !held {
		recordDeletion(s.entry, s.intent)
		s.confirmed[workKey(record.Code)] = true
		s.confirm(record.Address, "deleted", record.Code)
	}
	return err
}

// tookEffect reports whether a registry shows that it took a work. An update
// that would leave no trace, such as a role of CA for C, shows nothing, and
// is sent again.
func (s *recovery) tookEffect(record state.Record, remote Remote) bool {
	// Until it is sent, a record has the registry's time for what it is to replace.
	if s.recent(record.Previous) && (record.Modified.IsZero() || !remote.Modified.After(record.Modified)) {
		return false // The search may show the work as it was before an earlier change.
	}
	if Action(s.intent.Action) == Create {
		return true
	}
	if len(s.database.Compare(record.Sent, remote.Work)) > 0 {
		return false
	}
	before, _ := s.ledger.Peek(record.Code)
	moved := record.ISWC != before.ISWC
	there := remote.Work.ISWC == cmp.Or(record.Held, record.ISWC) || remote.Work.ISWC == record.ISWC
	return there && (moved || record.Replaced != "")
}

func (s *recovery) links(ctx context.Context) error {
	var codes []string
	var iswcs []schema.ISWC
	for _, link := range s.intent.Links {
		if s.ledger.Has(link.Duplicate.Code) {
			codes = append(codes, link.Duplicate.Code)
		} else {
			iswcs = append(iswcs, link.Duplicate.ISWC)
		}
	}
	remotes, err := s.find(ctx, codes)
	if err != nil {
		return err
	}
	seen := readings{works: map[string]*observation{}}
	for code, remote := range remotes {
		seen.works[code] = &observation{work: remote.Work, remote: remote}
	}
	if seen.iswcs, err = s.lookup(ctx, &meter{}, iswcs); err != nil {
		return err
	}
	if Action(s.intent.Action) == Merge {
		s.merged(seen)
		return nil
	}
	return s.demerged(seen, s.intent.Links[0])
}

func (s *recovery) merged(seen readings) {
	var codes []string
	for _, link := range s.intent.Links {
		if standing, _ := seen.duplicateStanding(link); standing.Parent == link.Preferred.ISWC && !s.recent(link.Previous) {
			s.confirmed[linkSubject(link)] = true
			s.entry.Links = append(s.entry.Links, link)
			codes = append(codes, link.Duplicate.Code)
		}
	}
	if len(codes) == len(s.intent.Links) && len(codes) > 0 {
		link := s.intent.Links[0]
		s.confirm(link.Address, "merged into "+string(link.Preferred.ISWC), append(codes, link.Preferred.Code)...)
	}
}

func (s *recovery) demerged(seen readings, link state.Link) error {
	code := link.Duplicate.Code
	if !isAttachment(link) {
		if standing, ok := seen.duplicateStanding(link); ok && standing.Parent == "" && !s.recent(link.Previous) {
			s.recordDemerge(s.entry, s.intent)
			s.confirmed[linkSubject(link)] = true
			s.confirm(link.Address, takenOut(link), code, link.Preferred.Code)
		}
		return nil
	}
	record, err := s.ledger.Record(code)
	observed := seen.works[code]
	if record == nil || observed == nil || observed.work == nil {
		return err
	}
	noteDemerge(record, link)
	if observed.work.ISWC == link.Preferred.ISWC || observed.remote.Parent != "" {
		if s.accepted && !s.recent(link.At) {
			// It was rolled back before any search showed it.
			s.entry.Records = append(s.entry.Records, *record)
		}
		return nil
	}
	record.Modified = observed.remote.Modified
	s.confirmed[linkSubject(link)] = true
	record.ISWC, record.Sent.ISWC, record.Held, record.Former = observed.work.ISWC, observed.work.ISWC, "", nil
	s.entry.Records = append(s.entry.Records, *record)
	s.confirm(link.Address, "given its own ISWC, "+string(record.ISWC), code)
	return nil
}

func (s *recovery) decisions(ctx context.Context) error {
	decisions := make([]*schema.Decision, len(s.intent.Decisions))
	for i, decision := range s.intent.Decisions {
		decisions[i] = &schema.Decision{Task: decision.Task, Status: decision.Status}
	}
	tasks, err := s.findTasks(ctx, decisions)
	for i, decision := range s.intent.Decisions {
		if task := tasks[decision.Task]; task.Status == decision.Status {
			s.entry.Decisions = append(s.entry.Decisions, decision)
			s.confirm(decisions[i].Address(), decision.Status, task.Codes...)
		}
	}
	return err
}
