package importer

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

// merge returns a declared work as an item updates it. What the item's format
// cannot carry stays, and so does what it leaves empty.
func (im *importer) merge(it *item, current, from *schema.Work) *schema.Work {
	w, carries := *current, it.Carries
	title := func(declared, read string) bool { return respells(declared, read, carries.TitleWidth) }
	switch {
	case from.Title == "" || title(w.Title, from.Title) || w.SOCANTitle != "" && title(w.SOCANTitle, from.Title):
	case carries.SOCANTitle && w.SOCANTitle != "":
		w.SOCANTitle = from.Title
	default:
		w.Title = from.Title
	}
	w.SOCANTitle = text(w.SOCANTitle, from.SOCANTitle)
	w.Duration = cmp.Or(from.Duration, w.Duration)
	if from.ISWC != "" && from.ISWC != w.ISWC && (im.AssignedISWC == nil || im.AssignedISWC(current) != from.ISWC) {
		if w.ISWC != "" {
			it.warn("the ISWC changes from %s to %s", w.ISWC, from.ISWC)
		}
		w.ISWC = from.ISWC
	}
	w.ISRCs = mergeList(w.ISRCs, from.ISRCs, carries.ISRCs, func(declared, read string) bool { return declared == read })
	w.AlternateTitles = mergeList(w.AlternateTitles, from.AlternateTitles, carries.AlternateTitles, func(declared, read schema.AlternateTitle) bool {
		return title(declared.Title, read.Title) && (read.Type == "" || read.Type == declared.Type)
	})
	w.Performers = mergeList(w.Performers, from.Performers, carries.Performers, sameName)
	mergeProvenance(&w, from)
	mergeShares(it, &w, from)
	return &w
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

func text(declared, read string) string {
	if read == "" || respells(declared, read, 0) {
		return declared
	}
	return read
}

func sameName(declared, read schema.Name) bool { return respells(declared.String(), read.String(), 0) }

// mergeList replaces a list if the format had room for it all, and otherwise
// adds to it. What is in both keeps its declared form.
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

func mergeProvenance(w, from *schema.Work) {
	if read := from.Origin; read != nil {
		o := *cmp.Or(w.Origin, &schema.Origin{})
		o.Purpose = cmp.Or(read.Purpose, o.Purpose)
		o.ProductionTitle = text(o.ProductionTitle, read.ProductionTitle)
		o.Library = text(o.Library, read.Library)
		o.CDIdentifier = text(o.CDIdentifier, read.CDIdentifier)
		if strings.TrimLeft(o.Cut, "0") != read.Cut {
			o.Cut = text(o.Cut, read.Cut)
		}
		w.Origin = &o
	}
	if read := from.PublicDomain; read != nil {
		pd := *cmp.Or(w.PublicDomain, &schema.PublicDomain{})
		pd.OriginalTitle = text(pd.OriginalTitle, read.OriginalTitle)
		pd.Writers = mergeList(pd.Writers, read.Writers, ebr.MaxPublicDomainWriters, sameName)
		w.PublicDomain = &pd
	}
	// Declared relations may refer to the catalogue's works, which no file can.
	w.DerivedFrom, w.Disambiguation = cmp.Or(w.DerivedFrom, from.DerivedFrom), cmp.Or(w.Disambiguation, from.Disambiguation)
	w.BVLTR = cmp.Or(from.BVLTR, w.BVLTR)
	if len(from.Instrumentation) > 0 {
		w.Instrumentation = from.Instrumentation
	}
}

// mergeShares replaces the shares, unless the item knows less of them than the
// catalogue does.
func mergeShares(it *item, w, from *schema.Work) {
	carries := it.Carries
	if len(from.Writers) == 0 {
		return
	}
	keepUnknowns(w, from)
	unseen := !carries.Publishers && slices.ContainsFunc(w.Publishers, func(p schema.Publisher) bool { return publisherOf(from, p.Party) == nil })
	switch {
	case !carries.Shares && !sameWriters(w, from):
		it.warn("the writers are not those of %s, and are left as they are, because there are no shares to go with them", w.Address())
	case carries.Shares && unseen:
		it.warn("%s has publishers that the file has no place for, so its writers and shares are left as they are", w.Address())
	}
	if !carries.Shares || unseen {
		return
	}
	for i := range from.Publishers {
		p := &from.Publishers[i]
		declared := publisherOf(w, p.Party)
		if declared == nil {
			continue
		}
		p.Controlled = p.Controlled || declared.Controlled && !carries.Control
		for _, sub := range declared.SubPublishers {
			if carries.SubPublishers != nil && carries.SubPublishers(sub.Territory) {
				continue
			}
			if p.SubPublishers = append(p.SubPublishers, sub); p.Share != declared.Share {
				it.warn("the share of %s changes, and the file does not have its sub-publisher %s, whose share stays at %s", p.Party, sub.Party, sub.Share)
			}
		}
	}
	for i := range from.Writers {
		keepWriter(it, w, from, i)
	}
	w.Writers, w.Publishers = from.Writers, from.Publishers
}

// keepWriter gives a writer the declared role and publishers, if the file has
// no columns for them.
func keepWriter(it *item, w, from *schema.Work, i int) {
	writer := &from.Writers[i]
	at := slices.IndexFunc(w.Writers, func(o schema.Writer) bool { return o.Party == writer.Party && o.Role == writer.Role })
	if at < 0 {
		at = slices.IndexFunc(w.Writers, func(o schema.Writer) bool { return o.Party == writer.Party })
	}
	if at < 0 {
		return
	}
	if !it.Carries.Roles {
		writer.Role = w.Writers[at].Role
	}
	if !it.Carries.Links && len(writer.Publishers) == 0 {
		writer.Publishers = slices.DeleteFunc(slices.Clone(w.Writers[at].Publishers), func(p *schema.Party) bool {
			publisher := publisherOf(from, p)
			return publisher == nil || !publisher.Controlled
		})
	}
}

// keepUnknowns has the item's unknown parties be those that the work declares,
// since no file tells one from another.
func keepUnknowns(w, from *schema.Work) {
	declared := make(map[bool][]*schema.Party)
	for _, m := range mentionsOf(w) {
		if m.Unknown {
			declared[m.writer] = append(declared[m.writer], m.Party)
		}
	}
	keep := func(p **schema.Party, writer bool) {
		if (*p).Unknown && len(declared[writer]) > 0 {
			*p, declared[writer] = declared[writer][0], declared[writer][1:]
		}
	}
	for i := range from.Writers {
		keep(&from.Writers[i].Party, true)
	}
	for i := range from.Publishers {
		keep(&from.Publishers[i].Party, false)
	}
}

func publisherOf(w *schema.Work, party *schema.Party) *schema.Publisher {
	if i := slices.IndexFunc(w.Publishers, func(p schema.Publisher) bool { return p.Party == party }); i >= 0 {
		return &w.Publishers[i]
	}
	return nil
}

func sameWriters(a, b *schema.Work) bool {
	within := func(a, b *schema.Work) bool {
		return !slices.ContainsFunc(a.Writers, func(x schema.Writer) bool {
			return !slices.ContainsFunc(b.Writers, func(y schema.Writer) bool { return x.Party == y.Party })
		})
	}
	return within(a, b) && within(b, a)
}
