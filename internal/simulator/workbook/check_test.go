package workbook_test

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cantus/internal/simulator/workbook"
)

type cells map[string]any

func sound() cells {
	return cells{
		"Work Title": "AURORA & <CO>", "Submitter Work ID": "NS0001", "ISWC": "T0345246801", "Work Title Duration (HHMMSS)": "000330",
		"Writer LN 1": "ROY", "Writer Role Code 1": "CA", "Writer PR Affiliation 1": "010", "Writer Share 1": "49.94", "Writer Internal ID 1": "W1",
		"1st Controlled Pub IPI Name# or Internal ID for Writer 1": "00000000199",
		"Original Pub Name 1": "NORTH STAR", "Original Pub PR Affiliation 1": "21", "Original Pub World Own Share 1": "50",
		"Original Pub IPI Name# 1": "00000000199", "Original Pub Controlled (Y/N) 1": "Y",
		"1st AM/Sub Pub Name 1": "SOUTH STAR", "1st AM/Sub Pub Role Code 1": "SE", "1st AM/Sub Pub PR Affiliation 1": "099",
		"1st AM/Sub Pub Territory Code 1": "Canada", "1st AM/Sub Pub Collect Share 1": "50", "1st AM/Sub Pub Internal ID 1": "P2",
	}
}

func write(t testing.TB, header []string, rows ...cells) []byte {
	book := excelize.NewFile()
	sheet, err := book.NewStreamWriter("Sheet1")
	require.NoError(t, err)
	names, columns := cells{}, workbook.Columns()
	for col, name := range header {
		names[columns[col]] = name
	}
	for i, row := range append([]cells{names}, rows...) {
		var values []any
		for _, name := range columns {
			values = append(values, row[name])
		}
		at, err := excelize.CoordinatesToCellName(1, i+1)
		require.NoError(t, err)
		require.NoError(t, sheet.SetRow(at, values))
	}
	require.NoError(t, sheet.Flush())
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	return data.Bytes()
}

func TestColumnsAreTheTemplates(t *testing.T) {
	assert.Len(t, workbook.Columns(), 646)
	list, err := os.ReadFile("../../../../shared/specs/ebr-columns.txt")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the list of the template's columns is absent")
	}
	require.NoError(t, err)
	assert.Equal(t, strings.Split(strings.TrimSpace(string(list)), "\n"), workbook.Columns())
}

func TestSoundWorkbook(t *testing.T) {
	data := write(t, workbook.Columns(), sound())
	assert.Equal(t, workbook.Report{Works: 1}, workbook.Check(data, false))
	rows, err := workbook.Rows(data, false)
	require.NoError(t, err)
	require.Len(t, rows, 1)
	assert.Len(t, rows[0], len(sound()))
	assert.Equal(t, "AURORA & <CO>", rows[0]["Work Title"])
}

func TestFieldRules(t *testing.T) {
	for fault, change := range map[string]cells{
		`Work Title: "" is empty`:            {"Work Title": nil},
		"is not upper-case ASCII":            {"Alt Title 1": "BORÉALE"},
		`Work Title: "World" is not upper`:   {"Work Title": "World"},
		"is not a text cell":                 {"Writer Share 1": 50},
		`"1+1" is not a text cell`:           {"Library": excelize.Cell{Formula: "1+1"}},
		"longer than 14":                     {"Submitter Work ID": "123456789012345"},
		"not a valid ISWC":                   {"ISWC": "T0345246802"},
		"not a valid ISRC":                   {"ISRC": "CA-AAA"},
		"not HHMMSS":                         {"Work Title Duration (HHMMSS)": "00:03:60"},
		`Artist LN 2: "" is empty`:           {"Artist FN 2": "ADA"},
		`Production Title: "" is empty`:      {"Intended Purpose": "FIL"},
		"a production title or a library":    {"Intended Purpose": "THR"},
		`CD Identifier: "" is empty`:         {"Intended Purpose": "LIB", "Library": "CUES"},
		`CD Cut#: "" is empty`:               {"Intended Purpose": "LIB", "Library": "CUES", "CD Identifier": "CD1"},
		`Original PD Title: "" is empty`:     {"Arrangement of PD Work (Y/N)": "Y"},
		"must be yes":                        {"Original PD Title": "AIR"},
		`"O" is not one of Y, N`:             {"Arrangement of PD Work (Y/N)": "O"},
		`"TR" is not one of`:                 {"Writer Role Code 1": "TR"},
		"not a society's numeric code":       {"Writer PR Affiliation 1": "SOCAN"},
		"not a valid IPI":                    {"Writer IPI Name# 1": "00000000198"},
		"a controlled party needs it":        {"Writer Internal ID 1": nil},
		"is not a controlled publisher":      {"Original Pub IPI Name# 1": "00000000297"},
		"a publisher that is not controlled": {"Original Pub Controlled (Y/N) 1": "N"},
		"not a number from 0 to 100":         {"Writer Share 1": "50%"},
		"total 99.93, not 100":               {"Writer Share 1": "49.93"},
		"publishers' shares that total 60":   {"Writer Share 1": "40", "Original Pub World Own Share 1": "60"},
		"territory 124 that total 50.07":     {"1st AM/Sub Pub Collect Share 1": "50.07"},
		"is not World, US, Canada":           {"1st AM/Sub Pub Territory Code 1": "9999"},
	} {
		t.Run(fault, func(t *testing.T) {
			row := sound()
			maps.Copy(row, change)
			report := workbook.Check(write(t, workbook.Columns(), row), false)
			assert.False(t, report.Unreadable)
			assert.Contains(t, strings.Join(report.Faults, "\n"), fault)
		})
	}
}

