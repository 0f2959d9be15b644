package source

import (
	"cmp"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

type writerEntry struct {
	party *schema.Party
	role  string
	share amount
	// controlled is Y, N, or empty if the sheet does not say.
	controlled string
	links      []link
	// beside is the publisher on the same row, where each writer has a row.
	beside *schema.Party
}

// link is a cell that names a writer's publisher.
type link struct{ text, cell string }

type publisherEntry struct {
	party      *schema.Party
	share      amount
	controlled string
	subs       []subEntry
}

type subEntry struct {
	schema.SubPublisher
	share amount
}

func about(subjects ...string) func(ebr.Field) bool {
	return func(field ebr.Field) bool {
		for _, subject := range subjects {
			if strings.HasPrefix(string(field), subject) {
				return true
			}
		}
		return false
	}
}

func (r *row) parties() {
	writers, publishers := len(r.writers), len(r.publishers)
	if max(writers, publishers) > maxList {
		r.fail("the work has more parties than the limit of %d", maxList)
		return
	}
	r.each(false, about("publisher", "sub_publisher"), r.publisher)
	var beside *schema.Party
	if r.table.rowPerWriter() && len(r.publishers) == publishers+1 {
		beside = r.publishers[publishers].party
	}
	r.each(false, about("writer"), func() { r.writer(beside) })
}

// party returns nil for a group of cells that a template filled in, with an
// answer or a zero, for nobody.
func (r *row) party(p schema.Party, share amount, what string, ipiField, shareField ebr.Field) *schema.Party {
	if p.FullName() == "" && isUnknown(p) && share.value == 0 && (what != "writer" || r.cell(ebr.WriterRole).Text == "" || !share.given) {
		return nil
	}
	if own := r.table.options.Publisher; what != "writer" && isOwn(&p, own) {
		p.IPI, p.Code, p.Society = cmp.Or(p.IPI, own.IPI), cmp.Or(p.Code, own.Code), cmp.Or(p.Society, own.Society)
		p.Name = cmp.Or(p.Name, own.Name)
	}
	if p.FullName() == "" && isUnknown(p) {
		r.note("A " + what + " without a name is imported as unknown.")
	}
	if isUnknown(p) {
		p = schema.Party{Unknown: true}
	}
	if !share.given && r.table.has(ebr.WriterShare) {
		if r.table.has(shareField) {
			r.fail("%s %s has no share; write 0 if that is meant", what, &p)
		} else {
			r.fail("no column holds the share of %s %s; name one with --map 'HEADING=%s'", what, &p, shareField)
		}
	}
	party := r.table.file.party(p)
	if cell := r.cell(ipiField); p.IPI != "" && cell.Text != "" {
		r.ipiCells = append(r.ipiCells, ipiCell{party, r.name(cell)})
	}
	return party
}

func (r *row) writer(beside *schema.Party) {
	role := value(r, ebr.WriterRole, writerRoles.parse)
	p := schema.Party{
		FirstName: r.text(ebr.WriterFirstName),
		LastName:  r.text(ebr.WriterLastName),
		IPI:       value(r, ebr.WriterIPI, parseIPI),
		Society:   value(r, ebr.WriterSociety, r.table.file.society),
		Code:      r.code(ebr.WriterCode),
	}
	share, controlled := value(r, ebr.WriterShare, parseAmount), value(r, writerControlled, answers.parse)
	switch whole := r.text(writerName); {
	case role == publisherRole:
		p.Name, p.FirstName, p.LastName = cmp.Or(whole, p.FullName()), "", ""
		if party := r.party(p, share, "publisher", ebr.WriterIPI, ebr.WriterShare); party != nil {
			r.publishers = append(r.publishers, publisherEntry{party: party, share: share, controlled: controlled})
		}
		return
	case whole != "":
		name := value(r, writerName, splitName)
		p.FirstName, p.LastName = name.First, name.Last
		r.note("Writers' names are in one column, and were divided into first and last names. Check the party blocks.")
	case p.FirstName != "" && p.LastName == "":
		r.fail("%s has a first name, and there is no last name", r.describe(r.cell(ebr.WriterFirstName)))
	}
	w := writerEntry{party: r.party(p, share, "writer", ebr.WriterIPI, ebr.WriterShare), role: role, share: share, controlled: controlled, beside: beside}
	if w.party == nil {
		return
	}
	r.each(true, is(ebr.WriterPublisher), func() {
		if text := r.text(ebr.WriterPublisher); !isPlaceholder(text) {
			w.links = append(w.links, link{text, r.name(r.cell(ebr.WriterPublisher))})
		}
	})
	r.writers = append(r.writers, w)
}

func (r *row) company(name, ipi, society, code ebr.Field) schema.Party {
	p := schema.Party{Name: r.text(name), IPI: value(r, ipi, parseIPI), Society: value(r, society, r.table.file.society), Code: r.code(code)}
	if isPlaceholder(p.Name) && p.IPI == "" && p.Code == "" {
		p.Name = ""
	}
	return p
}

func (r *row) publisher() {
	p := publisherEntry{share: value(r, ebr.PublisherShare, parseAmount), controlled: value(r, ebr.PublisherControlled, answers.parse)}
	p.party = r.party(r.company(ebr.PublisherName, ebr.PublisherIPI, ebr.PublisherSociety, ebr.PublisherCode), p.share, "publisher", ebr.PublisherIPI, ebr.PublisherShare)
	r.each(true, about("sub_publisher"), func() {
		sub := subEntry{share: value(r, ebr.SubPublisherShare, parseAmount)}
		named := r.company(ebr.SubPublisherName, ebr.SubPublisherIPI, ebr.SubPublisherSociety, ebr.SubPublisherCode)
		if sub.Party = r.party(named, sub.share, "sub-publisher", ebr.SubPublisherIPI, ebr.SubPublisherShare); sub.Party == nil {
			return
		}
		sub.Role = cmp.Or(value(r, ebr.SubPublisherRole, subPublisherRoles.parse), "SE")
		if sub.Territory = value(r, ebr.SubPublisherTerritory, parseTerritory); sub.Territory == "" {
			r.fail("sub-publisher %s has no territory", sub.Party)
		}
		p.subs = append(p.subs, sub)
	})
	switch {
	case p.party != nil:
		r.publishers = append(r.publishers, p)
	case len(p.subs) > 0:
		r.fail("sub-publisher %s has no original publisher", p.subs[0].Party)
	}
}
