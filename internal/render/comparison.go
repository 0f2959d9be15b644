package render

import (
	"cmp"
	"io"

	"cantus/planner"
	"cantus/schema"
)

// Comparison is what changes in a catalogue between two revisions.
type Comparison struct {
	// Base and Head name the revisions. An empty Head is the working tree.
	Base, Head string
	// Changes have a Provider only where they concern just that one.
	Changes  []*planner.Change
	Warnings []schema.Problem
}

func (c *Comparison) span() string {
	return "from " + c.Base + " to " + cmp.Or(c.Head, "the working tree")
}

func (c *Comparison) unchanged() string {
	return "The catalogue means the same " + c.span() + "."
}

// DiffText writes a comparison for a terminal, without its warnings.
func DiffText(w io.Writer, c *Comparison, style Style) error {
	p := newPrinter(w, style)
	if len(c.Changes) == 0 {
		p.line(p.Bold("No changes."), " ", Clean(c.unchanged()))
		return p.Flush()
	}
	p.changes("Changes "+c.span(), c.Changes, func(change *planner.Change) bool { return change.Provider == "" })
	done := map[string]bool{"": true}
	for _, first := range c.Changes {
		if provider := first.Provider; !done[provider] {
			done[provider] = true
			p.changes("Changes for provider "+provider+" "+c.span(), c.Changes, func(change *planner.Change) bool { return change.Provider == provider })
		}
	}
	p.review(newReview(c.Changes, nil))
	p.line(p.Bold("Diff:"), " ", tally(c.Changes), ".")
	return p.Flush()
}

// DiffMarkdown writes a comparison for a pull request.
func DiffMarkdown(w io.Writer, c *Comparison) error {
	summary, closing := "No changes.", c.unchanged()
	if len(c.Changes) > 0 {
		summary = "Catalogue changes: " + tally(c.Changes) + "."
		closing = "This compares the catalogue " + c.span() + ", and asks no registry. `cantus plan` shows what would be sent."
	}
	page := newPage(summary, "", "cantus diff")
	page.closeWith(closing)
	page.review(newReview(c.Changes, nil), c.Warnings)
	return page.writeTo(w)
}
