package source

import (
	"cmp"

	"cantus/internal/codes"
	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
	"cantus/schema"
)

// readDetails reads a work's own columns, but for those of its parties.
func (r *row) readDetails() {
	if !r.table.hasOwnColumns {
		return
	}
	w := r.Work
	c := w.Classification.OrZero()
	for _, column := range classificationColumns {
		setOnce(r, column.field, column.in(&c), r.looseCode(column.field, column.parse))
	}
	setOnce(r, componentCount, &c.ComponentCount, parseCell(r, componentCount, schema.ParseComponentCount))
	setOnce(r, grandRights, &c.GrandRights, r.flag(grandRights))
	w.Classification = c.OrNil()
	w.PlaceholderShares = w.PlaceholderShares || r.flag(placeholderShares)
	w.Notes = cmp.Or(w.Notes, r.cell(notes).Text)
	r.eachGroup(oneOf(tag), func() { w.Tags = appendNew(w.Tags, r.text(tag)) })
	r.eachGroup(oneOf(append(fieldsOf(recordingColumns), recordingDuration)...), r.readRecording)
	r.eachGroup(oneOf(workNumberSociety, workNumber), func() {
		number := schema.WorkNumber{Society: parseCell(r, workNumberSociety, r.table.file.society), Number: r.code(workNumber)}
		if number.Society == "" || number.Society == NoSociety || number.Number == "" {
			r.fail("%s needs both a society and a number", r.describeCell(cmp.Or(r.cell(workNumber), r.cell(workNumberSociety))))
		}
		w.WorkNumbers = appendNew(w.WorkNumbers, number)
	})
}

// looseCode only warns of a bad code, because another program's sheet may have a
// column called language, with other values, and the work does well without it.
func (r *row) looseCode(field ebr.Field, parse func(string) (string, error)) string {
	text := r.cell(field).Text
	if text == "" {
		return ""
	}
	code, err := parse(text)
	if err != nil {
		r.warn("the column %s is left out: %v", field, err)
	}
	return code
}

func (r *row) flag(field ebr.Field) bool { return parseCell(r, field, answers.parse) == "Y" }

func (r *row) readRecording() {
	recording := schema.Recording{Duration: parseCell(r, recordingDuration, parseClock)}
	for _, column := range recordingColumns {
		into := column.in(&recording)
		switch cell := r.cell(column.field); {
		case into == &recording.ReleaseDate && cell.Kind == sheet.Date:
			date, err := schema.ParseDate(cell.Text)
			if err != nil {
				r.fail("%s: %v", r.describeCell(cell), err)
			}
			*into = date
		case column.parse == nil:
			*into = r.text(column.field)
		default:
			*into = parseCell(r, column.field, column.parse)
		}
	}
	r.Work.Recordings = appendNew(r.Work.Recordings, recording)
}

// withSocieties adds a party's societies for the other two rights.
func (r *row) withSocieties(p schema.Party, s subject) schema.Party {
	if r.table.hasOwnColumns {
		p.MechanicalSociety = parseCell(r, s.field("mechanical_society"), r.table.file.society)
		p.SyncSociety = parseCell(r, s.field("sync_society"), r.table.file.society)
	}
	return p
}

// readTerms takes shares as percentages, whatever the scale of the performing ones.
func (r *row) readTerms(s subject) schema.Terms {
	if !r.table.hasOwnColumns {
		return schema.Terms{}
	}
	stated := func(text string) (*schema.Share, error) {
		a, err := parseAmount(text)
		return new(r.share(percentages, a, 1)), err
	}
	terms := parseCell(r, s.field("collects"), parseCollects)
	terms.Mechanical = parseCell(r, s.field("mechanical"), stated)
	terms.Sync = parseCell(r, s.field("sync"), stated)
	return terms
}

func (r *row) readAgreement(s subject) schema.Agreement {
	return schema.Agreement{Number: r.code(s.field("agreement_number")), Type: parseCell(r, s.field("agreement_type"), codes.AgreementTypes.Parse)}
}

func (r *row) readPublisherRights() *schema.PublisherRights {
	if !r.table.hasOwnColumns {
		return nil
	}
	rights := schema.PublisherRights{Terms: r.readTerms(ofPublisher), Agreement: r.readAgreement(ofPublisher), IncomeParticipant: r.flag(incomeParticipant)}
	seller := r.readCompany(ofSeller.field("name"), ofSeller.field("ipi"), ofSeller.field("society"), ofSeller.field("code"))
	seller = r.withSocieties(seller, ofSeller)
	if seller != (schema.Party{}) {
		if isUnknown(seller) {
			seller = schema.Party{Unknown: true}
		}
		rights.AcquiredFrom = r.table.file.party(seller)
	}
	return rights.OrNil()
}

// readSubPublisherRights checks that a sub-publisher's collection is given in one way.
func (r *row) readSubPublisherRights(sub *sheetSubPublisher) {
	var rights schema.SubPublisherRights
	if r.table.hasOwnColumns {
		rights = schema.SubPublisherRights{Terms: r.readTerms(ofSubPublisher), Agreement: r.readAgreement(ofSubPublisher)}
	}
	switch long := len(rights.Collects) > 0 || rights.CollectsNothing; {
	case !long && sub.Territory == "":
		r.fail("sub-publisher %s has no territory", sub.Party)
	case long && (sub.Territory != "" || sub.share.value != 0 || rights.Mechanical != nil || rights.Sync != nil):
		r.fail("sub-publisher %s has a collection in %s, so its territory and shares must be empty or 0", sub.Party, r.describeCell(r.cell(ofSubPublisher.field("collects"))))
	}
	sub.Rights = rights.OrNil()
}
