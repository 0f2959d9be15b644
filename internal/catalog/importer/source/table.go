package source

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
	"cantus/schema"
)

// maxRowsAboveHeader is how many rows of titles and instructions are looked past.
const maxRowsAboveHeader = 50

// table reads the works of one sheet.
type table struct {
	*layout
	// known is nil unless the headings are those of a known layout.
	known   *knownTable
	file    *File
	sheet   sheet.Sheet
	options Options
	carries *Carries
	format  string
	// open holds the works that may yet have further rows. Those of them that
	// have a code are in byCode too.
	open   []*sheetWork
	byCode map[string]*sheetWork
	// last is the work of the previous row.
	last *sheetWork
	// cells are those that were read of this row, and lastCells of the previous one.
	cells, lastCells map[ebr.Column]sheet.Cell
	// ignored marks the columns that hold a value but have no field.
	ignored []bool
	// nameOrder is that of whole names in an unknown layout.
	nameOrder nameOrder
	// writersRoles has the roles that headings such as "Lyricist" state, by the writer's number.
	writersRoles map[int]string
	// unsampled are the unread columns that may name parties below the sample.
	unsampled []int
	// checkedWriters are those whose names have been looked at, and doubtfulWriters
	// the first of them that are named like companies.
	checkedWriters  map[*schema.Party]bool
	doubtfulWriters []doubtfulWriter
}

func (f *File) readSheets(sheets []sheet.Sheet, options Options) error {
	tables, err := f.findTables(sheets, options)
	if err != nil {
		return err
	}
	for _, m := range options.Map {
		isHeading := func(c sheet.Cell) bool { return m.matches(c.Text, sheet.ColumnName(c.Column)) }
		hasHeading := func(t *table) bool { return slices.ContainsFunc(t.header.Cells, isHeading) }
		if !slices.ContainsFunc(tables, hasHeading) {
			return fmt.Errorf("--map names the heading %q, which this file does not have", m.heading)
		}
	}
	for _, t := range tables {
		if err := t.read(); err != nil {
			return t.withSheetName(err)
		}
	}
	f.noteAbsentPublishers(options)
	if f.hasKnownLayout {
		f.findControl(options)
	}
	return nil
}

// findTables returns the sheets that hold works. If some sheet has titles, one
// that has none is taken for a list of something else, such as writers.
func (f *File) findTables(sheets []sheet.Sheet, options Options) ([]*table, error) {
	var tables []*table
	var likeliest sheet.Row
	var likeliestSheet sheet.Sheet
	for _, s := range sheets {
		if s.Hidden {
			f.note("", fmt.Sprintf("Sheet %q is hidden, and was not read.", s.Name))
			continue
		}
		t := &table{file: f, sheet: s, options: options, byCode: make(map[string]*sheetWork)}
		widest, err := t.findHeader()
		if err != nil {
			return nil, t.withSheetName(err)
		}
		if len(widest.Cells) > len(likeliest.Cells) {
			likeliest = widest
			likeliestSheet = s
		}
		if len(widest.Cells) > 0 {
			tables = append(tables, t)
		}
	}
	titled := slices.ContainsFunc(tables, func(t *table) bool { return t.layout != nil && t.has(ebr.Title) })
	tables = slices.DeleteFunc(tables, func(t *table) bool {
		other := t.layout == nil || titled && !t.has(ebr.Title)
		if other {
			f.note("", fmt.Sprintf("Sheet %q has no headings of works, and was not read.", t.sheet.Name))
		}
		return other
	})
	if len(tables) == 0 {
		return nil, cmp.Or(askAboutHeader(likeliestSheet, likeliest, options), errNoHeader(likeliest))
	}
	return tables, nil
}

func (t *table) withSheetName(err error) error {
	if t.sheet.Name == "" {
		return err
	}
	return fmt.Errorf("sheet %q: %w", t.sheet.Name, err)
}

func errNoHeader(widest sheet.Row) error {
	if len(widest.Cells) == 0 {
		return errors.New("the file is empty")
	}
	var texts []string
	for _, cell := range widest.Cells[:min(len(widest.Cells), 12)] {
		texts = append(texts, fmt.Sprintf("%.40q", cell.Text))
	}
	return fmt.Errorf("this is not CWR, and no row has headings that Cantus knows; row %d has %s. Name its columns with --map, as in --map 'Song name=title'",
		widest.Number, strings.Join(texts, ", "))
}

func (t *table) read() error {
	t.carries = t.layout.carries()
	t.format = t.layout.format()
	if err := t.checkLayout(); err != nil {
		return err
	}
	if t.known != nil {
		t.startKnown()
	}
	t.ignored = make([]bool, len(t.columns))
	t.file.Format = cmp.Or(t.file.Format, t.format)
	for row, err := range t.sheet.Rows {
		if err != nil {
			return err
		}
		if row.Number > t.header.Number && !t.isHeaderAgain(row) {
			t.addRow(row)
		}
		if len(t.file.Drafts)+len(t.open) > MaxWorks {
			return errTooManyWorks
		}
	}
	// If the sheet lists publishers, a name is enough to say which is the user's.
	if own := t.options.Publisher; own != nil && t.last != nil && own.IPI == "" && own.Code == "" && !t.carries.Publishers {
		return fmt.Errorf("the sheet names no publishers, and %s has no IPI number or code to link writers to; add --publisher-ipi or --publisher-code", own)
	}
	if err := cmp.Or(t.askAboutLateParties(), t.askAboutCompanies()); err != nil {
		return err
	}
	if t.known != nil {
		t.finishKnownWorks()
	}
	t.closeWorks()
	t.noteIgnored()
	t.file.Columns = append(t.file.Columns, t.describeColumns()...)
	return nil
}

