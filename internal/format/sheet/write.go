package sheet

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// maxSheetRows is the number of rows that a spreadsheet has.
const maxSheetRows = 1 << 20

// Table is a sheet to be written, all of whose cells are text.
type Table struct {
	Name          string
	Rows, Columns int
	// Fill sets the cells of a row, which counts from zero. They start empty.
	Fill func(row int, cells []string) error
}

// Write writes a table as an xlsx workbook of one sheet. The same table gives
// the same bytes.
//
// Excelize's streaming writer is not used, because it declares every sheet's size
// as A1 and puts text inline, and some readers then see one cell or none.
func Write(out io.Writer, table Table) error {
	if table.Rows < 1 || table.Rows > maxSheetRows || table.Columns < 1 || table.Columns > MaxColumns {
		return fmt.Errorf("%d rows of %d columns do not fit a sheet, which has up to %d of %d", table.Rows, table.Columns, maxSheetRows, MaxColumns)
	}
	w := tableWriter{table: table, indexes: make(map[string]int)}
	// The sheet comes before the shared strings, which are gathered as it is written.
	parts := []struct {
		name  string
		write func(*bufio.Writer) error
	}{
		{"[Content_Types].xml", constant(contentTypesXML)},
		{"_rels/.rels", constant(packageRelationshipsXML)},
		{"xl/workbook.xml", constant(fmt.Sprintf(workbookXML, escapeXML(table.Name)))},
		{"xl/_rels/workbook.xml.rels", constant(workbookRelationshipsXML)},
		{"xl/styles.xml", constant(stylesXML)},
		{"xl/worksheets/sheet1.xml", w.writeSheet},
		{"xl/sharedStrings.xml", w.writeStrings},
	}
	archive := zip.NewWriter(out)
	for _, part := range parts {
		if err := writePart(archive, part.name, part.write); err != nil {
			return err
		}
	}
	return archive.Close()
}

// writePart gives write a buffer, which keeps its first error until it is flushed.
func writePart(archive *zip.Writer, name string, write func(*bufio.Writer) error) error {
	// A zip file's dates start in 1980, and this is the first of them.
	const firstDate = 1<<5 | 1
	part, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, ModifiedDate: firstDate}) //nolint:staticcheck // Modified would add a second timestamp.
	if err != nil {
		return err
	}
	buffer := bufio.NewWriter(part)
	fmt.Fprint(buffer, xml.Header)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

func constant(text string) func(*bufio.Writer) error {
	return func(out *bufio.Writer) error {
		_, err := out.WriteString(text)
		return err
	}
}

// tableWriter keeps each distinct text once, in the order of its first use.
type tableWriter struct {
	table     Table
	texts     []string
	indexes   map[string]int
	cellCount int
}

func (w *tableWriter) writeSheet(out *bufio.Writer) error {
	columnNames := make([]string, w.table.Columns)
	for i := range columnNames {
		columnNames[i] = ColumnName(i)
	}
	fmt.Fprintf(out, `<worksheet xmlns="%s"><dimension ref="A1:%s%d"/><sheetData>`, spreadsheetSchema, ColumnName(w.table.Columns-1), w.table.Rows)
	cells := make([]string, w.table.Columns)
	for row := range w.table.Rows {
		clear(cells)
		if err := w.table.Fill(row, cells); err != nil {
			return err
		}
		number := strconv.Itoa(row + 1)
		fmt.Fprintf(out, `<row r="%s">`, number)
		for i, text := range cells {
			if text != "" {
				fmt.Fprintf(out, `<c r="%s%s" s="1" t="s"><v>%d</v></c>`, columnNames[i], number, w.share(text))
			}
		}
		fmt.Fprint(out, `</row>`)
	}
	_, err := out.WriteString(`</sheetData></worksheet>`)
	return err
}

// share returns the index of a cell's text among the shared strings.
func (w *tableWriter) share(text string) int {
	w.cellCount++
	index, ok := w.indexes[text]
	if !ok {
		index = len(w.texts)
		w.indexes[text] = index
		w.texts = append(w.texts, text)
	}
	return index
}

func (w *tableWriter) writeStrings(out *bufio.Writer) error {
	fmt.Fprintf(out, `<sst xmlns="%s" count="%d" uniqueCount="%d">`, spreadsheetSchema, w.cellCount, len(w.texts))
	for _, text := range w.texts {
		fmt.Fprintf(out, `<si><t xml:space="preserve">%s</t></si>`, escapeXML(escapeCell(text)))
	}
	_, err := out.WriteString(`</sst>`)
	return err
}

// escapeCell is the reverse of [unescapeCell]. It escapes the characters that XML
// cannot hold, and the underscore of any text that would be read as an escape.
func escapeCell(text string) string {
	var b strings.Builder
	for i, r := range text {
		looksEscaped := r == '_' && escapePattern().MatchString(text[i:min(i+len("_x0000_"), len(text))])
		if looksEscaped || unicode.IsControl(r) && r != '\n' && r != '\t' {
			fmt.Fprintf(&b, "_x%04X_", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func escapeXML(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // A strings.Builder never fails.
	return b.String()
}

const (
	spreadsheetSchema  = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	packageSchema      = "http://schemas.openxmlformats.org/package/2006"
	relationshipSchema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	spreadsheetType    = "application/vnd.openxmlformats-officedocument.spreadsheetml"

	contentTypesXML = `<Types xmlns="` + packageSchema + `/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		`<Default Extension="xml" ContentType="application/xml"/>` +
		`<Override PartName="/xl/workbook.xml" ContentType="` + spreadsheetType + `.sheet.main+xml"/>` +
		`<Override PartName="/xl/worksheets/sheet1.xml" ContentType="` + spreadsheetType + `.worksheet+xml"/>` +
		`<Override PartName="/xl/styles.xml" ContentType="` + spreadsheetType + `.styles+xml"/>` +
		`<Override PartName="/xl/sharedStrings.xml" ContentType="` + spreadsheetType + `.sharedStrings+xml"/>` +
		`</Types>`

	packageRelationshipsXML = `<Relationships xmlns="` + packageSchema + `/relationships">` +
		`<Relationship Id="rId1" Type="` + relationshipSchema + `/officeDocument" Target="xl/workbook.xml"/>` +
		`</Relationships>`

	workbookXML = `<workbook xmlns="` + spreadsheetSchema + `" xmlns:r="` + relationshipSchema + `">` +
		`<bookViews><workbookView/></bookViews><sheets><sheet name="%s" sheetId="1" r:id="rId1"/></sheets></workbook>`

	workbookRelationshipsXML = `<Relationships xmlns="` + packageSchema + `/relationships">` +
		`<Relationship Id="rId1" Type="` + relationshipSchema + `/worksheet" Target="worksheets/sheet1.xml"/>` +
		`<Relationship Id="rId2" Type="` + relationshipSchema + `/styles" Target="styles.xml"/>` +
		`<Relationship Id="rId3" Type="` + relationshipSchema + `/sharedStrings" Target="sharedStrings.xml"/>` +
		`</Relationships>`

	// Style 1 has number format 49, "@", which keeps a cell text when somebody edits it.
	stylesXML = `<styleSheet xmlns="` + spreadsheetSchema + `">` +
		`<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
		`<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>` +
		`</styleSheet>`
)
