package sheet

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cantus/internal/format/textfile"
)

func section(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func readAll(data []byte) (rows []Row, err error) {
	var sheets []Sheet
	if IsWorkbook(section(data)) {
		sheets, err = Workbook(section(data))
	} else {
		var text *textfile.Text
		text, err = textfile.Decode(section(data), "")
		sheets = []Sheet{Delimited(text)}
	}
	if err != nil {
		return nil, err
	}
	for _, s := range sheets {
		for row, err := range s.Rows {
			if err != nil {
				return nil, err
			}
			rows = append(rows, row)
		}
	}
	return rows, nil
}

func TestDelimited(t *testing.T) {
	for text, want := range map[string]string{
		"a;b;c\n\n1,5; x ;\"y;\"\"z\"\"\"":  `A1=a B1=b C1=c A3=1,5 B3=x C3=y;"z"`,
		"a\tb\n12\" mix\t\"Heroes\" (live)": `A1=a B1=b A2=12" mix B2="Heroes" (live)`,
		"sep=;\na,b,c;d":                    "A1=a,b,c B1=d",
		"\"two\r\nlines\", \"b\"\nc":        "A1=two lines B1=b A2=c",
		"a,\"open\nb,c\n\"d\",e":            "A1=a fault A2=b B2=c A3=d B3=e",
		`'=1+1,="007",'007,'Til,''-`:        "A1==1+1 B1=007 C1=007 D1='Til E1='-",
	} {
		rows, err := readAll([]byte(text))
		require.NoError(t, err)
		var got []string
		for _, row := range rows {
			for _, cell := range row.Cells {
				got = append(got, fmt.Sprintf("%s%d=%s", ColumnName(cell.Column), row.Number, cell.Text))
			}
			if row.Fault != "" {
				got = append(got, "fault")
			}
		}
		assert.Equal(t, want, strings.Join(got, " "))
	}
}

func typedWorkbook(t testing.TB) []byte {
	file := excelize.NewFile()
	for i, c := range []struct {
		value  any
		format string
	}{
		{"=1+1", "@"}, {0.1 + 0.2, "General"}, {0.3333, "0.00%"}, {4.5893003e8, "0.00E+00"}, {42, "000000"},
		{210.0 / 86400, "mm:ss"}, {3.5 / 24, "h:mm"}, {45292, "[$-409]d-mmm"}, {true, "General"}, {50, `0"%"`},
	} {
		name := ColumnName(i) + "2"
		style, err := file.NewStyle(&excelize.Style{CustomNumFmt: &c.format})
		require.NoError(t, err)
		require.NoError(t, file.SetCellValue("Sheet1", name, c.value))
		require.NoError(t, file.SetCellStyle("Sheet1", name, name, style))
	}
	require.NoError(t, file.SetCellRichText("Sheet1", "AB2", []excelize.RichTextRun{{Text: "two "}, {Text: "runs"}}))
	data, err := file.WriteToBuffer()
	require.NoError(t, err)
	return data.Bytes()
}

func TestWorkbookCellsMeanWhatTheyShow(t *testing.T) {
	rows, err := readAll(typedWorkbook(t))
	require.NoError(t, err)
	assert.Equal(t, []Row{{Number: 2, Cells: []Cell{
		{0, Text, "=1+1"}, {1, Number, "0.3"}, {2, Number, "33.33%"}, {3, Number, "458930030"}, {4, Number, "000042"},
		{5, Time, "0:03:30"}, {6, Time, "3:30"}, {7, Date, "2024-01-01"}, {8, Text, "TRUE"}, {9, Number, "50"}, {27, Text, "two runs"},
	}}}, rows)
}

// packed returns a workbook of one sheet, whose XML is given.
func packed(t testing.TB, sheetXML string, declared uint64) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="S" id="r1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r1" Target="s.xml"/></Relationships>`,
		"xl/s.xml":                   sheetXML,
	} {
		part, err := archive.Create(name)
		require.NoError(t, err)
		_, err = io.WriteString(part, content)
		require.NoError(t, err)
	}
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "padding", UncompressedSize64: declared})
	require.NoError(t, err)
	require.NoError(t, archive.Close())
	return out.Bytes()
}

func TestWorkbookRefusals(t *testing.T) {
	for want, data := range map[string][]byte{
		"limit of 16 GiB":     packed(t, "", MaxUnpacked+1),
		"times its size":      packed(t, "", 1<<30),
		"more rows":           packed(t, `<row r="10000001"/>`, 0),
		"more than 16384":     packed(t, `<row><c r="ZZZZZZZZZZZZZZZ1"/></row>`, 0),
		"a cell is longer":    packed(t, "<row><c><v>"+strings.Repeat("1", 2<<20), 0),
		"text that is not":    packed(t, `<row><c t="s"><v>9</v></c></row>`, 0),
		"unexpected EOF":      packed(t, `<sheetData><row></row>`, 0),
		"old xls format":      []byte(compoundFileSignature),
		"damaged or cut shor": typedWorkbook(t)[:900],
	} {
		_, err := readAll(data)
		assert.ErrorContains(t, err, want)
	}
}

func checkRows(t *testing.T, rows []Row) {
	for i, row := range rows {
		require.True(t, i == 0 || row.Number > rows[i-1].Number)
		for j, cell := range row.Cells {
			require.NotEmpty(t, cell.Text)
			require.True(t, j == 0 || cell.Column > row.Cells[j-1].Column)
		}
	}
}

func FuzzWorksheet(f *testing.F) {
	f.Add(`<sheetData><row r="2"><c r="B2" t="inlineStr"><is><r><t>a_x000D_b</t></r></is></c><c><f>1</f><v>1e3</v></c></row></sheetData>`, `[h]:mm\ "s"`)
	f.Add(`<row><c t="d"><v>2024-01-01T00:00:00Z</v></c><c t="b"><v>1</v></c></row>`, "0.0%;[Red]0")
	f.Fuzz(func(t *testing.T, sheetXML, code string) {
		_, shown := parseFormat(code).display("0.5", false)
		require.NotEmpty(t, shown)
		if rows, err := readAll(packed(t, sheetXML, 0)); err == nil {
			checkRows(t, rows)
		}
	})
}
