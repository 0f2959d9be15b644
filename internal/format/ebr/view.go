package ebr

import (
	"slices"
	"sync"

	"cantus/schema"
)

// View returns the part of a work that the workbook carries, as it is sent.
// Lists that are too long for the workbook stay whole: [Row] refuses them.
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
		Performers: project(w.Performers, nameView),
		Writers:    project(w.Writers, v.writer),
		Publishers: project(w.Publishers, v.publisher),
	}
	if w.SOCANTitle != "" {
		view.Title = upper(w.SOCANTitle)
	}
	if len(w.ISRCs) > 0 {
		view.ISRCs = w.ISRCs[:1:1]
	}
	for _, alternate := range w.AlternateTitles {
		if title := (schema.AlternateTitle{Title: upper(alternate.Title)}); !slices.Contains(view.AlternateTitles, title) {
			view.AlternateTitles = append(view.AlternateTitles, title)
		}
	}
	if o := w.Origin; o != nil && *o != (schema.Origin{}) {
		view.Origin = &schema.Origin{
			Purpose:         o.Purpose,
			ProductionTitle: upper(o.ProductionTitle),
			Library:         upper(o.Library),
			CDIdentifier:    upper(o.CDIdentifier),
			Cut:             upper(o.Cut),
		}
	}
	if pd := w.PublicDomain; pd != nil {
		view.PublicDomain = &schema.PublicDomain{OriginalTitle: upper(pd.OriginalTitle), Writers: project(pd.Writers, nameView)}
	}
	return view
}

func (v *Viewer) writer(w schema.Writer) schema.Writer {
	w.Party = &v.party(w.Party).whole
	w.Publishers = project(w.Publishers, func(p *schema.Party) *schema.Party { return &v.party(p).reference })
	return w
}

func (v *Viewer) publisher(p schema.Publisher) schema.Publisher {
	p.Party = &v.party(p.Party).whole
	p.SubPublishers = project(p.SubPublishers, func(sub schema.SubPublisher) schema.SubPublisher {
		sub.Party = &v.party(sub.Party).whole
		return sub
	})
	return p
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

func project[T any](list []T, view func(T) T) []T {
	if len(list) == 0 {
		return nil
	}
	views := make([]T, len(list))
	for i, item := range list {
		views[i] = view(item)
	}
	return views
}
