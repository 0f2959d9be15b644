package ebr

import (
	"errors"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"

	"cantus/schema"
)

// textFormat is the number format "@". A cell that has it stays text when
// somebody edits it.
const textFormat = 49

// Write writes a workbook of one sheet: the header, then a row for each view.
// The header is from [Header] or [TemplateHeader]. The same input gives the
// same bytes.
func Write(out io.Writer, header []string, language string, views []*schema.Work) (err error) {
	order, err := arrange(header)
	if err != nil {
		return err
	}
	if len(views) >= excelize.TotalRows {
		return fmt.Errorf("%d works do not fit one sheet, which has %d rows", len(views), excelize.TotalRows)
	}
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	sheet, err := newTextSheet(file, len(header))
	if err != nil {
		return err
	}
	if err := sheet.add(func(i int) string { return header[i] }); err != nil {
		return err
	}
	cells := make([]string, len(header))
	for _, view := range views {
		if view.ISWC == schema.PendingISWC {
			return fmt.Errorf("work %s is still waiting for its ISWC", view.Code)
		}
		clear(cells)
		if err := fillRow(cells, view, language); err != nil {
			return err
		}
		if err := sheet.add(func(i int) string { return cells[order[i]] }); err != nil {
			return err
		}
	}
	if err := sheet.stream.Flush(); err != nil {
		return err
	}
	return file.Write(out)
}

// textSheet streams rows whose cells are all text.
type textSheet struct {
	stream *excelize.StreamWriter
	style  int
	rows   int
	values []any
}

func newTextSheet(file *excelize.File, width int) (*textSheet, error) {
	style, err := file.NewStyle(&excelize.Style{NumFmt: textFormat})
	if err != nil {
		return nil, err
	}
	stream, err := file.NewStreamWriter(file.GetSheetName(0))
	if err != nil {
		return nil, err
	}
	return &textSheet{stream: stream, style: style, values: make([]any, width)}, nil
}

func (s *textSheet) add(cell func(column int) string) error {
	clear(s.values)
	width := 0
	for i := range s.values {
		if text := cell(i); text != "" {
			s.values[i], width = excelize.Cell{StyleID: s.style, Value: text}, i+1
		}
	}
	s.rows++
	return s.stream.SetRow(fmt.Sprintf("A%d", s.rows), s.values[:width])
}
