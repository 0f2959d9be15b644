package ebr

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cantus/schema"
)

func aurora() *schema.Work {
	north := &schema.Party{Label: "north", Name: "Étoile du Nord", Society: "101", Code: "p1"}
	south := &schema.Party{Label: "south", Name: "South Star", Society: "010", IPI: "00000000297"}
	return &schema.Work{
		Label: "aurora", Code: "007", Title: "=1+1 _x0041_", Category: "DOM", Duration: 210,
		ISRCs:           []string{"CAAAA2600001", "CAAAA2600002"},
		AlternateTitles: []schema.AlternateTitle{{Title: "Cœur", Type: "AT"}, {Title: "COEUR", Type: "TT"}},
		Writers: []schema.Writer{
			{Party: &schema.Party{FirstName: "Ada", LastName: "Roy", IPI: "00000000199"}, Role: "CA", Share: 333300, Publishers: []*schema.Party{north}},
			{Party: &schema.Party{Unknown: true}, Role: "C", Share: 166700},
		},
		Publishers: []schema.Publisher{
			{Party: north, Share: 25 * schema.Percent, Controlled: true, SubPublishers: []schema.SubPublisher{
				{Party: south, Role: "SE", Territory: "250", Share: 25 * schema.Percent},
			}},
			{Party: &schema.Party{Unknown: true}, Share: 25 * schema.Percent},
		},
	}
}

// written returns the cells of a one-work workbook by heading.
func written(t *testing.T, header []string, language string) map[string]string {
	t.Helper()
	var out bytes.Buffer
	require.NoError(t, Write(&out, header, language, []*schema.Work{View(aurora())}))
	file, err := excelize.OpenReader(&out)
	require.NoError(t, err)
	rows, err := file.GetRows("Sheet1")
	require.NoError(t, err)
	require.Equal(t, header, rows[0])
	formula, err := file.GetCellFormula("Sheet1", "A2")
	require.NoError(t, err)
	require.Empty(t, formula)
	cells := make(map[string]string)
	for i, text := range rows[1] {
		if text != "" {
			cells[header[i]] = text
		}
	}
	return cells
}

func TestHeaderMatchesThePublishedNames(t *testing.T) {
	data, err := os.ReadFile("../../../../shared/specs/ebr-columns.txt")
	if err != nil {
		t.Skip("the list of published column names is not beside this checkout")
	}
	assert.Equal(t, strings.Split(strings.TrimSpace(string(data)), "\n"), Header(English))
}

func TestEveryHeadingNamesItsColumn(t *testing.T) {
	for _, language := range []string{English, French} {
		header := Header(language)
		require.Len(t, header, 646)
		for i, want := range Columns() {
			got, _ := Lookup(" " + strings.ToLower(header[i]))
			require.Equal(t, want, got, header[i])
		}
	}
}

func TestASCII(t *testing.T) {
	for text, want := range map[string]string{
		"Aurore boréale": "AURORE BOREALE", "Œuvre’s “Straße” – ﬁn…": `OEUVRE'S "STRASSE" - FIN...`,
		"Bjørk Łódź": "BJORK LODZ", "e\u0301\u00a0½": "E 1/2",
	} {
		got, ok := ASCII(text)
		assert.True(t, ok, text)
		assert.Equal(t, want, got)
	}
	got, ok := ASCII("é 東京")
	assert.False(t, ok)
	assert.Equal(t, "E 東京", got)
	assert.Zero(t, testing.AllocsPerRun(10, func() { ASCII("ALREADY SO 1") }))
}

