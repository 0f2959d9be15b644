package render

import (
	"io"
	"strings"
)

const (
	// maxColumn is the most that a column is padded to, so that one very long cell
	// pushes along its own row and no other.
	maxColumn = 80
	// minColumn is the narrowest that a column of prose is made to fit a terminal.
	minColumn = 16
	columnGap = 2
	// bandIndent sets off the columns for which a row's first line has no room.
	bandIndent = "    "
)

// Table writes cleaned rows in columns, under a header if there is one. On a
// terminal that is too narrow, cells are wrapped within their columns, and the
// columns that still do not fit go on a further line of each row.
func Table(w io.Writer, style Style, header []string, rows [][]string) {
	p := newPrinter(w, style)
	p.table("", header, rows)
	_ = p.Flush()
}

// column is one column of a table, which can be narrowed from width to least.
type column struct{ index, width, least int }

// band is the columns that are written side by side.
type band struct {
	indent  string
	columns []column
}

func (p printer) table(indent string, header []string, rows [][]string) {
	bands := p.arrange(indent, p.measure(append([][]string{header}, rows...)))
	if len(header) > 0 {
		p.row(bands, header, p.Bold)
	}
	for _, row := range rows {
		p.row(bands, row, Style{}.Bold)
	}
}

func (p printer) measure(rows [][]string) (columns []column) {
	for _, row := range rows {
		for i, cell := range row {
			if i == len(columns) {
				columns = append(columns, column{index: i})
			}
			cell = Clean(cell)
			c := &columns[i]
			c.width = max(c.width, min(displayWidth(cell), maxColumn))
			if p.Width > 0 {
				c.least = min(max(c.least, widestWord(cell), minColumn), c.width)
			}
		}
	}
	return columns
}

// arrange puts as many columns in each band as fit at their narrowest.
func (p printer) arrange(indent string, columns []column) []band {
	if p.Width <= 0 {
		return []band{{indent, columns}}
	}
	bands := []band{{indent: indent}}
	used := len(indent)
	for i, c := range columns {
		if i > 0 && used+c.least > p.Width {
			bands = append(bands, band{indent: indent + bandIndent})
			used = len(indent + bandIndent)
		}
		last := &bands[len(bands)-1]
		last.columns = append(last.columns, c)
		used += c.least + columnGap
	}
	for _, b := range bands {
		b.narrow(p.Width)
	}
	return bands
}

// narrow takes from the columns that have most to spare, until the band fits.
func (b band) narrow(width int) {
	excess := len(b.indent) - columnGap - width
	for _, c := range b.columns {
		excess += c.width + columnGap
	}
	for ; excess > 0; excess-- {
		loosest := &b.columns[0]
		for i, c := range b.columns {
			if c.width-c.least > loosest.width-loosest.least {
				loosest = &b.columns[i]
			}
		}
		loosest.width--
	}
}

func (p printer) row(bands []band, row []string, paint func(string) string) {
	for i, b := range bands {
		cells := make([][]string, len(b.columns))
		height := 0
		for j, c := range b.columns {
			if c.index < len(row) {
				cells[j] = p.cellLines(Clean(row[c.index]), c.width)
			}
			height = max(height, len(cells[j]))
		}
		for n := range max(height, 1) {
			if text := b.align(cells, n); text != "" || i == 0 {
				p.wholeLine(b.indent, paint(text))
			}
		}
	}
}

func (p printer) cellLines(cell string, width int) []string {
	if p.Width <= 0 || displayWidth(cell) <= width {
		return []string{cell}
	}
	return fill(cell, width, "")
}

// align sets the nth lines of a row's cells side by side.
func (b band) align(cells [][]string, n int) string {
	var line strings.Builder
	for i, c := range b.columns {
		text := ""
		if n < len(cells[i]) {
			text = cells[i][n]
		}
		line.WriteString(text)
		line.WriteString(strings.Repeat(" ", max(c.width-displayWidth(text), 0)+columnGap))
	}
	return strings.TrimRight(line.String(), " ")
}
