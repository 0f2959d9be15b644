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
		Shares: true, Roles: true, Publishers: true, Control: true, Links: true, Rights: true,
		SubPublishers: func(string) bool { return true },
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
	file                *File
	notes               []string
	writers, publishers []*cwrParty
	// hasTerritories is set once any party has a record of its collection.
	hasTerritories bool
}

func (t *transaction) note(text string) { t.notes = appendNew(t.notes, text) }

// parseField parses a field that may be blank.
func parseField[T any](t *transaction, r cwr.Record, f cwr.Field, parse func(string) (T, error)) (value T) {
	if text := r.Get(f); text != "" {
		var err error
		value, err = parse(text)
		if err != nil {
			t.fail("%s record on line %d: %v", r.Type, r.Line, err)
		}
	}
	return value
}

// copyField returns a copy of a field, so that the rest of its line can be freed.
func copyField(r cwr.Record, f cwr.Field) string { return strings.Clone(r.Get(f)) }

func (t *transaction) read(from *cwr.Transaction) {
	t.Work = &schema.Work{
		Code:  cmp.Or(copyField(from.Work, cwr.WorkCode), copyField(from.Ack, cwr.AckWorkCode)),
		Title: cmp.Or(copyField(from.Work, cwr.Title), copyField(from.Ack, cwr.AckTitle)),
	}
	status := strings.ToUpper(from.Ack.Get(cwr.AckStatus))
	if from.Ack.Type != "" {
		t.Answers = true
		t.Status = ack.Explain(status)
		// DU does not count as a refusal, since it means that the society has the work.
		t.Refused = ack.Refused(status) && status != "DU"
		t.Conflict = status == "CO" || status == "DU"
	}
	if from.Work.Type == "" {
		t.fail("the acknowledgement does not repeat the work, so there is nothing to import; record it with cantus ack")
	}
	if t.Fault != "" {
		return
	}
	t.Revises = from.Work.Type != "NWR" || from.Ack.Type != ""
	if t.Refused {
		t.warn("the society answered that the work is %s", Kind(t.Status))
	}
	if from.Conflict {
		t.Conflict = true
		t.Status = ack.Explain("CO")
		t.note("Other parties' conflicting claims (EXC) are not imported.")
	}
	t.Work.ISWC = parseField(t, from.Work, cwr.WorkISWC, parseISWC)
	t.Work.Duration = parseField(t, from.Work, cwr.WorkDuration, schema.ParseDuration)
	for _, r := range from.Details {
		t.readDetail(r)
	}
	owners := t.findOwners()
	for _, r := range from.Details {
		if r.Type == "PWR" {
			t.readLink(r)
		}
	}
	t.setShares(owners)
	t.readClassification(from.Work)
	// Only a society has a society's code as its sender. Others have an IPI number.
	if !t.Refused && strings.EqualFold(from.Header.Get(cwr.SenderType), "SO") {
		t.addWorkNumber(from.Header.Get(cwr.SenderID), copyField(from.Ack, cwr.AckSocietyCode))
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

func (t *transaction) readDetail(r cwr.Record) {
	w := t.Work
	switch r.Type {
	case "SPU", "OPU":
		t.readPublisher(r)
	case "SPT", "OPT":
		t.readTerritory(r, publisherTerritory, t.publishers)
	case "SWR", "OWR":
		t.readWriter(r)
	case "PWR":
		// Links are read last, once every writer and publisher is known.
	case "SWT", "OWT":
		t.readTerritory(r, writerTerritory, t.writers)
	case "ALT":
		if title := copyField(r, cwr.Title); title != "" {
			kind := cmp.Or(parseField(t, r, cwr.TitleType, schema.ParseTitleType), "AT")
			w.AlternateTitles = appendNew(w.AlternateTitles, schema.AlternateTitle{Title: title, Type: kind})
		}
	case "PER":
		w.Performers = appendNew(w.Performers, newName(copyField(r, cwr.PerformerFirstName), copyField(r, cwr.PerformerLastName)))
	case "REC":
		t.readRecording(r)
	case "XRF":
		t.readReference(r)
	case "INS":
		t.readInstrumentation(r, cwr.StandardInstrumentation)
	case "IND":
		t.readInstrumentation(r, cwr.Instrument)
	case "ORN":
		t.readOrigin(r)
	case "VER", "EWT", "COM":
		t.readDerivation(r)
	default:
		t.note(r.Type + " records are not carried.")
	}
}

// party treats an uncontrolled party without a name as unknown. Any IPI number
// in such a record is the one that stands for "unknown".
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

func (t *transaction) readOrigin(r cwr.Record) {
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
		ProductionTitle: copyField(r, cwr.ProductionTitle),
		Library:         copyField(r, cwr.Library),
		CDIdentifier:    copyField(r, cwr.CDIdentifier),
		Cut:             strings.TrimLeft(copyField(r, cwr.Cut), "0"),
	})
}

func (t *transaction) readDerivation(r cwr.Record) {
	iswc := parseField(t, r, cwr.SourceISWC, parseISWC)
	title := copyField(r, cwr.Title)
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

func orNil[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}
