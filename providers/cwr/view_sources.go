package cwr

import (
	"cantus/internal/format/cwr"
	"cantus/schema"
)

// The types of a [schema.Derivation].
const (
	modifiedVersion = "ModifiedVersion"
	excerpt         = "Excerpt"
	composite       = "Composite"
)

// maxOriginalWriters is how many writers a VER record has room for.
const maxOriginalWriters = 2

func (v *viewer) publicDomain() *schema.PublicDomain {
	declared := v.work.PublicDomain
	if declared == nil {
		return nil
	}
	view := &schema.PublicDomain{OriginalTitle: v.text(cwr.OriginalTitle, declared.OriginalTitle, "public_domain.original_title")}
	for i, writer := range declared.Writers[:min(len(declared.Writers), maxOriginalWriters)] {
		view.Writers = append(view.Writers, v.name(writer, "public_domain.writer[%d]", i))
	}
	return view
}

// derivation returns the one work that a VER or EWT record names: its title, and
// its ISWC if that is declared. Both records are optional and need a title, so a
// source that is known only by its ISWC is left out.
func (v *viewer) derivation() *schema.Derivation {
	from := v.work.DerivedFrom
	if from == nil || from.Type == composite || from.Type == modifiedVersion && v.work.PublicDomain != nil {
		return nil
	}
	for _, ref := range from.Sources {
		if ref.Code == "" || v.host.Work == nil {
			continue
		}
		if source := v.host.Work(ref.Code); source != nil {
			view := &schema.Derivation{Type: from.Type, Titles: []string{v.text(cwr.OriginalTitle, source.Title, "derived_from.sources")}}
			if source.ISWC != "" {
				view.Sources = []schema.Ref{{ISWC: source.ISWC}}
			}
			return view
		}
	}
	if len(from.Titles) == 0 {
		return nil
	}
	return &schema.Derivation{Type: from.Type, Titles: []string{v.text(cwr.OriginalTitle, from.Titles[0], "derived_from.titles")}}
}
