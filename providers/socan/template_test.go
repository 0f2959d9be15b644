package socan

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cantus/internal/format/ebr"
	"cantus/internal/simulator/workbook"
	"cantus/internal/test/transporttest"
	"cantus/planner"
	"cantus/schema"
)

// withTemplate makes a provider whose template has this header in its third row.
func withTemplate(t *testing.T, header []string, settings ...string) (planner.Inbox, []schema.Problem) {
	book := excelize.NewFile()
	require.NoError(t, book.SetSheetRow("Sheet1", "A3", &header))
	template, err := book.WriteToBuffer()
	require.NoError(t, err)
	w := newWorld()
	w.Files = fstest.MapFS{"forms/socan.xlsx": {Data: template.Bytes()}}
	p, problems := configure(w, append(settings, "template=./forms/socan.xlsx")...)
	return p.(planner.Inbox), problems
}

// shortHeader has only the columns that work() needs, and not in the usual order.
func shortHeader(without ...string) []string {
	header := []string{
		"Submitter Work ID", "Work Title", "ISRC", "ISWC", "Original Pub Name 1", "Original Pub PR Affiliation 1", "Original Pub World Own Share 1",
		"Original Pub IPI Name# 1", "Original Pub Controlled (Y/N) 1", "Writer FN 1", "Writer LN 1", "Writer Role Code 1", "Writer PR Affiliation 1",
		"Writer Share 1", "Writer IPI Name# 1", "1st Controlled Pub IPI Name# or Internal ID for Writer 1",
	}
	return slices.DeleteFunc(header, func(heading string) bool { return slices.Contains(without, heading) })
}

func TestTheSimulatorTakesEachFormOfWorkbook(t *testing.T) {
	w := work()
	w.Publishers[0].Party.Code = "P1"
	for range ebr.MaxSubPublishers {
		w.Publishers[0].SubPublishers = append(w.Publishers[0].SubPublishers, sub("A", "SE", schema.US, 5))
	}
	want, err := workbook.Rows(pack(t, connect(t, newWorld()), 1, w).Content, false)
	require.NoError(t, err)
	want[0]["Original Pub Controlled (Y/N) 1"] = "O"

	// Reversed, a header can be read only by its names.
	reversed := ebr.Header(ebr.French)
	slices.Reverse(reversed)
	byName, problems := withTemplate(t, reversed, "language=F")
	require.Empty(t, problems)
	for _, p := range []planner.Inbox{connect(t, newWorld(), "language=F"), byName} {
		content := pack(t, p, 1, w).Content
		assert.Equal(t, workbook.Report{Works: 1}, workbook.Check(content, true))
		got, err := workbook.Rows(content, true)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}

	short, problems := withTemplate(t, shortHeader())
	require.Empty(t, problems)
	assert.Empty(t, short.Check(work()))
	assert.Equal(t, workbook.Report{Works: 1}, workbook.Check(pack(t, short, 1, work()).Content, false))
}

func TestAWorkThatNeedsAMissingColumn(t *testing.T) {
	p, problems := withTemplate(t, append(shortHeader("ISRC"), "Alt Title 1"))
	require.Empty(t, problems)
	w := work()
	w.Duration = 210
	w.AlternateTitles = []schema.AlternateTitle{{Title: "Thaw", Type: "AT"}, {Title: "THAW", Type: "TT"}, {Title: "Dégel"}}
	w.Performers = []schema.Name{{Last: "Voss"}}
	w.Origin = &schema.Origin{Library: "Cues"}
	w.PublicDomain = &schema.PublicDomain{OriginalTitle: "Air", Writers: []schema.Name{{Last: "Traditional"}}}
	w.Writers = append(w.Writers, schema.Writer{Party: &schema.Party{LastName: "Voss"}, Role: "C"})
	w.Publishers[0].Party.Code = "P1"
	w.Publishers[0].SubPublishers = []schema.SubPublisher{sub("A", "SE", schema.US, 50)}

	found := p.Check(w)
	var paths []string
	for _, problem := range found {
		assert.False(t, problem.Warning)
		paths = append(paths, problem.Place.Path)
	}
	require.Equal(t, []string{
		"duration", "isrcs", "alternate_title[2]", "performer[0]", "origin", "public_domain", "public_domain.writer[0]",
		"writer[1]", "publisher[0]", "publisher[0].sub_publisher[0]",
	}, paths)
	assert.Contains(t, found[7].Detail, `"Writer LN 2", "Writer Role Code 2", "Writer PR Affiliation 2", "Writer Share 2" in forms/socan.xlsx`)
	_, err := p.Pack(1, []*schema.Work{p.View(w)})
	assert.ErrorContains(t, err, `there is no column "Work Title Duration (HHMMSS)"`)
}

func TestATemplateWithoutAnISWCColumn(t *testing.T) {
	p, problems := withTemplate(t, append(shortHeader("ISWC"), "Notes"))
	assert.Equal(t, []string{"warning template: Template columns that stay empty", "warning template: Template without an ISWC column"}, transporttest.Findings(problems))
	assert.Equal(t, []string{"iswc: Column missing from the template"}, transporttest.Findings(p.Check(work())))

	assigned := p.View(work())
	packed, err := p.Pack(1, []*schema.Work{assigned})
	require.NoError(t, err)
	book, err := excelize.OpenReader(bytes.NewReader(packed.Content))
	require.NoError(t, err)
	rows, err := book.GetRows("Sheet1")
	require.NoError(t, err)
	assert.NotContains(t, strings.Join(rows[3], " "), string(assigned.ISWC))
	assert.Equal(t, work().ISWC, assigned.ISWC, "the view is left as it was")
}

func TestATemplateThatIsNoWorkbook(t *testing.T) {
	w := newWorld()
	w.Files = fstest.MapFS{"notes.txt": {Data: []byte("no workbook")}}
	_, problems := configure(w, "template=notes.txt")
	require.Len(t, problems, 1)
	assert.Contains(t, problems[0].Detail, "cannot be read as an xlsx workbook")
}
