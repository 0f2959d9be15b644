package editor

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"cantus/internal/format/sheet"
	"cantus/internal/format/textfile"
	"cantus/internal/suggest"
)

// codeHeadings are the folded headings of a column of work codes, the likeliest first.
var codeHeadings = []string{
	"CODE", "CODES", "WORKCODE", "WORKCODES", "SUBMITTERWORKID", "SUBMITTERWORKCODE", "SUBMITTERWORKNUMBER", "WORKID", "WORKNUMBER", "WORKNO", "ADDRESS",
}

// headingWords are those of which a heading has one, where the file has only one column.
var headingWords = []string{"CODE", "CODES", "WORK", "WORKS", "SONG", "SONGS", "ID", "NUMBER", "NO", "REF", "REFERENCE", "OEUVRE", "ŒUVRE", "NUMERO"}

// ReadCodes returns the work codes in a text file or a workbook. isWork keeps a code
// that looks like a heading from being taken for one.
func ReadCodes(path string, isWork func(code string) bool) ([]string, error) {
	data, closer, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer closer.Close()
	rows, err := readRows(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	codes, err := codeColumn(rows, isWork)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, err)
	case len(codes) == 0:
		return nil, fmt.Errorf("%s holds no work codes", path)
	}
	return codes, nil
}

func readRows(data *io.SectionReader) (rows []sheet.Row, _ error) {
	sheets, err := openSheets(data)
	if err != nil {
		return nil, err
	}
	for _, table := range sheets {
		earlier := len(rows)
		for row, err := range table.Rows {
			switch {
			case err != nil:
				return nil, err
			case row.Fault != "":
				return nil, fmt.Errorf("%s: %s", table.Where(row.Number), row.Fault)
			case earlier > 0:
				return nil, fmt.Errorf("%s is on a second sheet; keep only the sheet with the codes", table.Where(row.Number))
			}
			rows = append(rows, row)
		}
	}
	return rows, nil
}

func openSheets(data *io.SectionReader) ([]sheet.Sheet, error) {
	if sheet.IsWorkbook(data) {
		sheets, err := sheet.Workbook(data)
		return slices.DeleteFunc(sheets, func(s sheet.Sheet) bool { return s.Hidden }), err
	}
	text, err := textfile.Decode(data, "")
	if err != nil {
		return nil, err
	}
	return []sheet.Sheet{sheet.Delimited(text)}, nil
}

// codeColumn takes the column that is headed as codes, or else the only one.
func codeColumn(rows []sheet.Row, isWork func(string) bool) (codes []string, _ error) {
	if len(rows) == 0 {
		return nil, nil
	}
	first := rows[0].Cells[0]
	heading, headed := findHeading(rows[0])
	if headed {
		first = heading
	}
	if !isWork(first.Text) && (headed || looksLikeHeading(first.Text)) {
		rows = rows[1:]
	}
	for _, row := range rows {
		at := slices.IndexFunc(row.Cells, func(cell sheet.Cell) bool { return cell.Column == first.Column })
		switch {
		case !headed && (at < 0 || len(row.Cells) > 1):
			return nil, fmt.Errorf(`row %d has another column; put one code on each line, or give the codes' column the heading "code"`, row.Number)
		case at < 0:
			return nil, fmt.Errorf("row %d has nothing under %q", row.Number, first.Text)
		}
		codes = append(codes, row.Cells[at].Text)
	}
	return codes, nil
}

func findHeading(row sheet.Row) (sheet.Cell, bool) {
	for _, heading := range codeHeadings {
		if at := slices.IndexFunc(row.Cells, func(cell sheet.Cell) bool { return suggest.Fold(cell.Text) == heading }); at >= 0 {
			return row.Cells[at], true
		}
	}
	return sheet.Cell{}, false
}

// looksLikeHeading is strict, since a mistyped first code must be an error and not a heading.
func looksLikeHeading(text string) bool {
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
	return !strings.ContainsFunc(text, unicode.IsDigit) &&
		slices.ContainsFunc(words, func(word string) bool { return slices.Contains(headingWords, suggest.Fold(word)) })
}
