package planner

import (
	"strings"

	"cantus/schema"
)

// Reviewer is an inbox that looks over all that a plan would send it. Unlike
// [Provider.Check], it sees the works together, and what was last sent of each.
type Reviewer interface {
	Inbox
	// Review returns a note for each work, which may be empty. An error among
	// the problems stops the plan.
	Review([]Outgoing) (notes []string, problems []schema.Problem)
}

// Outgoing is a work that a plan would send.
type Outgoing struct {
	Declared *schema.Work
	// Sent is the view that was last sent, or nil, and Differences lead from it to the next.
	Sent        *schema.Work
	Differences []schema.Difference
}

// review lets a [Reviewer] add its notes to the changes, and its problems to the plan.
func (d *draft) review(a *account, changes []*Change) {
	reviewer, ok := a.inbox.(Reviewer)
	if !ok {
		return
	}
	var sending []*Change
	var outgoing []Outgoing
	for _, c := range changes {
		if w := d.Catalog.Work(c.Code); c.Sends && w != nil {
			sending = append(sending, c)
			outgoing = append(outgoing, Outgoing{Declared: w, Sent: c.before, Differences: c.Differences})
		}
	}
	notes, problems := reviewer.Review(outgoing)
	for i, note := range notes {
		sending[i].Note = strings.TrimSpace(sending[i].Note + " " + note)
	}
	d.problems = append(d.problems, problems...)
}
