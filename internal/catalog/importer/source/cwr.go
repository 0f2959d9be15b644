package source

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"cantus/internal/format/ack"
	"cantus/internal/format/cwr"
	"cantus/internal/format/textfile"
	"cantus/schema"
)

func (f *File) readCWR(text *textfile.Text) error {
	f.Format = "CWR"
	carries := &Carries{
		ISRCs: unlimited, AlternateTitles: unlimited, Performers: unlimited, TitleWidth: 60,
		Shares: true, Roles: true, Publishers: true, Control: true, Links: true,
		SubPublishers: func(territory string) bool {
			return territory == schema.World || territory == schema.US || territory == schema.Canada
		},
	}
	for t, err := range cwr.Transactions(text) {
		if err != nil {
			return err
		}
		if len(f.Drafts) == MaxWorks {
			return errTooManyWorks
		}
		r := transaction{file: f, Draft: Draft{Where: "line " + strconv.Itoa(t.Line), Fault: t.Fault, Carries: carries}}
		r.read(t)
		f.Drafts = append(f.Drafts, r.Draft)
	}
	return nil
}

// transaction turns the records of a CWR transaction into a draft.
type transaction struct {
	Draft
	file    *File
	notes   []string
	holders []*holder
	// writerCodes are those of Work.Writers, which an unknown party does not keep.
	writerCodes []string
}

func (t *transaction) note(text string) { t.notes = appendNew(t.notes, text) }

// field parses a field that may be blank.
func field[T any](t *transaction, r cwr.Record, f cwr.Field, parse func(string) (T, error)) (value T) {
	if text := r.Get(f); text != "" {
		var err error
		if value, err = parse(text); err != nil {
			t.fail("%s record on line %d: %v", r.Type, r.Line, err)
		}
	}
	return value
}

// keep returns a field without holding on to its line.
func keep(r cwr.Record, f cwr.Field) string { return strings.Clone(r.Get(f)) }

func (t *transaction) read(from *cwr.Transaction) {
	t.Work = &schema.Work{
		Code:  cmp.Or(keep(from.Work, cwr.WorkCode), keep(from.Ack, cwr.AckWorkCode)),
		Title: cmp.Or(keep(from.Work, cwr.Title), keep(from.Ack, cwr.AckTitle)),
	}
	if from.Work.Type == "" {
		t.fail("the acknowledgement does not repeat the work, so there is nothing to import; record it with cantus ack")
	}
	if t.Fault != "" {
		return
	}
	t.Revises = from.Work.Type != "NWR" || from.Ack.Type != ""
	// A duplicate is refused because the society holds the work already.
	if status := strings.ToUpper(from.Ack.Get(cwr.AckStatus)); ack.Refused(status) && status != "DU" {
		t.Refused = true
		t.warn("the society answered that the work is %s", ack.Explain(status))
	}
	if from.Conflict {
		t.note("Other parties' conflicting claims (EXC) are not imported.")
	}
	t.Work.ISWC = field(t, from.Work, cwr.WorkISWC, parseISWC)
	t.Work.Duration = field(t, from.Work, cwr.WorkDuration, schema.ParseDuration)
	for _, r := range from.Details {
		t.detail(r)
	}
	t.publishers()
	for _, r := range from.Details {
		if r.Type == "PWR" {
			t.link(r)
		}
	}
	derived := strings.EqualFold(from.Work.Get(cwr.VersionType), "MOD") || from.Work.Get(cwr.CompositeType)+from.Work.Get(cwr.ExcerptType) != ""
	if derived && t.Work.DerivedFrom == nil {
		t.note("A version, excerpt or composite that does not name its source has no derived_from block.")
	}
	for _, text := range t.notes {
		t.file.note(t.Where, text)
	}
}

var derivationTypes = map[string]string{"VER": "ModifiedVersion", "EWT": "Excerpt", "COM": "Composite"}

