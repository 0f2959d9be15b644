package simulator

import (
	"errors"
	"slices"
	"sync"
	"time"

	"cantus/internal/simulator/store"
)

// Conditions are ways in which the ISWC Database may behave that are awkward
// for a client. The zero value has none of them.
type Conditions struct {
	// LagSeconds is how long a write takes to show in searches. Until then they
	// give what was there before, or nothing. Task lists do not lag.
	LagSeconds int `json:"lagSeconds"`
	// SkewSeconds is how far the registries' clock is ahead of [Options.Now].
	SkewSeconds int `json:"skewSeconds"`
	// TaskPage is the most tasks in a page, whatever is asked for. 0 means no limit.
	TaskPage int `json:"taskPage"`
	// BusySearches is the number of searches, from now, that get error 105.
	BusySearches int `json:"busySearches"`
	// HideDeleted leaves deleted submissions out of searches.
	HideDeleted bool `json:"hideDeleted"`
	// Undated leaves the dates out of submissions.
	Undated bool `json:"undated"`
	// RefuseDeleted rejects the add of a deleted work code with error 131.
	RefuseDeleted bool `json:"refuseDeleted"`
	// Dropped are name numbers that are silently left out of an accepted submission.
	Dropped []int64 `json:"dropped"`
	// Unrepresented are name numbers that make no agency eligible.
	Unrepresented []int64 `json:"unrepresented"`
}

// conditions holds the Conditions in force, and the writes that searches do not show yet.
type conditions struct {
	mu sync.Mutex
	Conditions
	unseen []unseenWrite
}

type unseenWrite struct {
	at   time.Time
	undo store.Undo
}

// SetConditions replaces the conditions. With no lag, searches catch up at once.
func (s *Simulator) SetConditions(c Conditions) error {
	if min(c.LagSeconds, c.TaskPage, c.BusySearches) < 0 {
		return errors.New("lagSeconds, taskPage and busySearches cannot be negative")
	}
	s.conditions.mu.Lock()
	defer s.conditions.mu.Unlock()
	s.conditions.Conditions = c
	if c.LagSeconds == 0 {
		s.conditions.unseen = nil
	}
	return nil
}

func (c *conditions) get() Conditions {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.Conditions
}

// takeBusySearch reports whether a search is to get error 105, and counts it.
func (c *conditions) takeBusySearch() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	busy := c.BusySearches > 0
	if busy {
		c.BusySearches--
	}
	return busy
}

// now is the time on the registries' clock.
func (s *Simulator) now() time.Time {
	return s.options.Now().Add(time.Duration(s.conditions.get().SkewSeconds) * time.Second)
}

// write is the store's Update for the ISWC Database. It keeps what a lagging
// search needs to show the records as they were.
func (s *Simulator) write(fn func(*store.Tx) error) error {
	if s.conditions.get().LagSeconds == 0 {
		return s.records.Update(fn)
	}
	return s.records.Update(func(tx *store.Tx) error {
		undo := tx.Track()
		err := fn(tx)
		s.conditions.mu.Lock()
		defer s.conditions.mu.Unlock()
		s.conditions.unseen = append(s.conditions.unseen, unseenWrite{s.options.Now(), undo})
		return err
	})
}

// search is the store's View for a search, which does not show the latest writes.
func (s *Simulator) search(fn func(*store.Tx) error) error {
	return s.records.View(func(tx *store.Tx) error {
		tx.Rewind(s.conditions.unseenAt(s.options.Now()))
		return fn(tx)
	})
}

func (c *conditions) unseenAt(now time.Time) (writes []store.Undo) {
	c.mu.Lock()
	defer c.mu.Unlock()
	lag := time.Duration(c.LagSeconds) * time.Second
	c.unseen = slices.DeleteFunc(c.unseen, func(w unseenWrite) bool { return now.Sub(w.at) >= lag })
	for _, w := range c.unseen {
		writes = append(writes, w.undo)
	}
	return writes
}
