package revision

import (
	"cantus/planner"
	"cantus/schema"
)

// earlier returns the earlier version of a work, under whichever code it had, or nil.
func (c *comparer) earlier(after *schema.Work) *schema.Work {
	if before := c.before.Work(after.Code); before != nil {
		return before
	}
	for _, code := range c.after.FormerCodes(after.Code) {
		if before := c.before.Work(code); before != nil {
			return before
		}
	}
	return nil
}

// hasMoved reports whether the later version has a work under another code.
func (c *comparer) hasMoved(before *schema.Work) bool {
	after := c.after.MovedWork(before.Code)
	return after != nil && c.earlier(after) == before
}

// withPresentCodes returns a work whose references have the codes of the later version.
func (c *comparer) withPresentCodes(w schema.Work) *schema.Work {
	present := func(refs []schema.Ref) (followed []schema.Ref) {
		for _, ref := range refs {
			ref.Code = c.after.PresentCode(ref.Code)
			followed = append(followed, ref)
		}
		return followed
	}
	if from := w.DerivedFrom; from != nil {
		w.DerivedFrom = &schema.Derivation{Type: from.Type, Sources: present(from.Sources), Titles: from.Titles}
	}
	if apart := w.Disambiguation; apart != nil {
		w.Disambiguation = &schema.Disambiguation{Reason: apart.Reason, From: present(apart.From)}
	}
	return &w
}

// compareMoves adds a change for each work whose code has changed, and for each whose
// moved block comes later than its new code. As in a plan, what else has changed in
// the work is a change of its own. To delete a block changes nothing.
func (c *comparer) compareMoves() {
	for _, m := range c.after.Moves {
		after := c.after.Work(m.To)
		if after == nil {
			continue
		}
		before := c.earlier(after)
		from := m.From
		switch was := c.before.MoveTo(m.To); {
		case before != nil && before.Code != after.Code:
			from = before.Code
		case before == nil, was != nil && was.From == m.From:
			continue
		}
		change := workChange(before, after)
		change.Action = planner.Move
		change.Place = m.Place
		change.Differences = []schema.Difference{planner.CodeDifference(from, after.Code)}
		change.Codes = append(change.Codes, from)
		c.add(change)
	}
}