func (t *transaction) detail(r cwr.Record) {
	w := t.Work
	switch r.Type {
	case "SPU", "OPU":
		t.holder(r)
	case "SPT", "OPT":
		t.territory(r)
	case "SWR", "OWR":
		t.writer(r)
	case "PWR":
	case "SWT", "OWT":
		t.note("Writers' collection shares by territory are not carried.")
	case "ALT":
		if title := keep(r, cwr.Title); title != "" {
			kind := cmp.Or(field(t, r, cwr.TitleType, schema.ParseTitleType), "AT")
			w.AlternateTitles = appendNew(w.AlternateTitles, schema.AlternateTitle{Title: title, Type: kind})
		}
	case "PER":
		w.Performers = appendNew(w.Performers, newName(keep(r, cwr.PerformerFirstName), keep(r, cwr.PerformerLastName)))
	case "REC":
		w.ISRCs = appendNew(w.ISRCs, field(t, r, cwr.RecordingISRC, schema.ParseISRC))
		t.note("Of a recording, only the ISRC is carried.")
	case "ORN":
		t.origin(r)
	case "VER", "EWT", "COM":
		t.derivation(r)
	default:
		t.note(r.Type + " records are not carried.")
	}
}

func (t *transaction) writer(r cwr.Record) {
	role := field(t, r, cwr.WriterRole, schema.ParseWriterRole)
	if role == "" {
		t.note(noteNoRole)
	}
	party := schema.Party{
		FirstName: keep(r, cwr.WriterFirstName),
		LastName:  keep(r, cwr.WriterLastName),
		Code:      keep(r, cwr.WriterCode),
		IPI:       field(t, r, cwr.WriterIPI, schema.ParseIPI),
		Society:   t.society(r, cwr.WriterSociety),
	}
	t.writerCodes = append(t.writerCodes, party.Code)
	t.Work.Writers = append(t.Work.Writers, schema.Writer{
		Party: t.party(r, party), Role: cmp.Or(role, defaultRole), Share: field(t, r, cwr.WriterShare, parseHundredths),
	})
	t.mechanical(r, cwr.WriterMechanical)
}

// party takes somebody else's party without a name for an unknown one. The
// IPI number that such a record has is that of "unknown".
func (t *transaction) party(r cwr.Record, p schema.Party) *schema.Party {
	if p.FullName() == "" && r.Type[0] == 'O' || isUnknown(p) {
		p = schema.Party{Unknown: true}
	}
	return t.file.party(p)
}

func (t *transaction) society(r cwr.Record, f cwr.Field) schema.Society {
	society, err := t.file.society(r.Get(f))
	if err != nil {
		t.warn("Cantus does not know society %s, so a party on line %d is imported without it", r.Get(f), r.Line)
	}
	return society
}

func (t *transaction) mechanical(r cwr.Record, f cwr.Field) {
	if strings.Trim(r.Get(f), "0") != "" {
		t.note("Mechanical and synchronisation shares are not carried.")
	}
}

func (t *transaction) origin(r cwr.Record) {
	if t.Work.Origin != nil {
		t.note("Only the first origin (ORN) of a work is carried.")
		return
	}
	purpose, err := schema.ParsePurpose(r.Get(cwr.Purpose))
	if err != nil && r.Get(cwr.Purpose) != "" {
		t.note(fmt.Sprintf("The intended purpose %q is not carried.", r.Get(cwr.Purpose)))
	}
	t.Work.Origin = orNil(schema.Origin{
		Purpose:         purpose,
		ProductionTitle: keep(r, cwr.ProductionTitle),
		Library:         keep(r, cwr.Library),
		CDIdentifier:    keep(r, cwr.CDIdentifier),
		Cut:             strings.TrimLeft(keep(r, cwr.Cut), "0"),
	})
}

func (t *transaction) derivation(r cwr.Record) {
	iswc, title := field(t, r, cwr.SourceISWC, parseISWC), keep(r, cwr.Title)
	if iswc == t.Work.ISWC {
		iswc = ""
	}
	if iswc == "" && title == "" {
		return
	}
	t.Work.DerivedFrom = cmp.Or(t.Work.DerivedFrom, &schema.Derivation{Type: derivationTypes[r.Type]})
	switch d := t.Work.DerivedFrom; {
	case d.Type != derivationTypes[r.Type]:
		t.note("Of a work that is derived in two ways, only the first is carried.")
	case iswc != "":
		d.Sources = appendNew(d.Sources, schema.Ref{ISWC: iswc})
	default:
		d.Titles = appendNew(d.Titles, title)
	}
}

// parseHundredths reads a share with two implied decimals.
func parseHundredths(text string) (schema.Share, error) {
	n, err := strconv.ParseUint(text, 10, 16)
	if err != nil || n > 10000 || len(text) != 5 && n != 0 {
		return 0, fmt.Errorf("%q is not a share, which is five digits from 00000 to 10000", text)
	}
	return schema.Share(n) * schema.Percent / 100, nil
}

func orNil[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}
