package sheet

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

const (
	// maxIndexSize bounds the parts that list sheets and styles, which are read whole.
	maxIndexSize = 32 << 20
	// maxStringsSize bounds the table of shared strings, which is kept in memory.
	maxStringsSize = 1 << 30
	// maxCompressionRatio refuses a zip bomb. A real sheet compresses far less than this, and
	// deflate can compress by more.
	maxCompressionRatio = 200
)

// workbook is what the sheets of an xlsx file share.
type workbook struct {
	parts    map[string]*zip.File
	strings  []string
	formats  []numberFormat
	date1904 bool
}

type relationships struct {
	Items []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// Workbook returns the sheets of an xlsx file.
func Workbook(data *io.SectionReader) ([]Sheet, error) {
	if hasPrefix(data, compoundFileSignature) {
		return nil, errors.New("this workbook is in the old xls format or has a password; save it as xlsx or CSV, without one")
	}
	archive, err := zip.NewReader(data, data.Size())
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	w := &workbook{parts: make(map[string]*zip.File)}
	var unpacked uint64
	for _, part := range archive.File {
		// The zip reader fails a part that outgrows the size that it declares.
		unpacked += min(part.UncompressedSize64, MaxUnpacked+1)
		if unpacked > MaxUnpacked {
			return nil, fmt.Errorf("the workbook unpacks to more than the limit of %d GiB; split it", MaxUnpacked>>30)
		}
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if unpacked > maxIndexSize && unpacked/maxCompressionRatio > uint64(data.Size()) {
		return nil, fmt.Errorf("the workbook unpacks to more than the limit of %d times its size", maxCompressionRatio)
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("this is a zip archive but not an xlsx workbook; unpack it, or save it as xlsx or CSV")
	}
	return w.sheets()
}

func (w *workbook) sheets() ([]Sheet, error) {
	var index struct {
		Properties struct {
			Date1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var related relationships
	if err := errors.Join(w.unmarshal("xl/workbook.xml", &index), w.unmarshal("xl/_rels/workbook.xml.rels", &related)); err != nil {
		return nil, err
	}
	w.date1904 = index.Properties.Date1904
	targets := make(map[string]string)
	for _, item := range related.Items {
		name, absolute := strings.CutPrefix(item.Target, "/")
		if !absolute {
			name = path.Join("xl", name)
		}
		// A sheet is looked up by its ID, and the strings and styles by their type.
		targets[item.ID] = name
		targets[path.Base(item.Type)] = name
	}
	if err := errors.Join(w.readStrings(targets["sharedStrings"]), w.readFormats(targets["styles"])); err != nil {
		return nil, err
	}
	sheets := make([]Sheet, len(index.Sheets))
	for i, s := range index.Sheets {
		sheets[i] = Sheet{Name: s.Name, Hidden: s.State != "" && s.State != "visible", Rows: w.rows(targets[s.ID])}
	}
	return sheets, nil
}

func (w *workbook) open(name string, limit uint64) (io.ReadCloser, error) {
	part := w.parts[strings.ToLower(name)]
	switch {
	case part == nil:
		return nil, fmt.Errorf("the workbook is damaged: part %q is missing", name)
	case part.UncompressedSize64 > limit:
		return nil, fmt.Errorf("part %s of the workbook unpacks to more than the limit of %d MiB", name, limit>>20)
	}
	return part.Open()
}

func (w *workbook) unmarshal(name string, into any) error {
	part, err := w.open(name, maxIndexSize)
	if err != nil {
		return err
	}
	defer part.Close()
	if err := xml.NewDecoder(part).Decode(into); err != nil {
		return damaged(name, err)
	}
	return nil
}

func damaged(part string, err error) error {
	return fmt.Errorf("the workbook is damaged: %s: %w", part, err)
}

func (w *workbook) readStrings(name string) error {
	if name == "" {
		return nil
	}
	return w.walk(name, maxStringsSize, func(t *tokenReader, start xml.StartElement) error {
		if start.Name.Local != "si" {
			return nil
		}
		text, _, err := t.readText("si")
		w.strings = append(w.strings, text)
		return err
	})
}

func (w *workbook) readFormats(name string) error {
	if name == "" {
		return nil
	}
	type storedFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []storedFormat `xml:"numFmts>numFmt"`
		Cells  []storedFormat `xml:"cellXfs>xf"`
	}
	if err := w.unmarshal(name, &styles); err != nil {
		return err
	}
	custom := make(map[int]numberFormat)
	for _, f := range styles.Custom {
		custom[f.ID] = parseFormat(f.Code)
	}
	for _, cell := range styles.Cells {
		f, ok := custom[cell.ID]
		if !ok {
			f = parseFormat(builtInFormats[cell.ID])
		}
		w.formats = append(w.formats, f)
	}
	return nil
}
