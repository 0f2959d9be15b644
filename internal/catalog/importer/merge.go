package importer

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/format/ebr"
	"cantus/schema"
)

// merge returns the declared work, current, updated with the work that was read
// read a file. Whatever the file's format cannot carry stays as it is declared,
// and so does whatever the file leaves empty.
func (im *importer) merge(input *inputWork, current, read *schema.Work) *schema.Work {
	w := *current
	carries := input.Carries
	mergeTitles(&w, read, carries)
	w.Duration = cmp.Or(read.Duration, w.Duration)
	if read.ISWC != "" && read.ISWC != w.ISWC && (im.AssignedISWC == nil || im.AssignedISWC(current) != read.ISWC) {
		if w.ISWC != "" {
			input.warn("the ISWC changes from %s to %s", w.ISWC, read.ISWC)
		}
		w.ISWC = read.ISWC
	}
	w.ISRCs = mergeList(w.ISRCs, read.ISRCs, carries.ISRCs, func(declared, read string) bool { return declared == read })
	w.Performers = mergeList(w.Performers, read.Performers, carries.Performers, sameName)
	w.BVLTR = cmp.Or(read.BVLTR, w.BVLTR)
	if len(read.Instrumentation) > 0 {
		w.Instrumentation = read.Instrumentation
	}
	mergeProvenance(&w, read)
	mergeDetails(&w, read, carries)
	mergeShares(input, &w, read)
	return &w
}

func mergeTitles(w, read *schema.Work, carries *source.Carries) {
	sameTitle := func(declared, read string) bool { return respells(declared, read, carries.TitleWidth) }
	switch {
	case read.Title == "" || sameTitle(w.Title, read.Title) || w.SOCANTitle != "" && sameTitle(w.SOCANTitle, read.Title):
		// The file has no new title.
	case carries.SOCANTitle && w.SOCANTitle != "":
		w.SOCANTitle = read.Title
	default:
		w.Title = read.Title
	}
	w.SOCANTitle = mergeText(w.SOCANTitle, read.SOCANTitle)
	w.AlternateTitles = mergeList(w.AlternateTitles, read.AlternateTitles, carries.AlternateTitles, func(declared, read schema.AlternateTitle) bool {
		return sameTitle(declared.Title, read.Title) && (read.Type == "" || read.Type == declared.Type)
	})
}

// respells reports whether read is what a format makes of the declared text:
// that text, its capitals, its ASCII form, or one of them cut at width.
func respells(declared, read string, width int) bool {
	ascii, _ := ebr.ASCII(declared)
	return slices.ContainsFunc([]string{declared, strings.ToUpper(declared), ascii}, func(form string) bool {
		if width > 0 && utf8.RuneCountInString(form) > width {
			form = string([]rune(form)[:width])
		}
		return strings.TrimSpace(strings.ReplaceAll(form, "\u00a0", " ")) == read
	})
}

// mergeText returns the text that was read, unless it is empty or only respells
// the declared one.
func mergeText(declared, read string) string {
	if read == "" || respells(declared, read, 0) {
		return declared
	}
	return read
}

func sameName(declared, read schema.Name) bool { return respells(declared.String(), read.String(), 0) }

// mergeList replaces the declared list if the file has room for all of it, and
// otherwise adds to it. An entry that is in both keeps its declared spelling.
func mergeList[T any](declared, read []T, room int, same func(declared, read T) bool) (merged []T) {
	for _, d := range declared {
		if len(read) == 0 || len(declared) > room || slices.ContainsFunc(read, func(r T) bool { return same(d, r) }) {
			merged = append(merged, d)
		}
	}
	for _, r := range read {
		if !slices.ContainsFunc(declared, func(d T) bool { return same(d, r) }) {
			merged = append(merged, r)
		}
	}
	return merged
}

func mergeProvenance(w, read *schema.Work) {
	if read.Origin != nil {
		w.Origin = mergeOrigin(*cmp.Or(w.Origin, &schema.Origin{}), read.Origin)
	}
	if read.PublicDomain != nil {
		pd := *cmp.Or(w.PublicDomain, &schema.PublicDomain{})
		pd.OriginalTitle = mergeText(pd.OriginalTitle, read.PublicDomain.OriginalTitle)
		pd.Writers = mergeList(pd.Writers, read.PublicDomain.Writers, ebr.MaxPublicDomainWriters, sameName)
		w.PublicDomain = &pd
	}
	// A declared relation stays whole, because it may refer to the catalogue's
	// own works, which no file can do.
	w.DerivedFrom = cmp.Or(w.DerivedFrom, read.DerivedFrom)
	w.Disambiguation = cmp.Or(w.Disambiguation, read.Disambiguation)
}

func mergeOrigin(o schema.Origin, read *schema.Origin) *schema.Origin {
	o.Purpose = cmp.Or(read.Purpose, o.Purpose)
	o.ProductionTitle = mergeText(o.ProductionTitle, read.ProductionTitle)
	o.Library = mergeText(o.Library, read.Library)
	o.CDIdentifier = mergeText(o.CDIdentifier, read.CDIdentifier)
	// A cut that has only lost its leading zeros has not changed.
	if strings.TrimLeft(o.Cut, "0") != read.Cut {
		o.Cut = mergeText(o.Cut, read.Cut)
	}
	return &o
}
