package ebr

import (
	"bytes"
	"os"
	"regexp"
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
func written(t *testing.T, layout *Layout) map[string]string {
	t.Helper()
	var out bytes.Buffer
	require.NoError(t, layout.Write(&out, []*schema.Work{View(aurora())}))
	file, err := excelize.OpenReader(&out)
	require.NoError(t, err)
	rows, err := file.GetRows(file.GetSheetName(0))
	require.NoError(t, err)
	rows = rows[len(rows)-2:]
	header := rows[0]
	formula, err := file.GetCellFormula(file.GetSheetName(0), "A2")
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
		layout := Standard(language)
		require.Len(t, layout.header, 646)
		for _, want := range Columns() {
			for _, heading := range []string{layout.header[layout.position[want]], allHeadings().regularFrench[want]} {
				got, _ := Lookup(" " + strings.ToLower(heading))
				require.Equal(t, want, got, heading)
			}
		}
	}
}

func TestFrenchWordsAndOrder(t *testing.T) {
	header := Header(French)
	at := slices.Index(header, "Nom éditeur initial 2")
	assert.Equal(t, []string{
		"Nom éditeur initial 2", "Identification interne d'éditeur original 2", "Affiliation DE de l'éditeur initial 2",
		"Parts éd. initial 2", "Numéro IPI d'éditeur original 2", "Contrôlé par Éd. initial 2",
	}, header[at:at+6])
	assert.Subset(t, header, []string{
		"3e #Nom IPI Pub contrôlé ou ID interne pour auteur 7", "Nom du 3e administrateur/sous-éditeur d'éditeur original 1",
		"Nom 1 4e AM/Sous-éd.", "Affiliation DE 5e AM/Sous-éd. 10",
	})
	assert.Subset(t, written(t, Standard(French)), map[string]string{
		"Identification interne d'éditeur original 1": "P1", "Affiliation DE de l'éditeur initial 1": "101", "Parts éd. initial 1": "25",
	})
}

// The specification lists the first repeat of each column, with N or nothing for
// its number. Those that it misprints or splits over two pages are passed over.
func TestFrenchHeaderFollowsTheSpecification(t *testing.T) {
	data, err := os.ReadFile("../../../../shared/specs/000_df20b1839a2c514b.txt")
	if err != nil {
		t.Skip("SOCAN's specification is not beside this checkout")
	}
	_, rest, _ := strings.Cut(strings.NewReplacer("<p>", "", "</p>", "").Replace(string(data)), "Détails de l'œuvre:")
	layout := Standard(French)
	for i, heading := range layout.header {
		column, _ := Lookup(heading)
		misprinted := column.Field == PublicDomainFirstName || column.M == 3 && column.Field != WriterPublisher
		if column.N > 0 || misprinted || column == (Column{Field: SubPublisherName, M: 2}) {
			continue
		}
		pattern := regexp.MustCompile(`\b1\b`).ReplaceAllString(regexp.QuoteMeta(heading), "[N1]")
		if stem, numbered := strings.CutSuffix(pattern, " [N1]"); numbered {
			pattern = stem + "( [N1])?"
		}
		match := regexp.MustCompile(`\n\| ` + pattern + ` (\||ID pour)`).FindStringIndex(rest)
		require.NotNil(t, match, "column %d, %s", i+1, heading)
		rest = rest[match[1]:]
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
		"Writer LN 1": "ROY", "Writer FN 1": "ADA", "Writer Role Code 1": "CA", "Writer PR Affiliation 1": "99",
		"Writer Share 1": "33.33", "Writer IPI Name# 1": "00000000199",
		"1st Controlled Pub IPI Name# or Internal ID for Writer 1": "P1",
		"Writer LN 2": "UNKNOWN WRITER", "Writer Role Code 2": "C", "Writer PR Affiliation 2": "99", "Writer Share 2": "16.67",
		"Original Pub Name 1": "ETOILE DU NORD", "Original Pub PR Affiliation 1": "101", "Original Pub World Own Share 1": "25",
		"Original Pub Internal ID 1": "P1", "Original Pub Controlled (Y/N) 1": "Y",
		"1st AM/Sub Pub Name 1": "SOUTH STAR", "1st AM/Sub Pub Role Code 1": "SE", "1st AM/Sub Pub PR Affiliation 1": "10",
		"1st AM/Sub Pub Territory Code 1": "250", "1st AM/Sub Pub Collect Share 1": "25", "1st AM/Sub Pub IPI Name# 1": "00000000297",
		"Original Pub Name 2": "UNKNOWN PUBLISHER", "Original Pub PR Affiliation 2": "99", "Original Pub World Own Share 2": "25",
		"Original Pub Controlled (Y/N) 2": "N",
	}, written(t, Standard(English)))
	assert.Equal(t, "O", written(t, Standard(French))["Contrôlé par Éd. initial 1"])
}

func TestWriteIsRepeatable(t *testing.T) {
	outputs := make(map[string]bool)
	for range 5 {
		var out bytes.Buffer
		require.NoError(t, Standard(English).Write(&out, []*schema.Work{View(aurora())}))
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
		assert.ErrorContains(t, Standard(English).Check(View(w)), want)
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
