// Package sheet streams the rows of xlsx workbooks and delimited text files, and
// writes workbooks of text.
//
// It reads both formats itself. Excelize streams cells without their types,
// and only the type tells 0.5 from 50%, or a title from the date that it was
// turned into. Encoding/csv lets one stray quote swallow the rows after it.
package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"

	"cantus/internal/format/textfile"
)

// The limits leave room for a million works, at one row for each writer.
const (
	MaxRows     = 10_000_000
	MaxColumns  = 16_384
	MaxUnpacked = 16 << 30
)

// Kind is how a workbook stores a cell. Every cell of a text file is Text.
type Kind int

// The kinds of cell.
const (
	Text    Kind = iota
	Number       // The text is in decimal digits, and ends in % if the format does.
	Time         // The text is H:MM:SS, or H:MM if it has no seconds and shows none.
	Date         // The text is YYYY-MM-DD.
	Invalid      // The cell is an error such as #N/A, or a formula with no saved result.
)

// Cell is a cell that is not empty. Column counts from zero.
type Cell struct {
	Column int
	Kind   Kind
	Text   string
}

// Row is a row that is not empty. Number counts from one, as a spreadsheet shows it.
type Row struct {
	Number int
	Cells  []Cell
	// Fault says why the row cannot be trusted, if it cannot.
	Fault string
}

// Sheet is one table. A text file has one, without a name.
type Sheet struct {
	Name   string
	Hidden bool
	// Rows can be ranged over more than once.
	Rows iter.Seq2[Row, error]
}

// IsWorkbook reports whether a file is for [Workbook] rather than [Delimited].
func IsWorkbook(data io.ReaderAt) bool {
	return hasPrefix(data, "PK\x03\x04") || hasPrefix(data, compoundFileSignature)
}

// compoundFileSignature starts both the old xls format and an encrypted xlsx.
const compoundFileSignature = "\xd0\xcf\x11\xe0"

func hasPrefix(data io.ReaderAt, prefix string) bool {
	head := make([]byte, len(prefix))
	n, _ := data.ReadAt(head, 0) // If the file cannot be read, the next read reports that.
	return bytes.Equal(head[:n], []byte(prefix))
}

// ColumnName returns the letters that a spreadsheet shows above a column.
func ColumnName(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return ColumnName(column/26-1) + ColumnName(column%26)
}

// Where names a row of the sheet for a reader.
func (s Sheet) Where(row int) string {
	if s.Name == "" {
		return "row " + strconv.Itoa(row)
	}
	return fmt.Sprintf("sheet %q, row %d", s.Name, row)
}

func (r *Row) add(column int, kind Kind, text string) {
	text = textfile.Clean(text)
	if text == "" {
		return
	}
	switch text {
	case "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#VALEUR!", "#NOM?":
		kind = Invalid
	}
	r.Cells = append(r.Cells, Cell{column, kind, text})
}

var errTooManyRows = errors.New("there are more rows than the limit of 10 million; split the file")
