package render

import (
	"cmp"
	"encoding/csv"
	"io"

	"cantus/internal/format/sheet"
)

// Rows is a table for a spreadsheet. Its rows are made as they are written.
type Rows struct {
	// Name is that of a workbook's sheet.
	Name   string
	Header []string
	Count  int
	// Append adds the cells of a row, which counts from zero, to an empty list.
	Append func(cells []string, row int) []string
}

// CSV writes the rows with no cell that a spreadsheet would run.
func (r Rows) CSV(w io.Writer) error {
	// Without a byte-order mark, Excel takes the file for Windows-1252.
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	table := csv.NewWriter(w)
	err := table.Write(r.Header)
	var cells []string
	for i := 0; i < r.Count && err == nil; i++ {
		cells = r.Append(cells[:0], i)
		for column, text := range cells {
			cells[column] = sheet.Guard(text)
		}
		err = table.Write(cells)
	}
	table.Flush()
	return cmp.Or(err, table.Error())
}

// Workbook writes the rows as an xlsx file whose cells are all text.
func (r Rows) Workbook(w io.Writer) error {
	return sheet.Write(w, sheet.Table{Name: r.Name, Rows: 1 + r.Count, Columns: len(r.Header), Fill: func(row int, cells []string) error {
		if row == 0 {
			copy(cells, r.Header)
		} else {
			r.Append(cells[:0], row-1)
		}
		return nil
	}})
}
