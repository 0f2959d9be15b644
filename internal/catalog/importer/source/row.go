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

// sheetWork is a work on its way from rows to a draft. Its shares are on a scale
// that is not known until all its rows are read.
type sheetWork struct {
	Draft
	rows       []int
	notes      []string
	writers    []sheetWriter
	publishers []sheetPublisher
	// collectors are the administrators and sub-publishers that are left out.
	collectors []sheetPublisher
	// A known layout has listed parties instead, and may have the member's codes.
	listed      []listedParty
	memberCodes []string
}

func newSheetWork(carries *Carries) *sheetWork {
	return &sheetWork{Draft: Draft{Work: new(schema.Work), Carries: carries}}
}

func (e *sheetWork) note(text string) { e.notes = appendNew(e.notes, text) }

// row reads one row of a sheet into the work that it belongs to.
type row struct {
	*sheetWork
	sheet.Row
	table *table
	cells map[ebr.Column]sheet.Cell
	// group and innerGroup say which of the repeated columns the methods read,
	// such as those of the second publisher's first sub-publisher.
	group, innerGroup int
	// Fault is what is wrong with this row, as distinct from its work.
	Fault string
}

// newRow returns a row that is good until the next call, which reuses its cells.
func (t *table) newRow(from sheet.Row) *row {
	if t.cells == nil {
		t.cells = make(map[ebr.Column]sheet.Cell, len(from.Cells))
	}
	clear(t.cells)
	r := &row{Row: from, Fault: from.Fault, table: t, cells: t.cells}
	for _, cell := range from.Cells {
		switch {
		case cell.Column >= len(t.columns) && t.sheet.Name == "":
			r.Fault = cmp.Or(r.Fault, fmt.Sprintf("cell %s is beyond the last heading, so a separator in the text may have shifted the columns", r.cellName(cell)))
		case cell.Column >= len(t.columns):
			t.file.note(t.sheet.Where(from.Number), "Cells beyond the last heading are not carried.")
		case t.columns[cell.Column].Field == "":
			t.ignored[cell.Column] = true
		case t.columns[cell.Column].Field != ignore && !t.holdsPlaceholder(t.columns[cell.Column].Field, cell.Text):
			r.cells[t.columns[cell.Column]] = cell
		}
	}
	return r
}

func (r *row) cellName(cell sheet.Cell) string {
	return fmt.Sprintf("%s%d", sheet.ColumnName(cell.Column), r.Number)
}

func (r *row) cell(field ebr.Field) sheet.Cell {
	return r.cells[ebr.Column{Field: field, N: r.group, M: r.innerGroup}]
}

func (r *row) describeCell(cell sheet.Cell) namedCell {
	return namedCell{r.cellName(cell), r.table.headings[cell.Column], string(r.table.columns[cell.Column].Field)}
}

// text returns a cell's text, unless the spreadsheet has made something else of it.
func (r *row) text(field ebr.Field) string {
	cell := r.cell(field)
	switch cell.Kind {
	case sheet.Invalid:
		r.fail("%s holds %s instead of a value", r.describeCell(cell), cell.Text)
	case sheet.Date:
		r.fail("%s holds the date %s, so the spreadsheet has changed what was typed; format the column as text and enter it again", r.describeCell(cell), cell.Text)
	default:
	}
	return strings.Clone(cell.Text)
}

// parseCell parses a cell that may be empty, or hold a placeholder.
func parseCell[T any](r *row, field ebr.Field, parse func(string) (T, error)) (none T) {
	text := r.text(field)
	if text == "" {
		return none
	}
	result, err := parse(text)
	switch {
	case err == nil && isCrosses(text):
		// Where a field accepts an X, as one for yes or no does, the X is meant.
	case isPlaceholder(text):
		if strings.HasSuffix(string(field), "_ipi") && !isBlankMark(text) {
			r.warn("%s holds %q, which is read as no IPI number", r.describeCell(r.cell(field)), text)
		}
		return none
	case err != nil && r.table.known != nil:
		// The user cannot correct what a society has, so one bad value keeps no work out.
		r.warn("%s is left out: %v", r.describeCell(r.cell(field)), err)
		return none
	case err != nil:
		r.fail("%s: %v", r.describeCell(r.cell(field)), err)
	}
	return result
}

