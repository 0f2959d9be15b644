package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
	"cantus/schema"
)

// entry is a work on its way from rows to a draft. Its shares are on a scale
// that is not known until all its rows are read.
type entry struct {
	Draft
	rows       []int
	notes      []string
	writers    []writerEntry
	publishers []publisherEntry
}

func newEntry(carries *Carries) *entry {
	return &entry{Draft: Draft{Work: new(schema.Work), Carries: carries}}
}

func (e *entry) note(text string) { e.notes = appendNew(e.notes, text) }

// row reads one row into its entry. Its methods read the cells of group n and
// inner group m.
type row struct {
	*entry
	sheet.Row
	table *table
	cells map[ebr.Column]sheet.Cell
	n, m  int
	// Fault is the row's own, rather than its entry's.
	Fault string
}

func (t *table) newRow(from sheet.Row) *row {
	r := &row{Row: from, Fault: from.Fault, table: t, cells: make(map[ebr.Column]sheet.Cell, len(from.Cells))}
	for _, cell := range from.Cells {
		switch {
		case cell.Column >= len(t.columns) && t.sheet.Name == "":
			r.Fault = cmp.Or(r.Fault, fmt.Sprintf("cell %s is beyond the last heading, so a separator in the text may have shifted the columns", r.name(cell)))
		case cell.Column >= len(t.columns):
			t.file.note(t.sheet.Where(from.Number), "Cells beyond the last heading are not carried.")
		case t.columns[cell.Column].Field == "":
			t.ignored[cell.Column] = true
		case t.columns[cell.Column].Field != ignore:
			r.cells[t.columns[cell.Column]] = cell
		}
	}
	return r
}

func (r *row) name(cell sheet.Cell) string {
	return fmt.Sprintf("%s%d", sheet.ColumnName(cell.Column), r.Number)
}

func (r *row) cell(field ebr.Field) sheet.Cell {
	return r.cells[ebr.Column{Field: field, N: r.n, M: r.m}]
}

func (r *row) describe(cell sheet.Cell) string {
	return fmt.Sprintf("cell %s (%s)", r.name(cell), r.table.headings[cell.Column])
}

// text returns a cell's text, unless the spreadsheet has made something else of it.
func (r *row) text(field ebr.Field) string {
	cell := r.cell(field)
	switch cell.Kind {
	case sheet.Invalid:
		r.fail("%s holds %s instead of a value", r.describe(cell), cell.Text)
	case sheet.Date:
		r.fail("%s holds the date %s, so the spreadsheet has changed what was typed; format the column as text and enter it again", r.describe(cell), cell.Text)
	default:
	}
	return strings.Clone(cell.Text)
}

// value parses a cell that may be empty.
func value[T any](r *row, field ebr.Field, parse func(string) (T, error)) (result T) {
	if text := r.text(field); text != "" && !isPlaceholder(text) {
		var err error
		if result, err = parse(text); err != nil {
			r.fail("%s: %v", r.describe(r.cell(field)), err)
		}
	}
	return result
}

// code reads a work's or party's code, in which every digit counts.
func (r *row) code(field ebr.Field) string {
	switch cell := r.cell(field); {
	case cell.Kind == sheet.Time || cell.Kind == sheet.Number && len(cell.Text) > 15:
		r.fail("%s: %v", r.describe(cell), errLostDigits(cell.Text))
	case cell.Kind == sheet.Number && field == ebr.Code && cell.Text[0] != '0':
		r.note("Work codes are stored as numbers, which keep no leading zeros. Check that they never had any.")
	}
	return cmp.Or(value(r, field, parseCode), r.keepIfFaulty(field))
}

// keepIfFaulty gives the report the code of a work whose code is the fault.
func (r *row) keepIfFaulty(field ebr.Field) string {
	if r.entry.Fault == "" {
		return ""
	}
	return r.text(field)
}

// once sets a value that all the rows of a work must agree on.
func once[T comparable](r *row, field ebr.Field, into *T, v T) {
	var none T
	switch {
	case *into == none:
		*into = v
	case v != none && v != *into && !strings.EqualFold(fmt.Sprint(v), fmt.Sprint(*into)):
		r.fail("%s has %q, but an earlier row of the same work has %q", r.describe(r.cell(field)), fmt.Sprint(v), fmt.Sprint(*into))
	}
}

// each calls read for every group of columns in which one of a subject's
// fields has a value. Within a group, it goes through the inner groups.
func (r *row) each(inner bool, belongs func(ebr.Field) bool, read func()) {
	var groups []int
	for column := range r.cells {
		switch {
		case !belongs(column.Field):
		case !inner:
			groups = append(groups, column.N)
		case column.N == r.n:
			groups = append(groups, column.M)
		}
	}
	slices.Sort(groups)
	at := &r.n
	if inner {
		at = &r.m
	}
	for _, *at = range slices.Compact(groups) {
		read()
	}
	*at = 0
}

