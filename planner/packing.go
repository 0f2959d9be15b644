package planner

import (
	"slices"
	"time"

	"cantus/state"
)

// packWith makes a [Packer]'s next file, and describes it in the intent.
func (s *sender) packWith(packer Packer, intent *state.Intent, sequence int) (File, error) {
	packing := Packing{Sequence: max(sequence, packer.Numbering().First), Created: s.nextCreated(), Views: sentViews(intent.Records)}
	for _, record := range intent.Records {
		packing.Revised = append(packing.Revised, s.mayHave(record))
	}
	packing.Earlier = s.ledger.Submissions()
	file, err := packer.PackFile(packing)
	if err != nil {
		return file, err
	}
	for i, position := range file.Positions {
		intent.Records[i].Position = position
	}
	intent.Submission = &state.Submission{Name: file.Name, Sequence: packing.Sequence, Works: len(packing.Views), At: intent.At, Created: packing.Created}
	return file, nil
}

// mayHave reports whether the registry may have a work that is about to be sent.
func (s *sender) mayHave(record state.Record) bool {
	w := s.Catalog.Work(record.Code)
	return record.Replaced != "" || w != nil && slices.Contains(w.AlreadyRegistered, s.name())
}

// nextCreated returns the present second or, if a file has that, the next free one.
// Every provider's files count, so that an answer's time also tells its provider.
func (p *Planner) nextCreated() time.Time {
	taken := map[int64]bool{}
	for _, a := range p.accounts {
		for _, file := range a.ledger.Submissions() {
			taken[file.Created.Unix()] = true
		}
	}
	created := p.now().Truncate(time.Second)
	for taken[created.Unix()] {
		created = created.Add(time.Second)
	}
	return created
}
