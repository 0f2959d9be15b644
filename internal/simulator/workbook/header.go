package workbook

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// maxHeaderRow is how far down a sheet its header is looked for.
const maxHeaderRow = 21

// workRow is one work's cells, by their positions in the English order.
type workRow struct {
	number  int
	cells   [width]string
	notText []int
}

// header gives, for each column of a sheet that is known, its position in a [workRow].
type header map[int]int

// readWorks calls visit with each row below the header, which is the first row
// that names the title and the work code. The row is valid only during the call.
func readWorks(data []byte, french bool, visit func(*workRow)) error {
	var columns header
	var work workRow
	err := readRows(data, func(row *sheetRow) (err error) {
		if columns == nil {
			columns, err = readHeader(row, french)
			return err
		}
		work = workRow{number: row.number}
		for _, cell := range row.cells {
			col, known := columns[cell.column]
			if !known {
				return fmt.Errorf("row %d: column %d holds %q, and its heading is not one of SOCAN's", row.number, cell.column+1, cell.text)
			}
			work.cells[col] = cell.text
			if !cell.isText {
				work.notText = append(work.notText, col)
			}
		}
		visit(&work)
		return nil
	})
	if err == nil && columns == nil {
		return errNoHeader
	}
	return err
}

var errNoHeader = errors.New("no row at the top names the title and the work code in the file's language")

// readHeader returns nil for a row above the header.
func readHeader(row *sheetRow, french bool) (header, error) {
	if row.number > maxHeaderRow {
		return nil, errNoHeader
	}
	named := englishHeader
	if french {
		named = frenchHeader
	}
	columns := named(row.cells)
	var sheetColumn [width]int // counting from 1
	var duplicate error
	for _, cell := range row.cells {
		col, known := columns[cell.column]
		if !known {
			continue
		}
		if first := sheetColumn[col]; first > 0 && duplicate == nil {
			duplicate = fmt.Errorf("columns %d and %d are both %q", first, cell.column+1, cell.text)
		}
		sheetColumn[col] = cell.column + 1
	}
	if sheetColumn[colTitle] == 0 || sheetColumn[colCode] == 0 {
		return nil, nil
	}
	return columns, duplicate
}

func englishHeader(cells []sheetCell) header {
	names := Columns()
	columns := header{}
	for _, cell := range cells {
		if col := slices.Index(names, cell.text); col >= 0 {
			columns[cell.column] = col
		}
	}
	return columns
}

// frenchHeader is lenient, because the specification's French headings are
// irregular. One that has no number counts its own repeats. In a header that has
// every column, one that is not known at all means what its place does.
func frenchHeader(cells []sheetCell) header {
	names := frenchColumns()
	spelling := strings.NewReplacer("’", "'", "oe", "œ")
	columns := header{}
	for _, cell := range cells {
		if col := slices.Index(names, spelling.Replace(cell.text)); col >= 0 {
			columns[cell.column] = col
		}
	}
	hasEveryColumn := len(cells) == width && cells[width-1].column == width-1
	if hasEveryColumn && spelling.Replace(cells[0].text) == names[colTitle] {
		for _, order := range []header{englishOrder(), frenchOrder()} {
			if order.agreesWith(columns) {
				return order
			}
		}
	}
	repeats := map[string]int{}
	for _, cell := range cells {
		name := spelling.Replace(cell.text)
		repeats[name]++
		if col := slices.Index(names, fmt.Sprintf("%s %d", name, repeats[name])); col >= 0 {
			columns[cell.column] = col
		}
	}
	return columns
}

func (h header) agreesWith(part header) bool {
	for column, col := range part {
		if h[column] != col {
			return false
		}
	}
	return true
}

func englishOrder() header {
	order := header{}
	for col := range width {
		order[col] = col
	}
	return order
}

// frenchOrder has each publisher's internal ID before its society and its share.
func frenchOrder() header {
	order := englishOrder()
	for at := colPublishers; at < width; at += publisherWidth {
		order[at+1] = at + publisherID
		order[at+2] = at + publisherSociety
		order[at+3] = at + publisherShare
	}
	return order
}
