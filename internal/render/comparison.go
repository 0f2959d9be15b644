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
	r := newReview(c.Changes, nil)
	r.folds = style.foldsChanges(c.Changes)
	p.changes(r, "Changes "+c.span(), "")
	for _, group := range byProvider(c.Changes) {
		if provider := group[0].Provider; provider != "" {
			p.changes(r, "Changes for provider "+provider+" "+c.span(), provider)
		}
	}
	p.review(r)
	p.line(p.Bold("Diff:"), " ", tally(c.Changes), ".")
	p.foldNotice(r.folds)
	return p.Flush()
}

// DiffMarkdown writes a comparison for a pull request.
func DiffMarkdown(w io.Writer, c *Comparison, detail Detail) error {
	summary, closing := "No changes.", c.unchanged()
	if len(c.Changes) > 0 {
		summary = "Catalogue changes: " + tally(c.Changes) + "."
		closing = "This compares the catalogue " + c.span() + ", and asks no registry. `cantus plan` shows what would be sent."
	}
	page := newPage(summary, "", "cantus diff")
	page.closeWith(closing)
	page.review(newReview(c.Changes, nil), detail, c.Warnings)
	return page.writeTo(w)
}
