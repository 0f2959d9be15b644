package schema

import "sync"

// standIns are parties that have only a label. A file refers to one until all files
// are read and the declared party is known. The files of a catalogue share them,
// since each may name a thousand.
type standIns struct{ byLabel sync.Map }

func (s *standIns) party(label string) *Party {
	party, ok := s.byLabel.Load(label)
	if !ok {
		party, _ = s.byLabel.LoadOrStore(label, &Party{Label: label})
	}
	return party.(*Party)
}
