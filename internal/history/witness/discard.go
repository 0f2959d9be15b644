package witness

import (
	"context"

	"cantus/internal/render"
	"cantus/state"
)

// Discard accepts a scope's state as the working tree has it, and gives up
// whatever more its history holds. It returns the number of events given up, and
// changes nothing if there are none. The lock must be held.
func (s *Store) Discard(ctx context.Context, scope state.Scope) (int, error) {
	r, err := s.openRecollection(ctx, scope)
	if err != nil {
		return 0, err
	}
	defer r.close()

	provenance := r.ledger.Provenance()
	var lost []state.Event
	err = r.eachLostVersion(ctx, func(_ string, theirs *version) error {
		entry, err := join(r.version, theirs)
		lost = append(lost, without(entry.Events, lost)...)
		if entry.Intent != nil {
			lost = append(lost, state.Event{At: entry.Intent.At})
		}
		provenance.LastSequence = max(provenance.LastSequence, lastSequence(theirs.ledger))
		return err
	})
	if err != nil || len(lost) == 0 {
		return 0, err
	}
	for _, e := range lost {
		if e.At.After(provenance.DiscardedThrough) {
			provenance.DiscardedThrough = e.At
		}
	}

	s.checked[scope] = r.complete
	event := s.event(actionDiscard, "%s in git history, and the state that goes with them, were given up on purpose", render.Count(len(lost), "event"))
	if err := s.Append(ctx, r.ledger, state.Entry{Provenance: &provenance, Events: []state.Event{event}}); err != nil {
		return 0, err
	}
	return len(lost), s.Checkpoint(ctx, r.ledger)
}

// lastSequence returns the highest number that a ledger has given a file which is
// known by its time. Such a file's registry keeps no list, so only state can keep
// the number from being used again.
func lastSequence(ledger *state.Ledger) int {
	last := ledger.Provenance().LastSequence
	files := ledger.Submissions()
	if intent := ledger.Intent(); intent != nil && intent.Submission != nil {
		files = append(files, *intent.Submission)
	}
	for _, file := range files {
		if !file.Created.IsZero() {
			last = max(last, file.Sequence)
		}
	}
	return last
}
