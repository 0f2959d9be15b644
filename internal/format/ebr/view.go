package ebr

import (
	"cmp"
	"slices"
	"sync"

	"cantus/schema"
)

// View returns the part of a work that the workbook carries, as it is sent.
// Lists that are too long for the workbook stay whole: [Layout.Write] refuses them.
//
// A view names each field that it takes and copies no struct whole, because
// a change to any field of a view sends the work again.
func View(w *schema.Work) *schema.Work { return new(Viewer).View(w) }

// Viewer makes views that share their parties, which saves a large catalogue
// most of the work. The zero Viewer is ready, and safe for concurrent use.
type Viewer struct {
	mu      sync.RWMutex
	parties map[*schema.Party]*partyView
}

// partyView is a party in its own columns, and as a writer's column refers to it.
type partyView struct{ whole, reference schema.Party }

// View is as the function [View]. The parties of the result must not be modified.
func (v *Viewer) View(w *schema.Work) *schema.Work {
	view := &schema.Work{
		Code:       upper(w.Code),
		Title:      upper(w.Title),
		ISWC:       w.ISWC,
		Duration:   w.Duration,
		Performers: viewEach(w.Performers, nameView),
		Writers:    viewEach(w.Writers, v.writer),
		Publishers: viewEach(w.Publishers, v.publisher),
	}
	if w.SOCANTitle != "" {
		view.Title = upper(w.SOCANTitle)
	}
	if isrcs := w.AllISRCs(); len(isrcs) > 0 {
		view.ISRCs = isrcs[:1:1]
	}
	for _, alternate := range w.AlternateTitles {
		if title := (schema.AlternateTitle{Title: upper(alternate.Title)}); !slices.Contains(view.AlternateTitles, title) {
			view.AlternateTitles = append(view.AlternateTitles, title)
		}
	}
	if o := w.Origin; o != nil && cmp.Or(o.Purpose, o.ProductionTitle, o.Library, o.CDIdentifier, o.Cut) != "" {
		view.Origin = &schema.Origin{
			Purpose:         o.Purpose,
			ProductionTitle: upper(o.ProductionTitle),
			Library:         upper(o.Library),
			CDIdentifier:    upper(o.CDIdentifier),
			Cut:             upper(o.Cut),
		}
	}
	if pd := w.PublicDomain; pd != nil {
		view.PublicDomain = &schema.PublicDomain{OriginalTitle: upper(pd.OriginalTitle), Writers: viewEach(pd.Writers, nameView)}
	}
	return view
}

func (v *Viewer) writer(w schema.Writer) schema.Writer {
	return schema.Writer{
		Party:      &v.party(w.Party).whole,
		Role:       w.Role,
		Share:      w.Share,
		Publishers: viewEach(w.Publishers, func(p *schema.Party) *schema.Party { return &v.party(p).reference }),
	}
}

func (v *Viewer) publisher(p schema.Publisher) schema.Publisher {
	return schema.Publisher{
		Party:         &v.party(p.Party).whole,
		Share:         p.Share,
		Controlled:    p.Controlled,
		SubPublishers: viewEach(SubPublishers(p), v.subPublisher),
	}
}

func (v *Viewer) subPublisher(s schema.SubPublisher) schema.SubPublisher {
	return schema.SubPublisher{Party: &v.party(s.Party).whole, Role: s.Role, Territory: s.Territory, Share: s.Share}
}

func (v *Viewer) party(p *schema.Party) *partyView {
	v.mu.RLock()
	view := v.parties[p]
	v.mu.RUnlock()
	if view != nil {
		return view
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.parties == nil {
		v.parties = make(map[*schema.Party]*partyView)
	}
	if v.parties[p] == nil {
		v.parties[p] = newPartyView(p)
	}
	return v.parties[p]
}

func newPartyView(p *schema.Party) *partyView {
	knownAs := p.String()
	view := &partyView{
		whole: schema.Party{
			KnownAs:   knownAs,
			Name:      upper(p.Name),
			FirstName: upper(p.FirstName),
			LastName:  upper(p.LastName),
			IPI:       p.IPI,
			Society:   p.Society,
			Code:      upper(p.Code),
			Unknown:   p.Unknown,
		},
		reference: schema.Party{KnownAs: knownAs, IPI: p.IPI},
	}
	if p.IPI == "" {
		view.reference.Code = view.whole.Code
	}
	return view
}

func nameView(n schema.Name) schema.Name {
	return schema.Name{First: upper(n.First), Last: upper(n.Last)}
}

func upper(text string) string {
	s, _ := ASCII(text)
	return s
}

// viewEach returns the view of each item of a list, and nil for an empty list.
func viewEach[T any](list []T, view func(T) T) []T {
	if len(list) == 0 {
		return nil
	}
	views := make([]T, len(list))
	for i, item := range list {
		views[i] = view(item)
	}
	return views
}
