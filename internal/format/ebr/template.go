package ebr

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"cantus/internal/format/sheet"
)

// A template is an empty workbook, so these limits are generous.
const (
	maxTemplateSize     = 16 << 20
	maxTemplateUnpacked = 64 << 20
	maxRowsAboveHeader  = 20
)

// requiredColumns are those that every work needs.
var requiredColumns = []Column{
	{Field: Title}, {Field: Code}, {Field: WriterLastName}, {Field: WriterRole}, {Field: WriterSociety}, {Field: WriterShare},
}

// ReadTemplate returns the layout of an xlsx workbook: the name of the sheet that
// has the header, the text above the header, and whichever columns that has.
//
// The header is the row with the most headings that Cantus knows. If that row
// cannot serve, the fullest row is tried, since it may be in words of its own.
func ReadTemplate(r io.Reader, language string) (*Layout, error) {
	candidates, err := readTopRows(r)
	if err != nil {
		return nil, err
	}
	if len(candidates) == 0 {
		return nil, errors.New("the template has no header row")
	}
	byFilled := func(a, b *Layout) int { return countFilled(a.header) - countFilled(b.header) }
	byKnown := func(a, b *Layout) int { return cmp.Or(countKnown(a.header)-countKnown(b.header), byFilled(a, b)) }
	var firstErr error
	for _, l := range []*Layout{slices.MaxFunc(candidates, byKnown), slices.MaxFunc(candidates, byFilled)} {
		l.language = language
		l.digestHeader = l.header
		err := l.findColumns()
		if err == nil {
			return l, nil
		}
		firstErr = cmp.Or(firstErr, fmt.Errorf("in row %d of sheet %q, %w", len(l.above)+1, l.sheetName, err))
	}
	return nil, firstErr
}

// readTopRows returns a layout without columns for each row that could be a header.
// It uses excelize, which unlike package sheet leaves a cell's text exactly as it is.
func readTopRows(r io.Reader) (candidates []*Layout, err error) {
	data, err := io.ReadAll(io.LimitReader(r, maxTemplateSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxTemplateSize {
		return nil, fmt.Errorf("the template is larger than %d MiB", maxTemplateSize>>20)
	}
	file, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{UnzipSizeLimit: maxTemplateUnpacked, UnzipXMLSizeLimit: maxTemplateUnpacked})
	if err != nil {
		return nil, fmt.Errorf("the template cannot be read as an xlsx workbook: %w", err)
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	for _, name := range file.GetSheetList() {
		rows, err := topRows(file, name)
		if err != nil {
			return nil, fmt.Errorf("sheet %q of the template: %w", name, err)
		}
		for i, row := range rows {
			if len(row) > 0 {
				candidates = append(candidates, &Layout{sheetName: name, above: rows[:i], header: row})
			}
		}
	}
	return candidates, nil
}

// topRows returns the first rows of a sheet, each without its blank cells at the end.
func topRows(file *excelize.File, sheetName string) (top [][]string, err error) {
	rows, err := file.Rows(sheetName)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	for len(top) <= maxRowsAboveHeader && rows.Next() {
		row, err := rows.Columns()
		if err != nil {
			return nil, err
		}
		for len(row) > 0 && strings.TrimSpace(row[len(row)-1]) == "" {
			row = row[:len(row)-1]
		}
		top = append(top, row)
	}
	return top, rows.Error()
}

func countFilled(row []string) (count int) {
	for _, cell := range row {
		if strings.TrimSpace(cell) != "" {
			count++
		}
	}
	return count
}

func countKnown(row []string) (count int) {
	for _, cell := range row {
		if _, known := Lookup(cell); known {
			count++
		}
	}
	return count
}

// findColumns works out what belongs under each heading.
func (l *Layout) findColumns() error {
	for _, order := range [][]Column{allHeadings().englishOrder, allHeadings().frenchOrder} {
		if followsOrder(l.header, order) {
			l.position = positions(order)
			return nil
		}
	}
	return l.findColumnsByName()
}

// followsOrder reports whether a header has a heading for every column, and each
// one that Cantus knows in its usual place. Places then tell what the others mean.
func followsOrder(header []string, order []Column) bool {
	if len(header) != len(order) || countFilled(header) != len(order) {
		return false
	}
	for i, heading := range header {
		if column, known := Lookup(heading); known && column != order[i] {
			return false
		}
	}
	return true
}

// findColumnsByName leaves out the columns whose headings it does not know.
func (l *Layout) findColumnsByName() error {
	l.position = make(map[Column]int)
	repeats := make(map[string]int)
	for i, heading := range l.header {
		column, known := Lookup(heading)
		if !known {
			// The specification leaves the number off some headings that repeat.
			repeats[Key(heading)]++
			column, known = Lookup(heading + " " + strconv.Itoa(repeats[Key(heading)]))
		}
		if !known {
			continue
		}
		if first, taken := l.position[column]; taken {
			return fmt.Errorf("columns %s and %s are both %q", sheet.ColumnName(first), sheet.ColumnName(i), heading)
		}
		l.position[column] = i
	}
	for _, column := range requiredColumns {
		if !l.Has(column) {
			return fmt.Errorf("there is no column %q, which every work needs", l.Heading(column))
		}
	}
	return nil
}

// UnknownHeadings returns the headings under which nothing is written.
func (l *Layout) UnknownHeadings() (unknown []string) {
	used := make([]bool, len(l.header))
	for _, at := range l.position {
		used[at] = true
	}
	for i, heading := range l.header {
		if !used[i] && strings.TrimSpace(heading) != "" {
			unknown = append(unknown, heading)
		}
	}
	return unknown
}
