// Package cwr reads and writes Common Works Registration files, versions 2.1 and
// 2.2, one transaction at a time. Both directions use the table in layouts.txt.
package cwr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"cantus/internal/format/textfile"
	"cantus/schema"
)

// Record is one line of a file.
type Record struct {
	Type string
	Line int

	text string
	// runes is set where columns are characters and some take several bytes.
	runes []rune
}

// Get returns the value of a field, which is empty if the line stops short of it.
func (r Record) Get(f Field) string { return textfile.Clean(r.raw(f)) }

func (r Record) raw(f Field) string {
	if r.runes != nil {
		return string(r.runes[min(f.from-1, len(r.runes)):min(f.to, len(r.runes))])
	}
	return strings.ToValidUTF8(r.text[min(f.from-1, len(r.text)):min(f.to, len(r.text))], "\ufffd")
}

// landmark is a field after a record's free text that has few possible values,
// and so shows whether the columns before it are where they should be.
type landmark struct {
	field  Field
	values []string
}

var (
	workLandmark      = landmark{VersionType, []string{"ORI", "MOD", "   "}}
	publisherLandmark = landmark{PublisherRole, []string{"E ", "AM", "SE", "PA", "ES", "AQ", "  "}}
	writerLandmark    = landmark{WriterRole, []string{"CA", "C ", "A ", "AR", "AD", "TR", "SA", "SR", "PA", "  "}}

	landmarks = map[string]landmark{
		"NWR": workLandmark, "REV": workLandmark, "ISW": workLandmark, "EXC": workLandmark,
		"SPU": publisherLandmark, "OPU": publisherLandmark, "SWR": writerLandmark, "OWR": writerLandmark,
		"ACK": {AckStatus, []string{"RA", "AS", "AC", "CO", "DU", "RJ", "NP", "SR", "CR", "RC"}},
		"ALT": {TitleType, []string{"AT", "AL", "CT", "ET", "FT", "IT", "OA", "OL", "OT", "PT", "RT", "ST", "TE", "TO", "TT", "  "}},
	}
)

// alignment is what a landmark shows of a record's columns, from worst to best.
type alignment int

const (
	misaligned alignment = iota // The landmark holds none of its values.
	unproven                    // The landmark is blank, or the record has none.
	aligned                     // The landmark holds one of its values.
)

func (r Record) alignment() alignment {
	mark, ok := landmarks[r.Type]
	if !ok {
		return unproven
	}
	value := strings.ToUpper(r.raw(mark.field))
	value += strings.Repeat(" ", max(0, len(mark.values[0])-len(value)))
	switch {
	case strings.TrimSpace(value) == "":
		return unproven
	case slices.Contains(mark.values, value):
		return aligned
	}
	return misaligned
}

// Fault says why the record's columns cannot be trusted, and is empty if they can.
func (r Record) Fault() string {
	if r.alignment() != misaligned {
		return ""
	}
	f := landmarks[r.Type].field
	return fmt.Sprintf("the %s record on line %d has %q in columns %d to %d, so a code is wrong or its columns have shifted", r.Type, r.Line, r.raw(f), f.from, f.to)
}

// ParseShare reads a share, which has five digits and two implied decimals.
func ParseShare(text string) (schema.Share, error) {
	n, err := strconv.ParseUint(text, 10, 16)
	if err != nil || n > 10000 || len(text) != 5 && n != 0 {
		return 0, fmt.Errorf("%q is not a share, which is five digits from 00000 to 10000", text)
	}
	return schema.Share(n) * schema.Percent / 100, nil
}

// newRecord counts columns in characters. Some programs pad UTF-8 text by bytes,
// so it counts bytes instead if that puts the record's landmark in its place.
func newRecord(text string, line int) Record {
	byBytes := Record{Type: strings.ToUpper(text[:min(3, len(text))]), Line: line, text: text}
	if utf8.RuneCountInString(text) == len(text) {
		return byBytes
	}
	byRunes := byBytes
	byRunes.runes = []rune(text)
	if byBytes.alignment() > byRunes.alignment() {
		return byBytes
	}
	return byRunes
}