// code reads a work's or party's code, in which every digit counts.
func (r *row) code(field ebr.Field) string {
	switch cell := r.cell(field); {
	case cell.Kind == sheet.Time || cell.Kind == sheet.Number && len(cell.Text) > 15:
		r.fail("%s: %v", r.describeCell(cell), errLostDigits(cell.Text))
	case cell.Kind == sheet.Number && field == ebr.Code && cell.Text[0] != '0':
		r.note("Work codes are stored as numbers, which keep no leading zeros. Check that they never had any.")
	}
	return cmp.Or(parseCell(r, field, parseCode), r.textIfRejected(field))
}

// textIfRejected returns the cell's text if the work is rejected, so that the
// report can show a code that could not be read.
func (r *row) textIfRejected(field ebr.Field) string {
	if r.sheetWork.Fault == "" {
		return ""
	}
	return r.text(field)
}

// setOnce sets a value that all the rows of a work must agree on.
func setOnce[T comparable](r *row, field ebr.Field, into *T, v T) {
	var none T
	switch {
	case *into == none:
		*into = v
	case v == none || v == *into || strings.EqualFold(fmt.Sprint(v), fmt.Sprint(*into)):
	case r.table.known != nil && field != ebr.Code:
		r.warn("%s has %q, but an earlier row of the same work has %q, which is kept", r.describeCell(r.cell(field)), fmt.Sprint(v), fmt.Sprint(*into))
	default:
		r.fail("%s has %q, but an earlier row of the same work has %q", r.describeCell(r.cell(field)), fmt.Sprint(v), fmt.Sprint(*into))
	}
}

// eachGroup calls read once for each group of columns, such as a writer's, in
// which one of the wanted fields has a value.
func (r *row) eachGroup(wanted func(ebr.Field) bool, read func()) {
	var groups []int
	for column := range r.cells {
		if wanted(column.Field) {
			groups = append(groups, column.N)
		}
	}
	visitGroups(groups, &r.group, read)
}

// eachInnerGroup is as eachGroup, for the groups within the current one, such as
// a publisher's sub-publishers.
func (r *row) eachInnerGroup(wanted func(ebr.Field) bool, read func()) {
	var groups []int
	for column := range r.cells {
		if wanted(column.Field) && column.N == r.group {
			groups = append(groups, column.M)
		}
	}
	visitGroups(groups, &r.innerGroup, read)
}

// visitGroups sets current to each distinct group in order, and calls read.
func visitGroups(groups []int, current *int, read func()) {
	slices.Sort(groups)
	for _, group := range slices.Compact(groups) {
		*current = group
		read()
	}
	*current = 0
}

func oneOf(fields ...ebr.Field) func(ebr.Field) bool {
	return func(field ebr.Field) bool { return slices.Contains(fields, field) }
}

