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

// column is what the table says of a field, beyond its place.
type column struct {
	name string
	kind
	// codes lists the values that the field may hold, if there are few.
	codes []string
	// named is set if Cantus reads or writes the field.
	named  bool
	since  Version
	layout *layout
}

// Width returns how many characters the field holds.
func (f Field) Width() int { return f.to - f.from + 1 }

// layout is the fields of a record, in order.
type layout struct {
	fields []Field
	// blank is a record with every field empty, for each version that has it.
	blank map[Version]string
}

// kind is what sort of value a field holds.
type kind struct {
	// characters is nil for a number, a date or a time, which is padded with zeros.
	characters *Characters
	// judge says what a value that is not blank shows of the record's columns.
	judge func(fieldValue) alignment
}

var kinds = map[string]kind{
	"text": {Titles, judgeText}, "name": {Names, judgeText}, "number": {nil, judgeNumber},
	"filler": {Titles, judgeFiller}, "flag": {Titles, judgeFlag},
	"iswc": {Titles, judgeIdentifier(`^T\d{10}$`)}, "isrc": {Titles, judgeIdentifier(`^[A-Z]{2}[A-Z\d]{3}\d{7}$`)},
}

//go:embed layouts.txt
var layoutTable string

// layouts has the layout of each record type.
var layouts = parseLayouts(layoutTable)

func parseLayouts(table string) map[string]*layout {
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
			f := Field{column: &column{name: words[0], kind: kinds[words[3]], since: V21, layout: current}}
			var width int
			if _, err := fmt.Sscan(words[1]+" "+words[2], &f.from, &width); err != nil {
				panic("layouts.txt: " + line)
			}
			f.to = f.from + width - 1
			for _, word := range words[4:] {
				if codes, ok := strings.CutPrefix(word, "="); ok {
					f.codes = strings.Split(codes, ",")
				} else {
					f.since = Version(word)
				}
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
			f.named = true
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