func is(fields ...ebr.Field) func(ebr.Field) bool {
	return func(field ebr.Field) bool { return slices.Contains(fields, field) }
}

func (r *row) read() {
	if r.Fault != "" {
		r.fail("%s", r.Fault)
	}
	w := r.Work
	once(r, ebr.Code, &w.Code, r.code(ebr.Code))
	once(r, ebr.Title, &w.Title, r.text(ebr.Title))
	once(r, SOCANTitle, &w.SOCANTitle, r.text(SOCANTitle))
	once(r, ebr.ISWC, &w.ISWC, value(r, ebr.ISWC, parseISWC))
	r.duration(ebr.Duration, parseClock)
	r.duration(durationHHMMSS, parseHHMMSS)
	r.duration(durationSeconds, parseSeconds)
	r.each(false, is(ebr.ISRC), func() {
		for _, isrc := range value(r, ebr.ISRC, parseISRCs) {
			w.ISRCs = appendNew(w.ISRCs, isrc)
		}
	})
	r.each(false, is(ebr.AlternateTitle), func() {
		title := schema.AlternateTitle{Title: r.text(ebr.AlternateTitle), Type: value(r, AlternateTitleType, schema.ParseTitleType)}
		w.AlternateTitles = appendNew(w.AlternateTitles, title)
	})
	r.each(false, is(performerName, ebr.PerformerLastName, ebr.PerformerFirstName), func() {
		w.Performers = appendNew(w.Performers, newName(r.text(ebr.PerformerFirstName), cmp.Or(r.text(ebr.PerformerLastName), r.text(performerName))))
	})
	r.each(false, is(originalTitle), func() {
		w.DerivedFrom = cmp.Or(w.DerivedFrom, &schema.Derivation{Type: derivationTypes["VER"]})
		w.DerivedFrom.Titles = appendNew(w.DerivedFrom.Titles, r.text(originalTitle))
	})
	r.origin()
	r.publicDomain()
	r.parties()
}

func parseISRCs(text string) (isrcs []string, err error) {
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;|/", r) }) {
		isrc, err := schema.ParseISRC(strings.TrimSpace(part))
		if err != nil {
			return nil, err
		}
		isrcs = append(isrcs, isrc)
	}
	return isrcs, nil
}

func (r *row) duration(field ebr.Field, parse func(string) (schema.Duration, error)) {
	cell, d := r.cell(field), value(r, field, parse)
	switch colons := strings.Count(cell.Text, ":"); {
	case cell.Kind == sheet.Time && colons == 1:
		r.note("Durations that the spreadsheet holds as hours and minutes are read as they show, as minutes and seconds.")
	case colons == 2 && d >= 3600 && d%60 == 0:
		r.warn("%s is imported as %d h %d min; if it is minutes and seconds that a spreadsheet took for a time of day, correct it", r.describe(cell), d/3600, d/60%60)
	}
	once(r, field, &r.Work.Duration, d)
}

func (r *row) origin() {
	o := *cmp.Or(r.Work.Origin, &schema.Origin{})
	once(r, ebr.Purpose, &o.Purpose, value(r, ebr.Purpose, purposes.parse))
	once(r, ebr.ProductionTitle, &o.ProductionTitle, r.text(ebr.ProductionTitle))
	once(r, ebr.Library, &o.Library, r.text(ebr.Library))
	once(r, ebr.CDIdentifier, &o.CDIdentifier, r.text(ebr.CDIdentifier))
	once(r, ebr.Cut, &o.Cut, r.text(ebr.Cut))
	if r.table.format == formatDMP && o.Library != "" {
		o.Purpose = cmp.Or(o.Purpose, "LIB")
	}
	r.Work.Origin = orNil(o)
}

func (r *row) publicDomain() {
	flag, title := value(r, ebr.PublicDomain, answers.parse), r.text(ebr.PublicDomainTitle)
	pd := cmp.Or(r.Work.PublicDomain, &schema.PublicDomain{})
	once(r, ebr.PublicDomainTitle, &pd.OriginalTitle, title)
	r.each(false, is(ebr.PublicDomainLastName, ebr.PublicDomainFirstName), func() {
		pd.Writers = appendNew(pd.Writers, newName(r.text(ebr.PublicDomainFirstName), r.text(ebr.PublicDomainLastName)))
	})
	switch {
	case flag == "N" && title != "":
		r.fail("%s says no, but the row names a public-domain original", r.describe(r.cell(ebr.PublicDomain)))
	case pd.OriginalTitle != "":
		r.Work.PublicDomain = pd
	case flag == "Y" || len(pd.Writers) > 0:
		r.fail("the work arranges a public-domain work, whose title is missing; Traditional will do")
	}
}
