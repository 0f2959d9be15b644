package ebr

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A template is an empty workbook, so these limits are generous.
const (
	maxTemplateSize     = 16 << 20
	maxTemplateUnpacked = 64 << 20
	maxRowsAboveHeader  = 20
)

// TemplateHeader returns the header row of SOCAN's own template, for [Write].
//
// Headings that Cantus knows get their cells by name, and the others by
// position. A template that has both unknown headings and an order of its own
// is an error, because positions then prove nothing.
func TemplateHeader(r io.Reader) (header []string, err error) {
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
	for _, sheet := range file.GetSheetList() {
		row, err := fullestRow(file, sheet)
		if err != nil {
			return nil, fmt.Errorf("sheet %q of the template: %w", sheet, err)
		}
		if filled(row) > filled(header) {
			header = row
		}
	}
	if _, err := arrange(header); err != nil {
		return nil, err
	}
	return header, nil
}

func fullestRow(file *excelize.File, sheet string) (fullest []string, err error) {
	rows, err := file.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	for n := 0; n <= maxRowsAboveHeader && rows.Next(); n++ {
		row, err := rows.Columns()
		if err != nil {
			return nil, err
		}
		if filled(row) > filled(fullest) {
			fullest = row
		}
	}
	for len(fullest) > 0 && filled(fullest[len(fullest)-1:]) == 0 {
		fullest = fullest[:len(fullest)-1]
	}
	return fullest, rows.Error()
}

func filled(row []string) (count int) {
	for _, cell := range row {
		if strings.TrimSpace(cell) != "" {
			count++
		}
	}
	return count
}

// arrange returns, for each heading, the position in [Row] of its cell.
func arrange(header []string) ([]int, error) {
	l := table()
	if len(header) != len(l.columns) || filled(header) != len(header) {
		return nil, fmt.Errorf("the header row has %d headings in %d columns, and the workbook has %d", filled(header), len(header), len(l.columns))
	}
	order := make([]int, len(header))
	seen := make(map[Column]int)
	unknown, moved := -1, -1
	for i, heading := range header {
		column, known := Lookup(heading)
		if !known {
			order[i], unknown = i, i
			continue
		}
		if first, ok := seen[column]; ok {
			return nil, fmt.Errorf("columns %d and %d are both %q", first+1, i+1, heading)
		}
		seen[column], order[i] = i, l.position[column]
		if order[i] != i && moved < 0 {
			moved = i
		}
	}
	if unknown >= 0 && moved >= 0 {
		return nil, fmt.Errorf("the columns are not in the usual order (%q is column %d, not %d), so Cantus cannot tell what belongs under %q in column %d",
			header[moved], moved+1, order[moved]+1, header[unknown], unknown+1)
	}
	return order, nil
}
