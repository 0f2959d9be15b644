// Package audit joins a catalogue's git history to the events in its state: who
// changed what, when it was applied, and what each registry answered.
//
// Git says what each commit changed, by comparing the catalogue before and
// after it. State says which commit was checked out at each apply. An answer
// belongs to the changes that its commit contains and no earlier apply carried.
package audit

import (
	"context"
	"slices"
	"time"

	"cantus/internal/history/git"
	"cantus/internal/history/revision"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// Sources are what a trail is made from.
type Sources struct {
	// Repository is nil for a catalogue with no history, which has only events.
	Repository *git.Repository
	Store      state.Store
	// Catalog and Providers are those of the working tree.
	Catalog   *schema.Catalog
	Providers []planner.Provider
	Types     planner.ProviderTypes
	Options   schema.Options
}

// Entry is a change that a commit made, or an event that belongs to none, such
// as an acknowledgement or an apply of uncommitted changes.
type Entry struct {
	// Commit and Change are nil for an event.
	Commit *git.Commit
	Change *revision.Change
	Status Status
	// Awaiting names the providers that have yet to accept the change.
	Awaiting []string
	// Answers are oldest first. An event is its entry's only answer.
	Answers []Answer

	// providers are those, of the ones configured at Commit, that the change reaches.
	providers []string
	// sentUncommitted are those that were sent the work just before Commit was made.
	sentUncommitted []string
}

// Answer is an event, and where it took place.
type Answer struct {
	Scope state.Scope
	state.Event
	// Overtaken means that the apply carried a later change to the work too,
	// so the registry may never have seen this change's values.
	Overtaken bool
}

// IsSimulated reports whether no real registry gave the answer.
func (a Answer) IsSimulated() bool { return a.Simulated || a.Scope.Environment == "simulator" }

// Status says how far a change has got.
type Status string

// The statuses of a change. An event has none.
const (
	// Applied means that every registry concerned has taken the change. One
	// that takes files says only later, in events, what became of each work.
	Applied Status = "applied"
	// Pending means that a registry has yet to be sent it.
	Pending Status = "pending"
	// Failed means that a registry refused it when it was last sent.
	Failed Status = "failed"
	// InState means that state is abreast of the change, although no apply of
	// its commit is recorded. It was applied before it was committed, or
	// rebased since, or undone.
	InState Status = "in_state"
	// NothingToSend means that no registry is sent what changed.
	NothingToSend Status = "nothing_to_send"
)

// Query selects entries. The zero Query selects all.
type Query struct {
	// Address may be a work code.
	Address string
	Period  Period
	Limit   int
}

// Trail returns the entries that a query selects, newest first.
func Trail(ctx context.Context, sources Sources, query Query) ([]*Entry, error) {
	events, err := readEvents(ctx, sources.Store, sources.Providers)
	if err != nil {
		return nil, err
	}
	h, err := openHistory(ctx, sources)
	if err != nil {
		return nil, err
	}
	s := newSubject(query.Address, sources.Catalog, events)
	changes, err := h.changes(ctx, s, query)
	if err != nil {
		return nil, err
	}
	j := newJoin(h, sources.Providers, changes)
	var loose []*Entry
	for _, event := range events {
		if event, left := j.attach(event); left && s.concerns(&event) {
			loose = append(loose, &Entry{Answers: []Answer{event}})
		}
	}
	if err := j.judge(ctx, sources.Store); err != nil {
		return nil, err
	}
	slices.Reverse(loose)
	entries := h.interleave(changes, loose)
	if len(entries) == 0 {
		return nil, s.unknown(sources.Catalog)
	}
	entries = query.Period.keep(entries)
	if query.Limit > 0 && len(entries) > query.Limit {
		entries = entries[:query.Limit]
	}
	return entries, nil
}

// readEvents returns the events of every scope, oldest first. It asks for those of
// the providers too, whose state may be in git history alone.
func readEvents(ctx context.Context, store state.Store, providers []planner.Provider) (answers []Answer, _ error) {
	scopes, err := store.Scopes(ctx)
	if err != nil {
		return nil, err
	}
	for _, provider := range providers {
		if scope := provider.Registry().Scope; !slices.Contains(scopes, scope) {
			scopes = append(scopes, scope)
		}
	}
	for _, scope := range scopes {
		events, err := store.History(ctx, scope)
		if err != nil {
			return nil, err
		}
		for _, event := range events {
			answers = append(answers, Answer{Scope: scope, Event: event})
		}
	}
	slices.SortStableFunc(answers, func(a, b Answer) int { return a.At.Compare(b.At) })
	return answers, nil
}

// interleave merges by time, and keeps each list's own order: clocks can be
// wrong, and a commit must not come before its children.
func (h *history) interleave(changes, events []*Entry) []*Entry {
	entries := make([]*Entry, 0, len(changes)+len(events))
	for _, change := range changes {
		for len(events) > 0 && h.cameAfter(events[0].Answers[0], change.Commit) {
			entries, events = append(entries, events[0]), events[1:]
		}
		entries = append(entries, change)
	}
	return append(entries, events...)
}

// cameAfter allows for git's times, which are in whole seconds.
func (h *history) cameAfter(event Answer, commit *git.Commit) bool {
	return h.contains(event.Run.Commit, commit.ID) || event.At.Sub(commit.Committed) >= time.Second
}
