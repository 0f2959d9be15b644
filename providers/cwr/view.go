package cwr

import (
	"cmp"
	"slices"

	"cantus/internal/format/cwr"
	"cantus/internal/generic/lists"
	"cantus/schema"
)

// View returns what the provider's files say of a work, and nothing else: text as
// CWR spells it, shares as they are rounded, and each default that is written.
func (p *provider) View(w *schema.Work) *schema.Work { return p.newViewer(w).view(p.claims(w)) }

// viewer makes the view of one work.
type viewer struct {
	*provider
	speller
	work *schema.Work
}

func (p *provider) newViewer(w *schema.Work) *viewer {
	return &viewer{provider: p, speller: speller{at: w.At}, work: w}
}

// view replaces the parties in the claims with their views.
func (v *viewer) view(claims schema.Claims) *schema.Work {
	w := v.work
	view := &schema.Work{
		Code:            v.code(cwr.WorkCode, w.Code, "code"),
		Title:           v.text(cwr.Title, w.Title, "title"),
		ISWC:            w.ISWC,
		Duration:        w.Duration,
		Classification:  new(classify(w)),
		Instrumentation: w.Instrumentation,
		Recordings:      v.recordings(),
		Origin:          v.origin(),
		PublicDomain:    v.publicDomain(),
		DerivedFrom:     v.derivation(),
	}
	view.AlternateTitles = v.alternateTitles(view.Title)
	for i, performer := range w.Performers {
		view.Performers = lists.AppendNew(view.Performers, v.name(performer, "performer[%d]", i))
	}
	// Only an origin's record has a place for the use of a cue.
	if view.Origin != nil {
		view.BVLTR = w.BVLTR
	}
	if v.version >= cwr.V22 {
		for i, n := range w.WorkNumbers {
			number := v.code(cwr.ReferenceID, n.Number, "work_number[%d].number", i)
			view.WorkNumbers = lists.AppendNew(view.WorkNumbers, schema.WorkNumber{Society: n.Society, Number: number})
		}
	}
	for i := range claims.Writers {
		v.writer(&claims.Writers[i])
	}
	for _, claim := range publishers(claims) {
		claim.Party = &v.party(claim.Party, false).whole
		claim.Agreement.Number = v.code(cwr.PublisherAgreement, claim.Agreement.Number, "%s.agreement_number", claim.Path)
	}
	view.Writers, view.Publishers = claims.Blocks()
	return view
}

func (v *viewer) writer(claim *schema.Claim) {
	var linked []*schema.Party
	var agreements []schema.WriterAgreement
	for _, publisher := range claim.Publishers {
		reference := &v.party(publisher, false).reference
		linked = append(linked, reference)
		for i, agreement := range claim.Agreements {
			if agreement.Publisher == publisher {
				number := v.code(cwr.LinkAgreement, agreement.Number, "%s.agreement[%d].number", claim.Path, i)
				agreements = append(agreements, schema.WriterAgreement{Publisher: reference, Number: number})
			}
		}
	}
	claim.Party = &v.party(claim.Party, true).whole
	claim.Publishers = linked
	claim.Agreements = agreements
}

// classify fills the fields that CWR requires with its own codes for "unclassified"
// and "unspecified", which claim nothing that the catalogue does not.
func classify(w *schema.Work) schema.Classification {
	declared := w.Classification.OrZero()
	c := schema.Classification{
		Language:             declared.Language,
		DistributionCategory: cmp.Or(declared.DistributionCategory, "UNC"),
		WorkType:             declared.WorkType,
		TextMusic:            declared.TextMusic,
		CompositeType:        declared.CompositeType,
		ComponentCount:       declared.ComponentCount,
		ExcerptType:          declared.ExcerptType,
		GrandRights:          declared.GrandRights,
	}
	if w.IsModified() {
		c.MusicArrangement = cmp.Or(declared.MusicArrangement, "UNS")
		c.LyricAdaptation = cmp.Or(declared.LyricAdaptation, "UNS")
	}
	from := cmp.Or(w.DerivedFrom, &schema.Derivation{})
	if from.Type == excerpt {
		c.ExcerptType = cmp.Or(c.ExcerptType, "UEX")
	}
	if from.Type == composite {
		c.ComponentCount = cmp.Or(c.ComponentCount, len(from.Sources)+len(from.Titles))
	}
	if from.Type == composite || c.ComponentCount > 0 {
		c.CompositeType = cmp.Or(c.CompositeType, "UCO")
	}
	return c
}

// titleTypes are those that an ALT record takes in a file of ASCII. It has no OT, and
// OL and AL are for titles that keep their national characters.
var titleTypes = []string{"AT", "TE", "FT", "IT", "TT", "PT", "RT", "ET"}

func (v *viewer) alternateTitles(title string) (titles []schema.AlternateTitle) {
	for i, declared := range v.work.AlternateTitles {
		alternate := schema.AlternateTitle{Title: v.text(cwr.AlternateTitle, declared.Title, "alternate_title[%d].title", i), Type: "AT"}
		if slices.Contains(titleTypes, declared.Type) {
			alternate.Type = declared.Type
		}
		if alternate.Title != title {
			titles = lists.AppendNew(titles, alternate)
		}
	}
	return titles
}

// name spells a person's name, for which every record has the same room.
func (v *viewer) name(n schema.Name, path string, index int) schema.Name {
	return schema.Name{
		First: v.text(cwr.PerformerFirstName, n.First, path+".first_name", index),
		Last:  v.text(cwr.PerformerLastName, n.Last, path+".last_name", index),
	}
}

// recordings also has a recording for each ISRC that is declared without one.
func (v *viewer) recordings() (recordings []schema.Recording) {
	for i, declared := range v.work.Recordings {
		r := schema.Recording{
			ISRC:          declared.ISRC,
			Album:         v.text(cwr.RecordingAlbum, declared.Album, "recording[%d].album", i),
			RecordLabel:   v.text(cwr.RecordingLabel, declared.RecordLabel, "recording[%d].label", i),
			CatalogNumber: v.text(cwr.RecordingCatalogueNumber, declared.CatalogNumber, "recording[%d].catalog_number", i),
			EAN:           declared.EAN,
			ReleaseDate:   declared.ReleaseDate,
			Duration:      declared.Duration,
		}
		if v.version >= cwr.V22 {
			r.Title = v.text(cwr.RecordingTitle, declared.Title, "recording[%d].title", i)
			r.Artist = v.text(cwr.RecordingArtist, declared.Artist, "recording[%d].artist", i)
		}
		if r != (schema.Recording{}) {
			recordings = lists.AppendNew(recordings, r)
		}
	}
	for _, isrc := range v.work.ISRCs {
		if !slices.ContainsFunc(recordings, func(r schema.Recording) bool { return r.ISRC == isrc }) {
			recordings = append(recordings, schema.Recording{ISRC: isrc})
		}
	}
	return recordings
}

func (v *viewer) origin() *schema.Origin {
	o := v.work.Origin
	if o == nil || *o == (schema.Origin{}) {
		return nil
	}
	return &schema.Origin{
		Purpose:         o.Purpose,
		ProductionTitle: v.text(cwr.ProductionTitle, o.ProductionTitle, "origin.production_title"),
		Library:         v.text(cwr.Library, o.Library, "origin.library"),
		CDIdentifier:    v.text(cwr.CDIdentifier, o.CDIdentifier, "origin.cd_identifier"),
		Cut:             v.text(cwr.Cut, o.Cut, "origin.cut"),
	}
}