func TestDuplicateCode(t *testing.T) {
	assert.Equal(t, []string{`row 3, Submitter Work ID: "NS0001" is also the code of row 2`},
		workbook.Check(write(t, workbook.Columns(), sound(), sound()), false).Faults)
}

func TestHeader(t *testing.T) {
	english, french, row := workbook.Columns(), workbook.Columns(), sound()
	french[0], row["Original Pub Controlled (Y/N) 1"] = "Titre de l’œuvre", "O"
	assert.Empty(t, workbook.Check(write(t, french, row), true).Faults)

	assert.True(t, workbook.Check(write(t, french, row), false).Unreadable)
	assert.True(t, workbook.Check(write(t, english, row), true).Unreadable)
	assert.True(t, workbook.Check(write(t, french[:645], row), true).Unreadable, "only a whole header is read by place")
	assert.True(t, workbook.Check(write(t, english), false).Unreadable)
}

// table writes rows of cells separated by bars.
func table(t *testing.T, rows ...string) []byte {
	book := excelize.NewFile()
	for i, row := range rows {
		require.NoError(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), new(strings.Split(row, "|"))))
	}
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	return data.Bytes()
}

func TestColumnsAreFoundByName(t *testing.T) {
	const (
		english = "Writer Share 1|Notes|Submitter Work ID|Work Title|Writer LN 1|Writer Role Code 1|Writer PR Affiliation 1"
		french  = "Part d'auteur 1|Notes|Code de l’oeuvre du demandeur|Titre de l'œuvre|Auteur LN 1|Code de rôle de l'auteur|Affiliation DE de l'auteur 1"
		work    = "100||NS1|AURORA|ROY|CA|21"
	)
	for _, header := range []string{english, french} {
		data := table(t, "Registrations", "", header, work)
		assert.Equal(t, workbook.Report{Works: 1}, workbook.Check(data, header == french))
		rows, err := workbook.Rows(data, header == french)
		require.NoError(t, err)
		assert.Equal(t, []map[string]string{{
			"Work Title": "AURORA", "Submitter Work ID": "NS1", "Writer LN 1": "ROY", "Writer Role Code 1": "CA", "Writer PR Affiliation 1": "21", "Writer Share 1": "100",
		}}, rows)
	}
	for fault, data := range map[string][]byte{
		"its heading is not one of SOCAN's":     table(t, english, "100|URGENT|NS1|AURORA|ROY|CA|21"),
		`columns 4 and 8 are both "Work Title"`: table(t, english+"|Work Title", work),
		`Writer PR Affiliation 1: "" is empty`:  table(t, strings.TrimSuffix(english, "|Writer PR Affiliation 1"), strings.TrimSuffix(work, "|21")),
	} {
		assert.Contains(t, strings.Join(workbook.Check(data, false).Faults, "\n"), fault)
	}
}

func BenchmarkCheck(b *testing.B) {
	rows := make([]cells, 1000)
	for i := range rows {
		rows[i] = sound()
		rows[i]["Submitter Work ID"] = fmt.Sprint("NS", i)
	}
	data := write(b, workbook.Columns(), rows...)
	for b.Loop() {
		require.Equal(b, workbook.Report{Works: len(rows)}, workbook.Check(data, false))
	}
}
