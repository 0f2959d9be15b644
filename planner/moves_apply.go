package planner

import (
	"context"
	"fmt"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// Attacher is a database whose [Create] may take a view's ISWC as a mere proposal.
type Attacher interface {
	Database
	// Attach is Submit for new codes that must go to the ISWCs in their views, all of
	// which the database has.
	Attach(ctx context.Context, views []*schema.Work) ([]Result, error)
}

// submit sends a batch of works, which are all moves or none.
func (s *sender) submit(ctx context.Context, action Action, batch []*Change, views []*schema.Work) ([]Result, error) {
	if attacher, ok := s.database.(Attacher); ok && batch[0].Action == Move {
		return attacher.Attach(ctx, views)
	}
	return s.database.Submit(ctx, action, views)
}

// moveCodes applies moves that go together. Each is applied only once all its parts are.
func (s *sender) moveCodes(ctx context.Context, moves []*Change) error {
	if s.inbox != nil {
		return s.recordInboxMoves(ctx, moves)
	}
	var err error
	if moves[0].View != nil {
		err = s.sendAll(ctx, Create, moves)
	}
	moves = slices.DeleteFunc(slices.Clone(moves), func(c *Change) bool { return !s.keptISWC(c) })
	if err != nil {
		return err
	}
	var tasks []Task
	// The plan has listed the tasks, but an add may have raised another.
	if slices.ContainsFunc(moves, func(c *Change) bool { return c.View != nil && c.move.withdrawals != nil }) {
		if tasks, err = s.outstandingTasks(ctx); err != nil {
			return err
		}
	}
	for _, c := range moves {
		if err := s.leaveOldCodes(ctx, c, tasks); err != nil {
			return err
		}
	}
	return nil
}

// keptISWC reports whether a move's new code is registered under the work's ISWC. It
// leaves the outcome as it must stand if the apply gets no further.
func (s *sender) keptISWC(c *Change) bool {
	outcome := s.outcomes[c]
	switch {
	case c.View == nil:
		return true
	case outcome.Fate != Applied:
		return false
	}
	outcome.Fate = Unconfirmed
	if outcome.ISWC != c.record.ISWC {
		outcome.Answer += fmt.Sprintf(" and not as %s, so %s is kept; `cantus plan` says what to do", c.record.ISWC, c.FormerCode())
		return false
	}
	outcome.Answer += oldCodeRemains
	return true
}

const oldCodeRemains = ", but the old code is not yet withdrawn"

// leaveOldCodes takes a work's old codes out of the database and out of state.
func (s *sender) leaveOldCodes(ctx context.Context, c *Change, tasks []Task) error {
	outcome := s.outcomes[c]
	outcome.ISWC = s.ledger.Outline(c.Code).ISWC
	answer := "registered as " + string(outcome.ISWC)
	for _, code := range c.move.drops {
		forget := &Change{Address: c.Address, Code: code, Action: Forget, Note: "The registry has already deleted the old code.", record: &state.Record{}}
		s.outcomes[forget] = &Outcome{Change: forget}
		if err := s.recordOnly(ctx, s.account, []*Change{forget}); err != nil {
			return err
		}
	}
	for _, deletion := range c.move.withdrawals {
		if task := pendingTask(tasks, outcome.ISWC, deletion.record.Held); task != nil {
			outcome.Answer += fmt.Sprintf(", because task %d awaits approval", task.ID)
			return nil
		}
		result := &Outcome{Change: deletion, Fate: Stopped}
		s.outcomes[deletion] = result
		if err := s.sendAll(ctx, Delete, []*Change{deletion}); err != nil {
			return err
		}
		if result.Fate != Applied {
			rejection := *result.Rejection
			rejection.Meaning = fmt.Sprintf("The work is registered under %s, and it is the deletion of %s that was refused. %s", c.Code, deletion.Code, rejection.Meaning)
			outcome.Fate, outcome.Answer, outcome.Rejection = Rejected, result.Answer, &rejection
			return nil
		}
		answer += ", and " + deletion.Code + " deleted"
	}
	outcome.Fate, outcome.Answer = Applied, c.Code+" "+answer
	return nil
}

// requestsOfMoves counts the write requests of moves that go together.
func (a *account) requestsOfMoves(moves []*Change) (n int) {
	if moves[0].View != nil {
		n = a.requestsFor(len(moves))
	}
	for _, c := range moves {
		n += len(c.move.withdrawals)
	}
	return n
}
