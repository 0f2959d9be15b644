package audit

import (
	"slices"
	"time"
)

// Period is some days in UTC, from the first to the last. A zero day is no bound.
type Period struct{ First, Last time.Time }

func (p Period) startsAfter(t time.Time) bool { return !p.First.IsZero() && t.Before(p.First) }

func (p Period) endsBefore(t time.Time) bool {
	return !p.Last.IsZero() && !t.Before(p.Last.AddDate(0, 0, 1))
}

func (p Period) has(t time.Time) bool { return !p.startsAfter(t) && !p.endsBefore(t) }

// keep returns the entries that are dated in the period.
func (p Period) keep(entries []*Entry) []*Entry {
	return slices.DeleteFunc(entries, func(e *Entry) bool {
		if e.Commit == nil {
			return !p.has(e.Answers[0].At)
		}
		return !p.has(e.Commit.Committed)
	})
}
