package render

import (
	"bufio"
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// maxColumn is the most that a column is padded to, so that one very long cell
// pushes along its own row and no other.
const maxColumn = 80

// Table writes cleaned rows in columns, under a header if there is one.
func Table(w io.Writer, style Style, header []string, rows [][]string) {
	p := newPrinter(w, style)
	p.table("", header, rows)
	_ = p.Flush()
}

// printer writes lines of text. The first write error is kept for Flush.
type printer struct {
	*bufio.Writer
	Style
}

func newPrinter(w io.Writer, style Style) printer {
	return printer{bufio.NewWriterSize(w, 32<<10), style}
}

// line writes parts, which must be clean, as one line.
func (p printer) line(parts ...string) {
	for _, part := range parts {
		_, _ = p.WriteString(part)
	}
	_ = p.WriteByte('\n')
}

func (p printer) table(indent string, header []string, rows [][]string) {
	var widths []int
	for _, row := range append([][]string{header}, rows...) {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], min(displayWidth(Clean(cell)), maxColumn))
		}
	}
	if len(header) > 0 {
		p.line(indent, p.Bold(align(header, widths)))
	}
	for _, row := range rows {
		p.line(indent, align(row, widths))
	}
}

func align(row []string, widths []int) string {
	var b strings.Builder
	for i, cell := range row {
		cell = Clean(cell)
		b.WriteString(cell)
		b.WriteString(strings.Repeat(" ", max(widths[i]-displayWidth(cell), 0)+2))
	}
	return strings.TrimRight(b.String(), " ")
}

// displayWidth is the number of terminal columns that clean text takes.
func displayWidth(s string) (n int) {
	for _, r := range s {
		n += runeWidth(r)
	}
	return n
}

func runeWidth(r rune) int {
	if r <= unicode.MaxLatin1 {
		return 1
	}
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// fit cuts clean text to a number of terminal columns.
func fit(s string, columns int) string {
	for i, r := range s {
		if columns -= runeWidth(r); columns < 0 {
			return s[:i]
		}
	}
	return s
}
