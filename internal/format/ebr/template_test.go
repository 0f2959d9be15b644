package ebr

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cantus/schema"
)

const templateSheet = `Œuvres <&> "2026"`

// template makes a workbook of instructions, and a second sheet with these rows.
func template(t *testing.T, rows ...[]string) (*Layout, error) {
	file := excelize.NewFile()
	require.NoError(t, file.SetSheetRow("Sheet1", "A1", &[]string{"Work Title", "is required", "and", "so", "are", "some", "of", "the", "other", "columns"}))
	_, err := file.NewSheet(templateSheet)
	require.NoError(t, err)
	for i, row := range rows {
		require.NoError(t, file.SetSheetRow(templateSheet, fmt.Sprint("A", i+1), &row))
	}
	data, err := file.WriteToBuffer()
	require.NoError(t, err)
	return ReadTemplate(data, English)
}

func TestAWholeHeaderIsReadByPlace(t *testing.T) {
	ownWords := make([]string, 646)
	for i := range ownWords {
		ownWords[i] = fmt.Sprint("Field ", i)
	}
	for name, c := range map[string]struct {
		header []string
		// code is the place of the first publisher's code.
		code int
	}{
		"English":                     {Header(English), 169},
		"French":                      {Header(French), 167},
		"French in the English order": {headingsOf(Columns(), allHeadings().regularFrench), 169},
		"no known heading":            {ownWords, 169},
	} {
		c.header[1] = "Your reference"
		c.header[c.code] = "Our number"
		layout, err := template(t, []string{"Registration"}, nil, c.header)
		require.NoError(t, err, name)
		assert.Subset(t, written(t, layout), map[string]string{"Your reference": "007", "Our number": "P1"}, name)
	}
}

func TestAnyOtherHeaderIsReadByName(t *testing.T) {
	reversed := append(Header(English), "Notes", "")
	slices.Reverse(reversed)
	layout, err := template(t, reversed)
	require.NoError(t, err)
	assert.Equal(t, written(t, Standard(English)), written(t, layout))
	assert.Equal(t, []string{"Notes"}, layout.UnknownHeadings())
	assert.True(t, layout.IsComplete())
}

var fewColumns = []string{"Submitter Work ID", "", "Work Title", "Writer Share 1", "Writer LN 1", "Writer Role Code 1", "Writer PR Affiliation 1"}

func TestHeadingsWithoutANumberCountTheirRepeats(t *testing.T) {
	layout, err := template(t, append([]string{"Titre alternatif", "Titre alternatif"}, fewColumns...))
	require.NoError(t, err)
	assert.Equal(t, 1, layout.position[Column{Field: AlternateTitle, N: 1}])
}

func TestUnusableTemplates(t *testing.T) {
	for want, header := range map[string][]string{
		`there is no column "Writer PR Affiliation 1"`: fewColumns[:6],
		`columns C and H are both "Titre de l'œuvre"`:  append(slices.Clone(fewColumns), "Titre de l'œuvre"),
	} {
		_, err := template(t, nil, header)
		require.ErrorContains(t, err, want)
		require.ErrorContains(t, err, "in row 2 of sheet")
	}
	_, err := ReadTemplate(strings.NewReader("a,b"), English)
	require.ErrorContains(t, err, "cannot be read as an xlsx workbook")
}

// In read-only mode, openpyxl believes the size that a sheet declares.
const readWithOpenpyxl = `
import io, json, sys, warnings, openpyxl
warnings.simplefilter("error")
sheet = openpyxl.load_workbook(io.BytesIO(sys.stdin.buffer.read()), read_only=True).active
rows = list(sheet.iter_rows())
json.dump({
    "Name": sheet.title,
    "Size": sheet.calculate_dimension(),
    "Rows": [[cell.value for cell in row] for row in rows],
    "Kinds": sorted({cell.data_type + cell.number_format for row in rows for cell in row if cell.value is not None}),
}, sys.stdout)
`

type openpyxlSheet struct {
	Name, Size string
	Rows       [][]string
	Kinds      []string
}

func openpyxl(t *testing.T, layout *Layout, views ...*schema.Work) (read openpyxlSheet) {
	const python = "/usr/bin/python3"
	if err := exec.CommandContext(t.Context(), python, "-c", "import openpyxl").Run(); err != nil {
		require.Empty(t, os.Getenv("CANTUS_TEST_REQUIRE_OPENPYXL"), "openpyxl is required, and is not installed")
		t.Skip("this needs Debian's python3-openpyxl")
	}
	var workbook, stderr bytes.Buffer
	require.NoError(t, layout.Write(&workbook, views))
	command := exec.CommandContext(t.Context(), python, "-c", readWithOpenpyxl)
	command.Stdin = &workbook
	command.Stderr = &stderr
	out, err := command.Output()
	require.NoError(t, err, stderr.String())
	require.NoError(t, json.Unmarshal(out, &read))
	assert.Equal(t, []string{"s@"}, read.Kinds, "every cell is text, and is formatted as text")
	return read
}

func TestOpenpyxlReadsTheWholeWorkbook(t *testing.T) {
	for _, language := range []string{English, French} {
		read := openpyxl(t, Standard(language), View(aurora()), View(aurora()))
		assert.Equal(t, "A1:XV3", read.Size)
		require.Len(t, read.Rows, 3)
		assert.Equal(t, Header(language), read.Rows[0])
		cells := make(map[string]string)
		for i, text := range read.Rows[2] {
			if text != "" {
				cells[read.Rows[0][i]] = text
			}
		}
		assert.Equal(t, written(t, Standard(language)), cells)
	}
}

func TestOpenpyxlFindsATemplatesSheetAndHeaderRow(t *testing.T) {
	layout, err := template(t, []string{" Send to <SOCAN> "}, nil, fewColumns, []string{"An example, which is not sent"})
	require.NoError(t, err)
	w := &schema.Work{Code: "007", Title: "Aurora", Writers: []schema.Writer{
		{Party: &schema.Party{LastName: "Roy", Society: "021"}, Role: "CA", Share: 100 * schema.Percent},
	}}
	assert.Equal(t, openpyxlSheet{Name: templateSheet, Size: "A1:G4", Kinds: []string{"s@"}, Rows: [][]string{
		{" Send to <SOCAN> ", "", "", "", "", "", ""},
		{"", "", "", "", "", "", ""},
		fewColumns,
		{"007", "", "AURORA", "100", "ROY", "CA", "21"},
	}}, openpyxl(t, layout, View(w)))
}
