package socan

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cantus/internal/format/ebr"
	"cantus/planner"
	"cantus/schema"
)

func pack(t *testing.T, p planner.Inbox, sequence int, w *schema.Work) planner.File {
	packed, err := p.Pack(sequence, []*schema.Work{p.View(w)})
	require.NoError(t, err)
	return packed
}

// cells returns the cells of a workbook's one work that are not empty, by heading.
func cells(t *testing.T, packed planner.File) map[string]string {
	book, err := excelize.OpenReader(bytes.NewReader(packed.Content))
	require.NoError(t, err)
	defer book.Close()
	rows, err := book.GetRows(book.GetSheetName(0))
	require.NoError(t, err)
	require.Len(t, rows, 2)
	require.Len(t, rows[0], 646)
	byHeading := map[string]string{}
	for i, cell := range rows[1] {
		if cell != "" {
			byHeading[rows[0][i]] = cell
		}
	}
	return byHeading
}

func TestTheWorkbookInEachLanguage(t *testing.T) {
	w := work()
	w.PublicDomain = &schema.PublicDomain{OriginalTitle: "=Vieil air"}
	for language, want := range map[string]map[string]string{
		"E": {
			"Work Title": "COEUR D'HIVER", "Submitter Work ID": "0017", "ISWC": "T9000000011", "ISRC": "CAAAA3000001",
			"Arrangement of PD Work (Y/N)": "Y", "Original PD Title": "=VIEIL AIR", "Writer Share 1": "50", "Writer PR Affiliation 1": "101",
		},
		"F": {
			"Titre de l'œuvre": "COEUR D'HIVER", "Code de l'œuvre du demandeur": "0017", "Arrangement d'une œuvre du DP (O/N)": "O",
			"Auteur LN 1": "ROY", "Code de rôle de l'auteur 1": "CA", "Nom éditeur initial 1": "NORTH STAR", "Contrôlé par Éd. initial 1": "O",
		},
	} {
		assert.Subset(t, cells(t, pack(t, connect(t, newWorld(), "language="+language), 1, w)), want)
	}
}

func TestAFileIsNamedForItsSequenceAndCells(t *testing.T) {
	p := connect(t, newWorld())
	name := pack(t, p, 7, work()).Name
	assert.Regexp(t, `^CANTUS-000007-[0-9A-F]{10}\.xlsx$`, name)

	w := work()
	w.Category, w.ISRCs = "INT", w.ISRCs[:1]
	assert.Equal(t, name, pack(t, p, 7, w).Name, "neither is in the workbook")
	assert.NotEqual(t, name, pack(t, p, 8, w).Name)
	w.Writers[0].Role = "C"
	assert.NotEqual(t, name, pack(t, p, 7, w).Name)
}

// These are the names that the first release gives. With any other, a file that
// it sent would not be recognised after state is lost, and would be sent again.
func TestNamesDoNotChangeBetweenReleases(t *testing.T) {
	w := work()
	w.Writers[0].Party.Society = "021"
	w.Publishers[0].SubPublishers = []schema.SubPublisher{sub("A", "SE", schema.US, 50)}
	assert.Equal(t, "CANTUS-000007-11BAFE9D71.xlsx", pack(t, connect(t, newWorld()), 7, w).Name)
	assert.Equal(t, "CANTUS-000007-DA17229771.xlsx", pack(t, connect(t, newWorld(), "language=F"), 7, w).Name)

	header := ebr.Header(ebr.English)
	header[1] = " Your\nreference "
	p, problems := withTemplate(t, header)
	require.Empty(t, problems)
	assert.Equal(t, "CANTUS-000007-1433BD2EAE.xlsx", pack(t, p, 7, w).Name)
}

func TestOnlyOurOwnNamesHaveASequence(t *testing.T) {
	for name, want := range map[string]int{
		"CANTUS-000007-0A1B2C3D4E.xlsx": 7, "CANTUS-1000008-0A1B2C3D4E.xlsx": 1000008, "July.xlsx": 0, "CANTUS-2030-ADDED.xlsx": 0,
		"CANTUS-202607-FACE.xlsx": 0, "CANTUS--00007-0A1B2C3D4E.xlsx": 0, "CANTUS-000007-0A1B2C3D4E.xlsx.old": 0,
		"CANTUS-9223372036854775807-0A1B2C3D4E.xlsx": 0,
	} {
		assert.Equal(t, planner.Receipt{Name: name, Sequence: want}, receiptFor(name, ""))
	}
}

func TestAForeignWriterIsLinkedToTheSubPublisher(t *testing.T) {
	const original = "00000000395"
	p := connect(t, newWorld())
	world, us := sub("WORLD", "SE", schema.World, 10), sub("US", "SE", schema.US, 50)
	for _, c := range []struct {
		society schema.Society
		subs    []schema.SubPublisher
		want    string
	}{
		{"058", []schema.SubPublisher{us, world, sub("A", "SE", schema.Canada, 10), sub("B", "SE", schema.Canada, 20)}, "B"},
		{"058", []schema.SubPublisher{us, world}, "WORLD"},
		{"058", []schema.SubPublisher{us}, "US"},
		{"058", []schema.SubPublisher{sub("A", "AM", schema.Canada, 50), sub("B", "SE", "250", 50)}, original},
		{"058", nil, original},
		{"021", []schema.SubPublisher{us}, original},
		{"", []schema.SubPublisher{us}, original},
	} {
		w := work()
		ada := *w.Writers[0].Party
		ada.Society, w.Writers[0].Party, w.Publishers[0].SubPublishers = c.society, &ada, c.subs
		view := p.View(w)
		packed, err := p.Pack(1, []*schema.Work{view})
		require.NoError(t, err)
		assert.Equal(t, c.want, cells(t, packed)["1st Controlled Pub IPI Name# or Internal ID for Writer 1"])
		assert.Equal(t, p.View(w), view, "the view is left as it was")
	}
}

func BenchmarkPack(b *testing.B) {
	p := connect(b, newWorld())
	views := make([]*schema.Work, defaultRowsPerFile)
	for i := range views {
		w := work()
		w.Code = fmt.Sprint(i)
		w.Title = fmt.Sprint("Title ", i)
		w.Publishers[0].SubPublishers = []schema.SubPublisher{sub("A", "SE", schema.US, 50)}
		views[i] = p.View(w)
	}
	b.ReportAllocs()
	for b.Loop() {
		_, err := p.Pack(1, views)
		require.NoError(b, err)
	}
}