func (r *row) read() {
	if r.Fault != "" {
		r.fail("%s", r.Fault)
	}
	w := r.Work
	setOnce(r, ebr.Code, &w.Code, r.code(ebr.Code))
	setOnce(r, ebr.Title, &w.Title, r.text(ebr.Title))
	setOnce(r, SOCANTitle, &w.SOCANTitle, r.text(SOCANTitle))
	setOnce(r, ebr.ISWC, &w.ISWC, parseCell(r, ebr.ISWC, parseISWC))
	r.readDuration(ebr.Duration, parseClock)
	r.readDuration(durationHHMMSS, parseHHMMSS)
	r.readDuration(durationSeconds, parseSeconds)
	r.eachGroup(oneOf(ebr.ISRC), func() {
		for _, isrc := range parseCell(r, ebr.ISRC, parseISRCs) {
			w.ISRCs = appendNew(w.ISRCs, isrc)
		}
	})
	r.eachGroup(oneOf(ebr.AlternateTitle), func() {
		title := schema.AlternateTitle{Title: r.text(ebr.AlternateTitle), Type: parseCell(r, AlternateTitleType, schema.ParseTitleType)}
		w.AlternateTitles = appendNew(w.AlternateTitles, title)
	})
	r.eachGroup(oneOf(performerName, ebr.PerformerLastName, ebr.PerformerFirstName), func() {
		first := r.text(ebr.PerformerFirstName)
		last := cmp.Or(r.text(ebr.PerformerLastName), r.text(performerName))
		w.Performers = appendNew(w.Performers, newName(first, last))
	})
	r.eachGroup(oneOf(originalTitle), func() {
		w.DerivedFrom = cmp.Or(w.DerivedFrom, &schema.Derivation{Type: derivationTypes["VER"]})
		w.DerivedFrom.Titles = appendNew(w.DerivedFrom.Titles, r.text(originalTitle))
	})
	r.readOrigin()
	r.readPublicDomain()
	r.readDetails()
	r.readParties()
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

func (r *row) readDuration(field ebr.Field, parse func(string) (schema.Duration, error)) {
	cell := r.cell(field)
	d := parseCell(r, field, parse)
	switch colons := strings.Count(cell.Text, ":"); {
	case cell.Kind == sheet.Time && colons == 1:
		r.note("Durations that the spreadsheet holds as hours and minutes are read as they show, as minutes and seconds.")
	case colons == 2 && d >= 3600 && d%60 == 0:
		r.warn("%s is imported as %d h %d min; if it is minutes and seconds that a spreadsheet took for a time of day, correct it", r.describeCell(cell), d/3600, d/60%60)
	}
	setOnce(r, field, &r.Work.Duration, d)
}

func (r *row) readOrigin() {
	o := *cmp.Or(r.Work.Origin, &schema.Origin{})
	setOnce(r, ebr.Purpose, &o.Purpose, parseCell(r, ebr.Purpose, purposes.parse))
	setOnce(r, ebr.ProductionTitle, &o.ProductionTitle, r.text(ebr.ProductionTitle))
	setOnce(r, ebr.Library, &o.Library, r.text(ebr.Library))
	setOnce(r, ebr.CDIdentifier, &o.CDIdentifier, r.text(ebr.CDIdentifier))
	setOnce(r, ebr.Cut, &o.Cut, r.text(ebr.Cut))
	if r.table.format == formatDMP && o.Library != "" {
		o.Purpose = cmp.Or(o.Purpose, "LIB")
	}
	r.Work.Origin = orNil(o)
}

func (r *row) readPublicDomain() {
	flag := parseCell(r, ebr.PublicDomain, answers.parse)
	title := r.text(ebr.PublicDomainTitle)
	pd := cmp.Or(r.Work.PublicDomain, &schema.PublicDomain{})
	setOnce(r, ebr.PublicDomainTitle, &pd.OriginalTitle, title)
	r.eachGroup(oneOf(ebr.PublicDomainLastName, ebr.PublicDomainFirstName), func() {
		pd.Writers = appendNew(pd.Writers, newName(r.text(ebr.PublicDomainFirstName), r.text(ebr.PublicDomainLastName)))
	})
	switch {
	case flag == "N" && title != "":
		r.fail("%s says no, but the row names a public-domain original", r.describeCell(r.cell(ebr.PublicDomain)))
	case pd.OriginalTitle != "":
		r.Work.PublicDomain = pd
	case flag == "Y" || len(pd.Writers) > 0:
		r.fail("the work arranges a public-domain work, whose title is missing; Traditional will do")
	}
}
