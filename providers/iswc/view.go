package iswc

import (
	"slices"

	"cantus/schema"
)

// View implements [planner.Provider]. The database takes no shares, and knows
// a party by its IPI name number alone.
func (p *Provider) View(w *schema.Work) *schema.Work {
	view := &schema.Work{
		Code: w.Code, Title: w.Title, ISWC: w.ISWC, ISRCs: distinct(w.ISRCs), Category: w.Category, BVLTR: w.BVLTR,
		Instrumentation: distinct(w.Instrumentation), AlternateTitles: distinct(w.AlternateTitles), Performers: distinct(w.Performers),
		DerivedFrom: w.DerivedFrom, Disambiguation: w.Disambiguation,
		Writers: make([]schema.Writer, len(w.Writers)),
	}
	for i, writer := range w.Writers {
		view.Writers[i] = schema.Writer{Party: p.party(writer.Party), Role: writer.Role}
	}
	list := func(party *schema.Party, role string) {
		if party.IPI != "" && !slices.ContainsFunc(view.Publishers, func(o schema.Publisher) bool { return o.Party.IPI == party.IPI }) {
			view.Publishers = append(view.Publishers, schema.Publisher{Party: p.party(party), Role: role})
		}
	}
	for _, publisher := range w.Publishers {
		list(publisher.Party, "")
	}
	// Administrators count towards eligibility; sub-publishers are ignored (IV/22).
	for _, publisher := range w.Publishers {
		for _, sub := range publisher.SubPublishers {
			if sub.Role == "AM" {
				list(sub.Party, sub.Role)
			}
		}
	}
	return view
}

func (p *Provider) party(declared *schema.Party) *schema.Party {
	view, ok := p.parties.Load(declared)
	if !ok {
		view, _ = p.parties.LoadOrStore(declared, &schema.Party{KnownAs: declared.String(), IPI: declared.IPI, Group: declared.Group})
	}
	return view.(*schema.Party)
}

// distinct returns the items without repeats, in order.
func distinct[T comparable](items []T) (kept []T) {
	for _, item := range items {
		if !slices.Contains(kept, item) {
			kept = append(kept, item)
		}
	}
	return kept
}
