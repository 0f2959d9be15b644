package cwr

import (
	_ "embed"
	"fmt"
	"strings"
)

// Version is a version of CWR.
type Version string

// The versions that Cantus reads and writes. A later one compares as greater.
const (
	V21 Version = "2.1"
	V22 Version = "2.2"
)

// Field is a range of columns in the records that share a layout.
type Field struct {
	// from and to count from one and include both ends, as the standard does.
	from, to int
	*column
}

// column is what only a writer needs to know of a field.
type column struct {
	name string
	// characters is nil for a number, a date or a time, which is padded with zeros.
	characters *Characters
	since      Version
	layout     *layout
}

// Width returns how many characters the field holds.
func (f Field) Width() int { return f.to - f.from + 1 }

// layout is the fields of a record, in order.
type layout struct {
	fields []Field
	// blank is a record with every field empty, for each version that has it.
	blank map[Version]string
}

//go:embed layouts.txt
var layoutTable string

// layouts has the layout of each record type.
var layouts = parseLayouts(layoutTable)

func parseLayouts(table string) map[string]*layout {
	kinds := map[string]*Characters{"text": Titles, "name": Names, "number": nil}
	all := make(map[string]*layout)
	var current *layout
	for line := range strings.Lines(table) {
		switch words := strings.Fields(line); {
		case len(words) == 0 || words[0] == "#":
		case line[0] != ' ':
			current = &layout{blank: make(map[Version]string)}
			for _, recordType := range words {
				all[recordType] = current
			}
		default:
			f := Field{column: &column{name: words[0], characters: kinds[words[3]], since: V21, layout: current}}
			var width int
			if _, err := fmt.Sscan(words[1]+" "+words[2], &f.from, &width); err != nil {
				panic("layouts.txt: " + line)
			}
			f.to = f.from + width - 1
			if len(words) > 4 {
				f.since = Version(words[4])
			}
			current.add(f)
		}
	}
	return all
}

func (l *layout) add(f Field) {
	l.fields = append(l.fields, f)
	padding := " "
	if f.characters == nil {
		padding = "0"
	}
	for _, version := range []Version{V21, V22} {
		if version >= f.since {
			l.blank[version] += strings.Repeat(padding, f.Width())
		}
	}
}

// field returns a field of the table. A misspelt name stops every test at once.
func field(recordType, name string) Field {
	for _, f := range layouts[recordType].fields {
		if f.name == name {
			return f
		}
	}
	panic("layouts.txt has no field " + name + " in " + recordType)
}

// through returns the columns from the start of f to the end of last.
func (f Field) through(last Field) Field {
	f.to = last.to
	return f
}
