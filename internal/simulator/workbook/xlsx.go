package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strconv"
	"strings"
)

// The sheet is streamed here, not through excelize, whose streaming reader
// does not tell a cell's type: a number where text belongs must be caught.

// maxPartSize bounds what one part of the archive may unpack to.
const maxPartSize = 1 << 30

const maxColumns = 1 << 14

// sheetRow is a row that holds something. It is valid only until the next one is read.
type sheetRow struct {
	number int
	cells  []sheetCell
}

// sheetCell is a cell that is not empty. Its column counts from 0.
type sheetCell struct {
	column int
	text   string
	// isText is false for a number, a date, a formula or the like.
	isText bool
}

// readRows calls visit with each row of the first sheet that is not blank.
func readRows(data []byte, visit func(*sheetRow) error) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the file is not an XLSX workbook: %w", err)
	}
	sheetPath, stringsPath, err := locate(archive)
	if err != nil {
		return err
	}
	var shared struct {
		Items []struct {
			Text string   `xml:"t"`
			Runs []string `xml:"r>t"`
		} `xml:"si"`
	}
	if stringsPath != "" {
		if err := decodePart(archive, stringsPath, &shared); err != nil {
			return err
		}
	}
	s := sheet{visit: visit}
	for _, item := range shared.Items {
		s.shared = append(s.shared, item.Text+strings.Join(item.Runs, ""))
	}
	return readPart(archive, sheetPath, s.read)
}

// locate follows the workbook's relationships to its first sheet and its shared strings.
func locate(archive fs.FS) (sheetPath, stringsPath string, err error) {
	var book struct {
		Sheets []struct {
			ID string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var rels struct {
		Parts []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if err := errors.Join(decodePart(archive, "xl/workbook.xml", &book), decodePart(archive, "xl/_rels/workbook.xml.rels", &rels)); err != nil {
		return "", "", err
	}
	for _, part := range rels.Parts {
		name, absolute := strings.CutPrefix(part.Target, "/")
		if !absolute {
			name = path.Join("xl", name)
		}
		if len(book.Sheets) > 0 && part.ID == book.Sheets[0].ID {
			sheetPath = name
		} else if strings.HasSuffix(part.Type, "/sharedStrings") {
			stringsPath = name
		}
	}
	if sheetPath == "" {
		return "", "", errors.New("the workbook has no sheet")
	}
	return sheetPath, stringsPath, nil
}

func decodePart[T any](archive fs.FS, name string, into *T) error {
	return readPart(archive, name, func(d *xml.Decoder) error { return d.Decode(into) })
}

func readPart(archive fs.FS, name string, read func(*xml.Decoder) error) error {
	part, err := archive.Open(name)
	if err != nil {
		return err
	}
	defer part.Close()
	return read(xml.NewDecoder(io.LimitReader(part, maxPartSize)))
}

// sheet is the state of the parser.
type sheet struct {
	shared []string
	visit  func(*sheetRow) error

	row     sheetRow
	column  int
	kind    string // the cell's t attribute, or "formula"
	text    []byte
	inValue bool
}

func (s *sheet) read(d *xml.Decoder) error {
	for {
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			return errors.New("the sheet is cut short")
		}
		switch t := token.(type) {
		case xml.StartElement:
			s.start(t)
		case xml.CharData:
			if s.inValue {
				s.text = append(s.text, t...)
			}
		case xml.EndElement:
			switch s.inValue = false; {
			case t.Name.Local == "c":
				err = s.endCell()
			case t.Name.Local == "row" && len(s.row.cells) > 0:
				err = s.visit(&s.row)
			case t.Name.Local == "sheetData":
				return nil
			}
		}
		if err != nil {
			return err
		}
	}
}

func (s *sheet) start(e xml.StartElement) {
	switch e.Name.Local {
	case "row":
		number, err := strconv.Atoi(attribute(e, "r"))
		if err != nil {
			number = s.row.number + 1
		}
		s.row = sheetRow{number: number, cells: s.row.cells[:0]}
		s.column = -1
	case "c":
		s.column, s.kind, s.text = s.column+1, attribute(e, "t"), s.text[:0]
		if ref := attribute(e, "r"); ref != "" {
			s.column = columnOf(ref)
		}
	case "f":
		s.kind, s.inValue = "formula", true
	case "v", "t":
		s.inValue = true
	}
}

func (s *sheet) endCell() error {
	text := string(s.text)
	if s.kind == "s" {
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(s.shared) {
			return fmt.Errorf("row %d: there is no shared string %q", s.row.number, text)
		}
		text = s.shared[i]
	}
	if text == "" {
		return nil
	}
	if s.column < 0 || s.column >= maxColumns {
		return fmt.Errorf("row %d: a cell lies outside the %d columns of a sheet", s.row.number, maxColumns)
	}
	isText := s.kind == "s" || s.kind == "inlineStr" || s.kind == "str"
	s.row.cells = append(s.row.cells, sheetCell{s.column, text, isText})
	return nil
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// columnOf turns a reference such as AB12 into a position from 0.
func columnOf(ref string) int {
	n := 0
	for _, c := range strings.TrimRight(ref, "0123456789") {
		n = min(n*26+int(c-'A')+1, maxColumns+1)
	}
	return n - 1
}
