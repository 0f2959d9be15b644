package planner

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"cantus/schema"
	"cantus/state"
)

// recordRefusal adds to an entry that the database has turned a work down, so
// that the work's standing can say so. A request to try again is no refusal.
func (s *sender) recordRefusal(entry *state.Entry, c *Change, rejection *Rejection) {
	refusal := state.Refusal{Code: c.Code, At: s.now(), RecordAt: s.ledger.Outline(c.Code).At, Error: rejection.Code, Message: rejection.Message}
	switch w := s.Catalog.Work(c.Code); {
	case rejection.Transient:
		return
	case c.View != nil && w != nil:
		offline := resolver{catalog: s.Catalog, iswcSource: iswcSource(s.accounts)}
		refusal.Digest = revisionDigest(offline.view(s.account, w))
	case c.Action != Delete || !s.ledger.Has(c.Code):
		return
	}
	entry.Refusals = append(entry.Refusals, refusal)
}

func revisionDigest(view *schema.Work) string {
	text, _ := json.Marshal(view) // It holds nothing that JSON cannot.
	return fmt.Sprintf("%.12x", sha256.Sum256(text))
}

// superseded reports whether the database has taken something for a work since it refused it.
func (a *account) superseded(refusal state.Refusal) bool {
	return !a.ledger.Outline(refusal.Code).At.Equal(refusal.RecordAt)
}

// dropSuperseded removes the refusals and the open steps that say nothing any
// more. The standing ignores them, so it does no harm if an apply stops before this.
func (p *Planner) dropSuperseded(ctx context.Context, a *account) error {
	var entry state.Entry
	for _, refusal := range a.ledger.Refusals() {
		if a.superseded(refusal) || p.Catalog.Work(refusal.Code) == nil && !a.ledger.Has(refusal.Code) {
			entry.DropRefusals = append(entry.DropRefusals, refusal.Code)
		}
	}
	overtaken := a.overtakenSteps()
	for _, step := range a.ledger.Steps() {
		if step.Done.IsZero() && overtaken(step) {
			entry.DropSteps = append(entry.DropSteps, step.Key())
			entry.Events = append(entry.Events, p.stepEvent(step, "step", "the step "+step.Key()+" is not needed any more"))
		}
	}
	if entry.DropRefusals == nil && entry.DropSteps == nil {
		return nil
	}
	return p.appendEntry(ctx, a, entry)
}
