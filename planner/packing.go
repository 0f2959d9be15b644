package planner

import (
	"context"
	"slices"
	"time"

	"cantus/state"
)

// packWith makes a [Packer]'s next file, and describes it in the intent. If rejected
// is not nil, the file takes that one's name and number.
func (s *sender) packWith(ctx context.Context, packer Packer, intent *state.Intent, rejected *state.Submission) (File, error) {
	submission := state.Submission{Sequence: s.lastSequence(s.others) + 1, Works: len(intent.Records), At: intent.At, Created: s.nextCreated()}
	for _, receipt := range s.listed {
		submission.Sequence = max(submission.Sequence, receipt.Sequence+1)
	}
	if rejected != nil {
		submission.Sequence = rejected.Sequence
		submission.Supersede(*rejected)
	}
	packing := Packing{Sequence: submission.Sequence, Created: submission.Created, Views: sentViews(intent.Records)}
	if s.registeredBefore == nil {
		var err error
		if s.registeredBefore, err = s.findRegisteredBefore(ctx, s.account); err != nil {
			return File{}, err
		}
	}
	for _, record := range intent.Records {
		packing.Revised = append(packing.Revised, record.Replaced != "" || s.registeredBefore(record.Code))
	}
	packing.Earlier = append(s.seriesFiles(s.others...), s.ledger.Submissions()...)
	slices.SortStableFunc(packing.Earlier, bySequence)
	file, err := packer.PackFile(packing)
	if err != nil {
		return file, err
	}
	if rejected != nil {
		// A name may hold more than the number, such as the year.
		file.Name = rejected.Name
	}
	for i, position := range file.Positions {
		intent.Records[i].Position = position
	}
	submission.Name = file.Name
	intent.Submission = &submission
	return file, nil
}

// lastSequence returns the highest number that a [Packer]'s files may have had,
// by its own state and by others.
func (a *account) lastSequence(others []*state.Ledger) int {
	last := max(a.ledger.Provenance().LastSequence, a.lastSequenceIn(others...))
	if packer, ok := a.inbox.(Packer); ok {
		last = max(last, packer.Numbering().First-1)
	}
	for _, file := range a.ledger.Submissions() {
		last = max(last, file.Sequence)
	}
	return last
}

// findRegisteredBefore returns a test for the works that a registry may have although
// state has no record of them: those that are declared as already registered, those
// that were once removed, and any at all if there are files that state lacks.
func (p *Planner) findRegisteredBefore(ctx context.Context, a *account) (func(code string) bool, error) {
	if a.ledger.Provenance().LastSequence > 0 {
		return func(string) bool { return true }, nil
	}
	events, err := p.Store.History(ctx, a.registry.Scope)
	if err != nil {
		return nil, err
	}
	removed := map[string]bool{}
	for _, event := range events {
		if action := Action(event.Action); action == Manual || action == Forget {
			for _, code := range event.Codes {
				removed[code] = true
			}
		}
	}
	return func(code string) bool {
		w := p.Catalog.Work(code)
		return removed[code] || w != nil && slices.Contains(w.AlreadyRegistered, a.name())
	}, nil
}

// nextCreated returns the present second or, if a file has that, the next free one.
// Every provider's files count, so that an answer's time also tells its provider.
func (s *sender) nextCreated() time.Time {
	own := timesOf(s.account)
	others := otherFilesIn(s.others)
	accounted := setOf(s.ledger.Provenance().AccountedFiles)
	created := s.now().Truncate(time.Second)
	for own.has(created) || others.has(created) || accounted[timeName(created)] {
		created = created.Add(time.Second)
	}
	return created
}

// replacement returns the rejected file whose name the next one must take, if there
// is one, and divides a batch into the changes that go in it and the rest.
//
// The registry reads that file before the later ones that it holds back, so a work
// in one of those must not be in it: its older revision would be read last.
//
// The file may be another account's, since a wrong account is one cause of rejection.
func (s *sender) replacement(packer Packer, batch []*Change) (rejected *state.Submission, now, later []*Change) {
	if !packer.Numbering().ReusesRejected {
		return nil, batch, nil
	}
	files := s.ledger.Submissions()
	for _, file := range s.latestFiles(s.others) {
		if file.Status != FileRejected {
			continue
		}
		now, later = nil, nil
		for _, c := range batch {
			if last := findFile(files, s.ledger.Outline(c.Code).File); last != nil && last.Sequence > file.Sequence {
				later = append(later, c)
			} else {
				now = append(now, c)
			}
		}
		if now != nil {
			return &file, now, later
		}
	}
	return nil, batch, nil
}
