package sheet

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"cantus/internal/format/textfile"
)

var errStopped = errors.New("the reader of the rows stopped")

func (w *workbook) rows(part string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var row Row
		column := 0
		flush := func() bool { return len(row.Cells) == 0 || yield(row, nil) }
		err := w.walk(part, MaxUnpacked, func(t *tokenReader, start xml.StartElement) (err error) {
			switch start.Name.Local {
			case "row":
				if !flush() {
					return errStopped
				}
				number, _ := strconv.Atoi(attribute(start, "r"))
				row = Row{Number: max(number, row.Number+1), Cells: make([]Cell, 0, len(row.Cells))}
				column = 0
				if row.Number > MaxRows {
					return errTooManyRows
				}
			case "c":
				column = max(column, columnOf(attribute(start, "r")))
				if column >= MaxColumns {
					return fmt.Errorf("row %d has more than %d columns", row.Number, MaxColumns)
				}
				err = w.readCell(t, start, &row, column)
				column++
			}
			return err
		})
		if err == nil {
			flush()
		} else if !errors.Is(err, errStopped) {
			yield(Row{}, err)
		}
	}
}

func (w *workbook) readCell(t *tokenReader, start xml.StartElement, row *Row, column int) error {
	cellType := attribute(start, "t")
	style := attribute(start, "s")
	text, formula, err := t.readText("c")
	kind := Text
	switch {
	case err != nil:
		return err
	case text == "" && formula && cellType != "str":
		kind = Invalid
		text = "a formula with no saved result"
	case text == "":
	case cellType == "s":
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(w.strings) {
			return fmt.Errorf("cell %s%d refers to text that is not there", ColumnName(column), row.Number)
		}
		text = w.strings[i]
	case cellType == "b" && text == "0":
		text = "FALSE"
	case cellType == "b":
		text = "TRUE"
	case cellType == "e":
		kind = Invalid
	case cellType == "d":
		kind, text = parseISODateOrTime(text)
	case cellType == "n" || cellType == "":
		var f numberFormat
		if i, _ := strconv.Atoi(style); 0 <= i && i < len(w.formats) {
			f = w.formats[i]
		}
		kind, text = f.display(text, w.date1904)
	}
	row.add(column, kind, text)
	return nil
}

// columnOf returns the column of a reference such as "AB12", or -1.
func columnOf(reference string) int {
	column := 0
	for i := 0; i < len(reference) && 'A' <= reference[i] && reference[i] <= 'Z' && column <= MaxColumns; i++ {
		column = column*26 + int(reference[i]-'A') + 1
	}
	return column - 1
}

func attribute(start xml.StartElement, name string) string {
	for _, a := range start.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// walk calls visit with each element that opens in a part of the workbook.
func (w *workbook) walk(name string, limit uint64, visit func(*tokenReader, xml.StartElement) error) error {
	part, err := w.open(name, limit)
	if err != nil {
		return err
	}
	defer part.Close()
	t := &tokenReader{part: part}
	t.decoder = xml.NewDecoder(t)
	for err == nil {
		var token xml.Token
		t.bytesLeft = textfile.MaxLine
		token, err = t.next()
		if start, ok := token.(xml.StartElement); ok {
			err = visit(t, start)
		}
	}
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, errTooManyRows):
		return err
	}
	return damaged(name, err)
}

// tokenReader reads XML without letting one cell fill the memory.
type tokenReader struct {
	part    io.Reader
	decoder *xml.Decoder
	// bytesLeft is how much more may be read for the current element.
	bytesLeft int
	depth     int
}

func (t *tokenReader) Read(p []byte) (int, error) {
	if t.bytesLeft <= 0 {
		return 0, fmt.Errorf("a cell is longer than the limit of %d MiB", textfile.MaxLine>>20)
	}
	n, err := t.part.Read(p)
	t.bytesLeft -= n
	return n, err
}

func (t *tokenReader) next() (xml.Token, error) {
	token, err := t.decoder.RawToken()
	switch token.(type) {
	case xml.StartElement:
		t.depth++
	case xml.EndElement:
		t.depth--
	}
	if errors.Is(err, io.EOF) && t.depth != 0 {
		err = io.ErrUnexpectedEOF
	}
	return token, err
}

// readText reads to the end of a cell or shared string. It joins the runs of rich
// text, leaves out phonetic guides, and reports whether a formula gave the value.
func (t *tokenReader) readText(element string) (text string, formula bool, err error) {
	var value strings.Builder
	var inValue, inGuide bool
	for {
		token, err := t.next()
		if err != nil {
			return "", false, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			name := token.Name.Local
			inValue = name == "v" || name == "t"
			inGuide = inGuide || name == "rPh"
			formula = formula || name == "f"
		case xml.CharData:
			if inValue && !inGuide {
				value.Write(token)
			}
		case xml.EndElement:
			inValue = false
			inGuide = inGuide && token.Name.Local != "rPh"
			if token.Name.Local == element {
				return unescapeCell(value.String()), formula, nil
			}
		}
	}
}

var escapePattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`) })

// unescapeCell decodes escapes such as _x000D_, which stand for characters that XML
// cannot hold.
func unescapeCell(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapePattern().ReplaceAllStringFunc(text, func(match string) string {
		code, _ := strconv.ParseUint(match[2:6], 16, 16)
		return string(rune(code))
	})
}
