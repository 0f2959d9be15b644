// Package cwr reads and writes Common Works Registration files, versions 2.1 and
// 2.2, one transaction at a time. Both directions use the table in layouts.txt.
package cwr

import (
	"fmt"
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

// ParseShare reads a share, which has five digits and two implied decimals.
func ParseShare(text string) (schema.Share, error) {
	n, err := strconv.ParseUint(text, 10, 16)
	if err != nil || n > 10000 || len(text) != 5 && n != 0 {
		return 0, fmt.Errorf("%q is not a share, which is five digits from 00000 to 10000", text)
	}
	return schema.Share(n) * schema.Percent / 100, nil
}

// newRecord counts columns in characters. Some programs pad UTF-8 text by bytes,
// so it counts bytes instead if that puts the record's fields in their places.
func newRecord(text string, line int) Record {
	byBytes := Record{Type: strings.ToUpper(text[:min(3, len(text))]), Line: line, text: text}
	if utf8.RuneCountInString(text) == len(text) {
		return byBytes
	}
	byRunes := byBytes
	byRunes.runes = []rune(text)
	inBytes, _ := byBytes.alignment()
	inRunes, _ := byRunes.alignment()
	if inBytes > inRunes {
		return byBytes
	}
	return byRunes
}
