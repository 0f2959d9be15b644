package ebr

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"cantus/internal/format/sheet"
	"cantus/schema"
)

// maxCell is the length past which spreadsheets cut a cell short.
const maxCell = 32767

// Layout is the shape of a workbook: its sheet, its header, and the place of each
// column. It is safe for concurrent use.
type Layout struct {
	language  string
	sheetName string
	// above holds the rows that come before the header.
	above    [][]string
	header   []string
	position map[Column]int
	// digestHeader stands for the header in a digest.
	digestHeader []string
}

// Standard returns the layout that has every column, in English or French.
func Standard(language string) *Layout {
	t := allHeadings()
	l := &Layout{language: language, sheetName: "Sheet1"}
	if language == French {
		l.header = headingsOf(t.frenchOrder, t.french)
		l.position = positions(t.frenchOrder)
		l.digestHeader = headingsOf(t.englishOrder, t.regularFrench)
	} else {
		l.header = headingsOf(t.englishOrder, t.english)
		l.position = positions(t.englishOrder)
		l.digestHeader = l.header
	}
	return l
}

func positions(order []Column) map[Column]int {
	position := make(map[Column]int, len(order))
	for i, column := range order {
		position[column] = i
	}
	return position
}

// IsComplete reports whether the layout has every column of the standard one.
func (l *Layout) IsComplete() bool { return len(l.position) == len(allHeadings().englishOrder) }

// Has reports whether the layout has a column.
func (l *Layout) Has(column Column) bool {
	_, ok := l.position[column]
	return ok
}

// Heading returns the standard heading of a column in the layout's language. It
// is empty for a column that no workbook has, such as an eleventh writer's.
func (l *Layout) Heading(column Column) string {
	if l.language == French {
		return allHeadings().french[column]
	}
	return allHeadings().english[column]
}

// Missing returns the columns that a view needs, and that a template leaves out.
func (l *Layout) Missing(view *schema.Work) (missing []Column) {
	Cells(view, l.language, func(column Column, text string) {
		if !l.Has(column) && !isDefault(column, text) && l.Heading(column) != "" {
			missing = append(missing, column)
		}
	})
	return missing
}

// isDefault reports whether a cell says no more than an empty one would.
func isDefault(column Column, text string) bool {
	return text == no && (column.Field == PublicDomain || column.Field == PublisherControlled)
}

// Check returns the reason why [Layout.Write] would refuse a view, or nil.
func (l *Layout) Check(view *schema.Work) error {
	return l.fillRow(make([]string, len(l.header)), view)
}

// Write writes a workbook of one sheet: the header, then a row for each view. The
// same input gives the same bytes.
func (l *Layout) Write(out io.Writer, views []*schema.Work) error {
	headerRow := len(l.above)
	table := sheet.Table{Name: l.sheetName, Rows: headerRow + 1 + len(views), Columns: len(l.header)}
	for _, row := range l.above {
		table.Columns = max(table.Columns, len(row))
	}
	table.Fill = func(row int, cells []string) error {
		switch {
		case row < headerRow:
			copy(cells, l.above[row])
		case row == headerRow:
			copy(cells, l.header)
		default:
			return l.fillRow(cells, views[row-headerRow-1])
		}
		return nil
	}
	return sheet.Write(out, table)
}

func (l *Layout) fillRow(cells []string, view *schema.Work) error {
	if view.ISWC == schema.PendingISWC {
		return fmt.Errorf("work %s is still waiting for its ISWC", view.Code)
	}
	err := checkListLengths(view)
	Cells(view, l.language, func(column Column, text string) {
		err = cmp.Or(err, l.fillCell(cells, column, text))
	})
	if err != nil {
		return fmt.Errorf("work %s does not fit the workbook: %w", view.Code, err)
	}
	return nil
}

func (l *Layout) fillCell(cells []string, column Column, text string) error {
	at, hasColumn := l.position[column]
	_, isASCII := ASCII(text)
	switch {
	case isDefault(column, text) && !hasColumn:
	case !hasColumn:
		return fmt.Errorf("there is no column %q", l.Heading(column))
	case !isASCII:
		return fmt.Errorf("%q has no form in ASCII", text)
	case len(text) > maxCell:
		return fmt.Errorf("its %s is longer than the %d characters of a cell", column.Field, maxCell)
	case column.Field == WriterSociety || column.Field == PublisherSociety || column.Field == SubPublisherSociety:
		// Annex G of SOCAN's specification writes societies without leading zeros.
		cells[at] = strings.TrimLeft(text, "0")
	default:
		cells[at] = text
	}
	return nil
}

// Digest writes what a workbook says, for a hash that names the file.
//
// That name is how an upload is recognised after state is lost, even one that
// another release made. So these bytes must never change for the same works and
// template, however the workbook comes to word its headings or spell its cells.
func (l *Layout) Digest(hash io.Writer, views []*schema.Work) {
	fmt.Fprintln(hash, strings.Join(l.digestHeader, "\t"))
	for _, view := range views {
		Cells(view, l.language, func(column Column, text string) {
			fmt.Fprintln(hash, column.Field, column.N, column.M, text)
		})
	}
}
