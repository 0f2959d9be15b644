package source

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
)

// maxRowsAboveHeader is how many rows of titles and instructions are looked past.
const maxRowsAboveHeader = 50

// table reads the works of one sheet.
type table struct {
	*layout
	file    *File
	sheet   sheet.Sheet
	options Options
	carries *Carries
	format  string
	// open holds the works that may yet have further rows, and byCode those of them with a code.
	open    []*entry
	byCode  map[string]*entry
	last    *entry
	ignored []bool
}

func (f *File) readSheets(sheets []sheet.Sheet, options Options) error {
	tables, err := f.findTables(sheets, options)
	if err != nil {
		return err
	}
	for _, m := range options.Map {
		if !slices.ContainsFunc(tables, func(t *table) bool {
			return slices.ContainsFunc(t.header.Cells, func(c sheet.Cell) bool { return m.matches(c.Text, sheet.ColumnName(c.Column)) })
		}) {
			return fmt.Errorf("--map names the heading %q, which this file does not have", m.heading)
		}
	}
	for _, t := range tables {
		if err := t.read(); err != nil {
			return t.named(err)
		}
	}
	return nil
}

// findTables returns the sheets that hold works. Beside a sheet with titles,
// one without is a list of something else, such as writers and their codes.
func (f *File) findTables(sheets []sheet.Sheet, options Options) ([]*table, error) {
	var tables []*table
	var likeliest sheet.Row
	for _, s := range sheets {
		if s.Hidden {
			f.note("", fmt.Sprintf("Sheet %q is hidden, and was not read.", s.Name))
			continue
		}
		t := &table{file: f, sheet: s, options: options, byCode: make(map[string]*entry)}
		widest, err := t.findHeader()
		if err != nil {
			return nil, t.named(err)
		}
		if len(widest.Cells) > len(likeliest.Cells) {
			likeliest = widest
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
		return nil, errNoHeader(likeliest)
	}
	return tables, nil
}

func (t *table) named(err error) error {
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
	if t.doubt != nil {
		return t.doubt
	}
	t.carries, t.format, t.ignored = t.layout.carries(), t.layout.format(), make([]bool, len(t.columns))
	// Beside a sheet's own publishers, a name is enough to say which is the user's.
	if own := t.options.Publisher; own != nil && own.IPI == "" && own.Code == "" && !t.carries.Publishers {
		return fmt.Errorf("the sheet names no publishers, and %s has no IPI number or code to link writers to; add --publisher-ipi or --publisher-code", own)
	}
	t.file.Format = cmp.Or(t.file.Format, t.format)
	for row, err := range t.sheet.Rows {
		if err != nil {
			return err
		}
		if row.Number > t.header.Number && !t.repeats(row) {
			t.add(row)
		}
		if len(t.file.Drafts)+len(t.open) > MaxWorks {
			return errTooManyWorks
		}
	}
	t.finish()
	t.noteIgnored()
	return nil
}

// findHeader takes, of the first rows, the one that names the most columns. It
// returns the widest, to show the user if none is a header.
func (t *table) findHeader() (widest sheet.Row, err error) {
	seen := 0
	for row, err := range t.sheet.Rows {
		if seen++; err != nil || seen > maxRowsAboveHeader {
			return widest, err
		}
		if len(row.Cells) > len(widest.Cells) {
			widest = row
		}
		if len(row.Cells) < 2 {
			continue
		}
		l := newLayout(row, t.options.Map)
		if l.isHeader() && (t.layout == nil || len(l.position) > len(t.position)) {
			t.layout = l
		}
	}
	return widest, nil
}

func (t *table) add(row sheet.Row) {
	r := t.newRow(row)
	if len(r.cells) == 0 && row.Fault == "" {
		t.file.note(t.sheet.Where(row.Number), "A row with nothing in the columns that Cantus reads is passed over.")
		return
	}
	r.entry = t.entryFor(r)
	r.rows = append(r.rows, row.Number)
	r.read()
	if t.last = r.entry; !t.rowPerWriter() {
		t.finish()
	}
}

// entryFor returns the work that a row belongs to. Where a work takes several
// rows, they have its code, or follow it with its title or none.
func (t *table) entryFor(r *row) *entry {
	code, title := strings.ToUpper(r.cell(ebr.Code).Text), r.cell(ebr.Title).Text
	if e := t.byCode[code]; e != nil {
		return e
	}
	if t.last != nil && t.rowPerWriter() && code == "" && r.Fault == "" && (title == "" || strings.EqualFold(title, t.last.Work.Title)) {
		return t.last
	}
	e := newEntry(t.carries)
	t.open = append(t.open, e)
	if code != "" && t.rowPerWriter() {
		t.byCode[strings.Clone(code)] = e
	}
	return e
}

func (t *table) finish() {
	for i, e := range t.open {
		e.Where = t.sheet.Where(e.rows[0])
		if len(e.rows) > 1 {
			e.Where = strings.Replace(e.Where, "row "+strconv.Itoa(e.rows[0]), "rows "+listRows(e.rows), 1)
		}
		if e.Fault == "" && t.hasWriters() {
			t.settle(e)
		}
		if e.Fault == "" {
			for _, text := range e.notes {
				t.file.note(e.Where, text)
			}
		}
		t.file.Drafts, t.open[i] = append(t.file.Drafts, e.Draft), nil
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