func TestWriteCells(t *testing.T) {
	assert.Equal(t, map[string]string{
		"Work Title": "=1+1 _X0041_", "Submitter Work ID": "007", "ISRC": "CAAAA2600001",
		"Work Title Duration (HHMMSS)": "000330", "Alt Title 1": "COEUR", "Arrangement of PD Work (Y/N)": "N",
		"Writer LN 1": "ROY", "Writer FN 1": "ADA", "Writer Role Code 1": "CA", "Writer PR Affiliation 1": "099",
		"Writer Share 1": "33.33", "Writer IPI Name# 1": "00000000199",
		"1st Controlled Pub IPI Name# or Internal ID for Writer 1": "P1",
		"Writer LN 2": "UNKNOWN WRITER", "Writer Role Code 2": "C", "Writer PR Affiliation 2": "099", "Writer Share 2": "16.67",
		"Original Pub Name 1": "ETOILE DU NORD", "Original Pub PR Affiliation 1": "101", "Original Pub World Own Share 1": "25",
		"Original Pub Internal ID 1": "P1", "Original Pub Controlled (Y/N) 1": "Y",
		"1st AM/Sub Pub Name 1": "SOUTH STAR", "1st AM/Sub Pub Role Code 1": "SE", "1st AM/Sub Pub PR Affiliation 1": "010",
		"1st AM/Sub Pub Territory Code 1": "250", "1st AM/Sub Pub Collect Share 1": "25", "1st AM/Sub Pub IPI Name# 1": "00000000297",
		"Original Pub Name 2": "UNKNOWN PUBLISHER", "Original Pub PR Affiliation 2": "099", "Original Pub World Own Share 2": "25",
		"Original Pub Controlled (Y/N) 2": "N",
	}, written(t, Header(English), English))
	assert.Equal(t, "O", written(t, Header(French), French)["Contrôlé par Éd. initial 1"])
}

func TestWriteIsRepeatable(t *testing.T) {
	outputs := make(map[string]bool)
	for range 5 {
		var out bytes.Buffer
		require.NoError(t, Write(&out, Header(English), English, []*schema.Work{View(aurora())}))
		outputs[out.String()] = true
	}
	assert.Len(t, outputs, 1)
}

func TestRowRefusesWhatDoesNotFit(t *testing.T) {
	for want, spoil := range map[string]func(*schema.Work){
		"12 writers":       func(w *schema.Work) { w.Writers = slices.Repeat(w.Writers, 6) },
		"no form in ASCII": func(w *schema.Work) { w.Title = "東京" },
		"longer than":      func(w *schema.Work) { w.Title = strings.Repeat("A", maxCell+1) },
	} {
		w := aurora()
		spoil(w)
		_, err := Row(View(w), English)
		assert.ErrorContains(t, err, want)
	}
}

func TestViewerSharesParties(t *testing.T) {
	var viewer Viewer
	w := aurora()
	first, second := viewer.View(w), viewer.View(w)
	assert.Same(t, first.Writers[0].Party, second.Writers[0].Party)
	assert.Equal(t, &schema.Party{KnownAs: "Étoile du Nord", Code: "P1"}, first.Writers[0].Publishers[0])
	assert.Equal(t, aurora(), w)
}

func TestTemplateHeader(t *testing.T) {
	read := func(header []string) ([]string, error) {
		file := excelize.NewFile()
		require.NoError(t, file.SetCellStr("Sheet1", "A1", "Registration"))
		require.NoError(t, file.SetSheetRow("Sheet1", "A3", &header))
		data, err := file.WriteToBuffer()
		require.NoError(t, err)
		return TemplateHeader(data)
	}
	renamed := Header(English)
	renamed[1] = "Your reference"
	header, err := read(renamed)
	require.NoError(t, err)
	assert.Equal(t, "007", written(t, header, English)["Your reference"])

	reversed := Header(English)
	slices.Reverse(reversed)
	header, err = read(reversed)
	require.NoError(t, err)
	assert.Equal(t, written(t, Header(English), English), written(t, header, English))

	reversed[0] = "Notes"
	_, err = read(reversed)
	require.ErrorContains(t, err, "not in the usual order")
	_, err = read(renamed[:600])
	require.ErrorContains(t, err, "600 headings")
	_, err = TemplateHeader(strings.NewReader("a,b"))
	assert.ErrorContains(t, err, "cannot be read as an xlsx workbook")
}
