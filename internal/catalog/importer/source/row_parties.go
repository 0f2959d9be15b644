package source

import (
	"cmp"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

// sheetWriter is a writer as the sheet has it, before its share's scale is known.
type sheetWriter struct {
	party *schema.Party
	role  string
	share amount
	// controlled is Y, N, or empty if the sheet does not say.
	controlled string
	links      []link
	// rowPublisher is the publisher that the sheet puts with the writer, if any.
	rowPublisher *schema.Party
	rights       schema.WriterRights
}

// link is a cell that names a writer's publisher.
type link struct{ text, cell, agreement string }

type sheetPublisher struct {
	party      *schema.Party
	share      amount
	controlled string
	subs       []sheetSubPublisher
	rights     *schema.PublisherRights
	// group is the number of the publisher's columns.
	group int
}

type sheetSubPublisher struct {
	schema.SubPublisher
	share amount
}

func ofSubjects(subjects ...string) func(ebr.Field) bool {
	return func(field ebr.Field) bool {
		for _, subject := range subjects {
			if strings.HasPrefix(string(field), subject) {
				return true
			}
		}
		return false
	}
}

func (r *row) readParties() {
	if r.table.known != nil {
		r.readListedParties()
		return
	}
	earlierPublishers := len(r.publishers)
	if max(len(r.writers), earlierPublishers) > maxList {
		r.fail("the work has more parties than the limit of %d", maxList)
		return
	}
	r.eachGroup(ofSubjects("publisher", "sub_publisher"), r.readPublisher)
	earlierWriters := len(r.writers)
	r.eachGroup(ofSubjects("writer"), func() { r.readWriter(r.writersPublisher(earlierPublishers)) })
	r.checkWriterNames(r.writers[earlierWriters:])
}

// party checks the party in a group of cells, and returns it. It returns nil if
// the cells name nobody and hold only a template's defaults, such as a share of 0.
func (r *row) party(p schema.Party, share amount, capacity string, ipiField, shareField ebr.Field) *schema.Party {
	if p.FullName() == "" && isUnknown(p) && share.value == 0 && (capacity != "writer" || r.cell(ebr.WriterRole).Text == "" || !share.given) {
		return nil
	}
	if p.IPI == "" && p.Code == "" && isDitto(p.FullName()) && !r.table.isExport() {
		r.fail("a %s is given as %q; write the name out", capacity, p.FullName())
	}
	if capacity != "writer" {
		p = r.table.options.completed(p)
	}
	if p.FullName() == "" && isUnknown(p) {
		r.note("A " + capacity + " without a name is imported as unknown.")
	}
	if isUnknown(p) {
		p = schema.Party{Unknown: true}
	}
	mayHaveNoShare := capacity == collectorName || shareField == ebr.PublisherShare && r.table.lacksPublisherShares()
	if !share.given && r.table.has(ebr.WriterShare) && !mayHaveNoShare {
		if r.table.has(shareField) {
			r.fail("%s %s has no share; write 0 if that is meant", capacity, &p)
		} else {
			r.fail("no column holds the share of %s %s; name one with --map 'HEADING=%s'", capacity, &p, shareField)
		}
	}
	party := r.table.file.party(p)
	if cell := r.cell(ipiField); p.IPI != "" && cell.Text != "" {
		r.ipiCells = append(r.ipiCells, ipiCell{party, r.cellName(cell)})
	}
	return party
}

func (r *row) readWriter(rowPublisher *schema.Party) {
	role := r.readPartyRole()
	p := schema.Party{
		FirstName: strings.TrimSpace(r.text(ebr.WriterFirstName) + " " + r.text(writerMiddleName)),
		LastName:  r.text(ebr.WriterLastName),
		IPI:       parseCell(r, ebr.WriterIPI, parseIPI),
		Society:   parseCell(r, ebr.WriterSociety, r.table.file.society),
		Code:      r.code(ebr.WriterCode),
	}
	p = r.withSocieties(p, ofWriter)
	share := parseCell(r, ebr.WriterShare, parseAmount)
	controlled := parseCell(r, writerControlled, answers.parse)
	fullName := r.text(writerName)
	guessed := false
	switch {
	case companyRoles[role] != 0:
		p.Name = withoutBlankMark(cmp.Or(fullName, p.FullName()))
		p.FirstName, p.LastName = "", ""
		if party := r.party(p, share, capacityName(role), ebr.WriterIPI, ebr.WriterShare); party != nil {
			r.addPublisher(sheetPublisher{
				party: party, share: share, controlled: controlled, rights: schema.PublisherRights{Terms: r.readTerms(ofWriter)}.OrNil(), group: -1,
			}, role)
		}
		return
	case fullName != "":
		name := r.divideName(r.cutSociety(fullName, &p), r.table.nameOrder, p.IPI)
		p.FirstName, p.LastName = name.First, name.Last
		guessed = name.guessed
		r.noteNameOrder(fullName)
	case p.FirstName != "" && p.LastName == "":
		r.fail("%s has a first name, and there is no last name", r.describeCell(r.cell(ebr.WriterFirstName)))
	}
	party := r.party(p, share, "writer", ebr.WriterIPI, ebr.WriterShare)
	if party == nil {
		return
	}
	if guessed && !party.Unknown {
		r.GuessedNames = appendNew(r.GuessedNames, party)
	}
	w := sheetWriter{party: party, role: role, share: share, controlled: controlled, rowPublisher: rowPublisher}
	w.rights = schema.WriterRights{Terms: r.readTerms(ofWriter), Controlled: r.flag(writerSelfPublished)}
	r.eachInnerGroup(oneOf(ebr.WriterPublisher), func() {
		if text := r.text(ebr.WriterPublisher); !isPlaceholder(text) {
			w.links = append(w.links, link{text, r.cellName(r.cell(ebr.WriterPublisher)), r.code(writerAgreement)})
		}
	})
	r.writers = append(r.writers, w)
}

func (r *row) readCompany(name, ipi, society, code ebr.Field) schema.Party {
	p := schema.Party{Name: r.text(name), IPI: parseCell(r, ipi, parseIPI), Society: parseCell(r, society, r.table.file.society), Code: r.code(code)}
	if isPlaceholderName(p.Name) && p.IPI == "" && p.Code == "" {
		p.Name = ""
	}
	return p
}

func (r *row) readPublisher() {
	p := sheetPublisher{share: parseCell(r, ebr.PublisherShare, parseAmount), controlled: parseCell(r, ebr.PublisherControlled, answers.parse)}
	p.group = r.group
	role := r.readPublisherRole()
	company := r.readCompany(ebr.PublisherName, ebr.PublisherIPI, ebr.PublisherSociety, ebr.PublisherCode)
	company.Name = r.checkPublisherName(company, p.share)
	p.party = r.party(r.withSocieties(company, ofPublisher), p.share, capacityName(role), ebr.PublisherIPI, ebr.PublisherShare)
	p.rights = r.readPublisherRights()
	r.eachInnerGroup(ofSubjects("sub_publisher"), func() {
		sub := sheetSubPublisher{share: parseCell(r, ebr.SubPublisherShare, parseAmount)}
		named := r.readCompany(ebr.SubPublisherName, ebr.SubPublisherIPI, ebr.SubPublisherSociety, ebr.SubPublisherCode)
		sub.Party = r.party(r.withSocieties(named, ofSubPublisher), sub.share, "sub-publisher", ebr.SubPublisherIPI, ebr.SubPublisherShare)
		if sub.Party == nil {
			return
		}
		sub.Role = cmp.Or(parseCell(r, ebr.SubPublisherRole, subPublisherRoles.parse), "SE")
		sub.Territory = parseCell(r, ebr.SubPublisherTerritory, parseTerritory)
		r.readSubPublisherRights(&sub)
		p.subs = append(p.subs, sub)
	})
	switch {
	case p.party != nil:
		r.addPublisher(p, role)
	case len(p.subs) > 0:
		r.fail("sub-publisher %s has no original publisher", p.subs[0].Party)
	}
}
