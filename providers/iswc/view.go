package iswc

import (
	"slices"

	"cantus/internal/generic/lists"
	"cantus/schema"
)

// View implements [planner.Provider]. The database takes no shares, and knows
// a party by its IPI name number alone.
//
// A view names each field that it takes and copies no struct whole, because
// a change to any field of a view sends the work again.
func (p *Provider) View(w *schema.Work) *schema.Work {
	view := &schema.Work{
		Code:            w.Code,
		Title:           w.Title,
		ISWC:            w.ISWC,
		ISRCs:           lists.Distinct(w.AllISRCs()),
		Category:        w.Category,
		BVLTR:           w.BVLTR,
		Instrumentation: lists.Distinct(w.Instrumentation),
		Writers:         make([]schema.Writer, len(w.Writers)),
	}
	for _, alternate := range w.AlternateTitles {
		view.AlternateTitles = lists.AppendNew(view.AlternateTitles, schema.AlternateTitle{Title: alternate.Title, Type: alternate.Type})
	}
	for _, performer := range w.Performers {
		view.Performers = lists.AppendNew(view.Performers, schema.Name{First: performer.First, Last: performer.Last})
	}
	if d := w.DerivedFrom; d != nil {
		view.DerivedFrom = &schema.Derivation{Type: d.Type, Sources: refViews(d.Sources), Titles: d.Titles}
	}
	if d := w.Disambiguation; d != nil {
		view.Disambiguation = &schema.Disambiguation{Reason: d.Reason, From: refViews(d.From)}
	}
	for i, writer := range w.Writers {
		view.Writers[i] = schema.Writer{Party: p.party(writer.Party), Role: writer.Role}
	}
	addPublisher := func(party *schema.Party, role string) {
		if party.IPI != "" && !slices.ContainsFunc(view.Publishers, func(o schema.Publisher) bool { return o.Party.IPI == party.IPI }) {
			view.Publishers = append(view.Publishers, schema.Publisher{Party: p.party(party), Role: role})
		}
	}
	for _, publisher := range w.Publishers {
		addPublisher(publisher.Party, "")
	}
	// Administrators count towards eligibility; sub-publishers are ignored (IV/22).
	for _, publisher := range w.Publishers {
		for _, sub := range publisher.SubPublishers {
			if sub.Role == "AM" {
				addPublisher(sub.Party, sub.Role)
			}
		}
		if publisher.Rights != nil && publisher.Rights.Deal != nil {
			for _, member := range publisher.Rights.Deal.SubPublishers {
				if member.Role == "AM" {
					addPublisher(member.Party, member.Role)
				}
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

func refViews(refs []schema.Ref) (views []schema.Ref) {
	for _, ref := range refs {
		views = append(views, schema.Ref{Label: ref.Label, Code: ref.Code, ISWC: ref.ISWC})
	}
	return views
}
