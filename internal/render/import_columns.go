package render

import (
	"fmt"
	"strings"
	"unicode"

	"cantus/internal/catalog/importer/source"
)

// listWidth is where a list of columns is broken if there is no terminal.
const listWidth = 120

// columns says how each column was understood. Of columns that differ only in their
// numbers, such as those of the second and later writers, it gives the first.
func (p *importPrinter) columns(columns []source.Column) {
	var read, unread []string
	shown, repeats := make(map[string]bool), 0
	for _, c := range columns {
		name := fmt.Sprintf("%.40q", c.Heading)
		if c.Heading == "" {
			name = "column " + c.Letter
		}
		if c.Sheet != columns[0].Sheet {
			name += fmt.Sprintf(" in %.40q", c.Sheet)
		}
		key := withoutNumbers(name) + withoutNumbers(c.Field)
		switch {
		case shown[key] && withoutNumbers(name) != name && p.Detail != Full:
			repeats++
		case c.Field == "":
			unread = append(unread, name)
		default:
			read = append(read, name+" as "+c.Field)
		}
		shown[key] = true
	}
	p.packed("Read:", read)
	p.packed("Not read:", unread)
	if repeats > 0 {
		p.abridged = true
		p.linef("  Likewise, with higher numbers: %s.", Count(repeats, "more column"))
	}
}

// withoutNumbers makes one text of writer_share and writer_share_2.
func withoutNumbers(text string) string {
	return strings.TrimRight(strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return -1
		}
		return r
	}, text), "_")
}

// packed writes a list with as many items on a line as fit.
func (p printer) packed(label string, items []string) {
	width := p.Width
	if width == 0 {
		width = listWidth
	}
	line := "  " + label
	for i, item := range items {
		item = Clean(item)
		if i > 0 && displayWidth(line+item)+2 > width {
			p.line(line)
			line = "     "
		}
		line += " " + item + ","
	}
	if len(items) > 0 {
		p.line(strings.TrimSuffix(line, ","), ".")
	}
}