// findHeader looks at the first rows, and takes the one that names the most
// columns as the header. It returns the widest row, to show if none is a header.
func (t *table) findHeader() (widest sheet.Row, err error) {
	seen := 0
	for row, err := range t.sheet.Rows {
		seen++
		if err != nil || seen > maxRowsAboveHeader {
			return widest, err
		}
		if len(row.Cells) > len(widest.Cells) {
			widest = row
		}
		if len(row.Cells) < 2 {
			continue
		}
		if known := findKnownLayout(row); known != nil {
			t.known, t.layout = newKnownTable(known, row, t.options.Map)
			return row, nil
		}
		l := newLayout(row, t.options.Map)
		if l.isHeader() && (t.layout == nil || len(l.position) > len(t.position)) {
			t.layout = l
		}
	}
	return widest, nil
}

func (t *table) addRow(row sheet.Row) {
	if t.known != nil && t.isLabelledTotal(row) && !t.newRow(row).startsWork() {
		t.file.note(t.sheet.Where(row.Number), noteTotals)
		return
	}
	if t.known != nil {
		t.addKnownRow(row)
		return
	}
	r := t.newRow(row)
	if r.isTotal() {
		t.file.note(t.sheet.Where(row.Number), noteTotals)
		return
	}
	if len(r.cells) == 0 && row.Fault == "" {
		t.file.note(t.sheet.Where(row.Number), "A row with nothing in the columns that Cantus reads is passed over.")
		return
	}
	// With the parties' columns unread, a row for each party would count as a work.
	if !t.hasWriters() && row.Fault == "" && maps.Equal(r.cells, t.lastCells) {
		t.file.note(t.sheet.Where(row.Number), "A row that repeats the one above it, in the columns that Cantus reads, is the same work.")
		return
	}
	t.lastCells, t.cells = r.cells, t.lastCells
	r.sheetWork = t.workFor(r)
	r.rows = append(r.rows, row.Number)
	r.read()
	t.last = r.sheetWork
	if !t.rowPerWriter() {
		t.closeWorks()
	}
}

// workFor returns the work that a row belongs to. A row continues an earlier
// work if it has that work's code. A row without a code continues the previous
// row's work if it has the same title, or none.
func (t *table) workFor(r *row) *sheetWork {
	code := strings.ToUpper(r.cell(ebr.Code).Text)
	title := r.cell(ebr.Title).Text
	if e := t.byCode[code]; e != nil {
		return e
	}
	if t.last != nil && t.spansRows() && code == "" && r.Fault == "" && (title == "" || strings.EqualFold(title, t.last.Work.Title)) {
		return t.last
	}
	return t.openWork(code)
}

// spansRows reports whether a work may take more than one row.
func (t *table) spansRows() bool {
	if t.known != nil {
		return t.known.rows != rowPerWork
	}
	return t.rowPerWriter()
}

// openWork starts a work, which later rows can find by a key that is not empty.
func (t *table) openWork(key string) *sheetWork {
	e := newSheetWork(t.carries)
	t.open = append(t.open, e)
	if key != "" && t.spansRows() {
		t.byCode[strings.Clone(key)] = e
	}
	return e
}

// closeWorks turns the works that are open into drafts.
func (t *table) closeWorks() {
	t.file.Drafts = slices.Grow(t.file.Drafts, len(t.open))
	for i, e := range t.open {
		e.Where = t.sheet.Where(e.rows[0])
		if len(e.rows) > 1 {
			e.Where = strings.Replace(e.Where, "row "+strconv.Itoa(e.rows[0]), "rows "+listRows(e.rows), 1)
		}
		if e.Fault == "" && t.known == nil && t.hasWriters() {
			t.setShares(e)
		}
		if e.Fault == "" {
			for _, text := range e.notes {
				t.file.note(e.Where, text)
			}
		}
		t.file.Drafts = append(t.file.Drafts, e.Draft)
		t.open[i] = nil
	}
	t.open = t.open[:0]
}

func listRows(rows []int) string {
	if first, last := rows[0], rows[len(rows)-1]; last-first == len(rows)-1 {
		return fmt.Sprintf("%d-%d", first, last)
	}
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(rows), "[]"), " ", ", ")
}

func (t *table) noteIgnored() {
	var names []string
	for i, ignored := range t.ignored {
		if ignored && t.headings[i] == "" {
			names = append(names, sheet.ColumnName(i)+" (no heading)")
		} else if ignored {
			names = append(names, strconv.Quote(t.headings[i]))
		}
	}
	if len(names) > 0 {
		t.file.note("", "These columns hold values that are not carried: "+strings.Join(names, ", ")+". If one belongs to a field, name it with --map.")
	}
}
