package importer

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/test/downloads"
	"cantus/schema"
)

var (
	adaRoy = downloads.Party{First: "Ada Mae", Last: "Roy Vega", IPI: "00710000136", Society: "ASCAP", Number: 11}
	benLi  = downloads.Party{First: "Ben", Last: "Li", IPI: "00710000234", Society: "BMI", Number: 12}
)

// harbourLights returns a work, as the changes leave it.
func harbourLights(changes ...func(*downloads.Work)) downloads.Work {
	w := downloads.Work{
		Serial: 1, Code: "NS1", Title: "Harbour Lights",
		Writers: []downloads.Writer{
			{Party: adaRoy, Role: "C", Share: 3000, Publisher: downloads.Ours.Name},
			{Party: benLi, Role: "A", Share: 2000, Publisher: downloads.Ours.Name},
		},
		Publishers: []downloads.Publisher{{Party: downloads.Ours, Share: 5000}},
	}
	for _, change := range changes {
		change(&w)
	}
	return w
}

func withISWC(w *downloads.Work)    { w.ISWC = "T0345246801" }
func secondEntry(w *downloads.Work) { w.Serial = 2 }
func equalShares(w *downloads.Work) { w.Writers[0].Share, w.Writers[1].Share = 2500, 2500 }

// download is a file's name and its content.
type download struct{ name, text string }

func downloadOf(t *testing.T, layout *downloads.Layout, works ...downloads.Work) download {
	var text bytes.Buffer
	require.NoError(t, layout.Write(&text, slices.Values(works)))
	return download{layout.Name, text.String()}
}

func newPublishersBench(t *testing.T, declared string) *bench {
	b := newBench(t, t.TempDir(), declared)
	b.read = source.Options{Publisher: &schema.Party{Name: downloads.Ours.Name}}
	return b
}

// together imports files in one command, and checks that neither a repeat of that,
// nor of any one download, changes anything.
func (b *bench) together(files ...download) *Report {
	run := func(files ...download) *Report {
		var read []*source.File
		for _, d := range files {
			read = append(read, b.mustOpen(d))
		}
		return b.apply(read...)
	}
	first := run(files...)
	repeats := [][]download{files}
	if len(files) > 1 {
		repeats = slices.AppendSeq(repeats, slices.Chunk(files, 1))
	}
	for _, repeat := range repeats {
		for _, change := range run(repeat...).Changes {
			require.Equal(b.t, string(change.Before), string(change.After), "a repeat of %s changed %s", repeat[0].name, change.Name)
		}
	}
	return first
}

// meaning describes the catalogue without what depends on which file came first:
// codes, labels, the order of blocks, and how a name is spelt.
func (b *bench) meaning() (works []string) {
	for _, w := range b.load().Works {
		facts := []string{fmt.Sprint("iswc ", w.ISWC, " placeholders ", w.PlaceholderShares, " held ", w.HoldUntilValid, " sent ", w.RegisterWith == nil)}
		for _, n := range w.WorkNumbers {
			facts = append(facts, n.String())
		}
		for _, claim := range w.Claims().All() {
			facts = append(facts, fmt.Sprint(claim.Party.IPI, " ", claim.Role, " ", claim.Owns, claim.Collects, " ", claim.Controlled))
		}
		slices.Sort(facts)
		works = append(works, strings.ToUpper(w.Title)+": "+strings.Join(facts, "; "))
	}
	slices.Sort(works)
	return works
}

func TestFourDownloadsMakeOneCatalogueInAnyOrder(t *testing.T) {
	works := slices.Collect(downloads.Works(7, 24))
	var files []download
	for _, layout := range []*downloads.Layout{downloads.ASCAP, downloads.BMI, downloads.SESAC, downloads.MLCReport} {
		files = append(files, downloadOf(t, layout, works...))
	}
	want := newPublishersBench(t, "")
	r := want.together(files...)
	require.Len(t, r.Added, len(works), details(r.Doubts))
	assert.Len(t, r.Joined, 3*len(works))
	assert.Empty(t, details(slices.Concat(r.Doubts, r.Disagreements, r.Rejected)))
	alone := newPublishersBench(t, "")
	assert.Equal(t, alone.together(files[0]).AddedParties, r.AddedParties)

	for _, order := range [][]int{{3, 2, 1, 0}, {1, 3, 0, 2}} {
		oneCommand, several := newPublishersBench(t, ""), newPublishersBench(t, "")
		var ordered []download
		for _, i := range order {
			ordered = append(ordered, files[i])
			several.together(files[i])
		}
		oneCommand.together(ordered...)
		assert.Equal(t, want.text("works.hcl"), oneCommand.text("works.hcl"), order)
		assert.Equal(t, want.text("parties.hcl"), oneCommand.text("parties.hcl"), order)
		assert.Equal(t, want.meaning(), several.meaning(), order)
		assert.Len(t, several.load().Parties, r.AddedParties, order)
	}
}

func TestAWorkGainsWhatItLacked(t *testing.T) {
	b := newPublishersBench(t, "")
	b.together(downloadOf(t, downloads.SESAC, harbourLights()))
	assert.Contains(t, b.text("works.hcl"), "# The code SESAC5200001 is a stand-in")
	assert.Contains(t, b.text("works.hcl"), "# "+rolesMark)
	assert.Contains(t, b.text("parties.hcl"), "# "+nameMark)

	r := b.together(downloadOf(t, downloads.ASCAP, harbourLights(withISWC)))
	assert.Empty(t, details(r.Disagreements))
	require.Len(t, b.load().Works, 1)
	w := b.load().Works[0]
	assert.Equal(t, "SESAC5200001 T0345246801 [SESAC 5200001 ASCAP 880000001] []", fmt.Sprint(w.Code, " ", w.ISWC, " ", w.WorkNumbers, w.HoldUntilValid))
	ada := w.Writers[0]
	assert.Equal(t, []string{"C", "ADA MAE", "ROY VEGA", adaRoy.IPI}, []string{ada.Role, ada.Party.FirstName, ada.Party.LastName, string(ada.Party.IPI)})
	assert.NotContains(t, b.text("works.hcl")+b.text("parties.hcl"), "guess")
}

func TestWhatTheUserHasCheckedIsNoGap(t *testing.T) {
	b := newPublishersBench(t, "")
	b.together(downloadOf(t, downloads.SESAC, harbourLights()))
	for _, file := range b.files {
		lines := slices.DeleteFunc(slices.Collect(bytes.Lines(file.Data)), func(line []byte) bool { return line[0] == '#' })
		file.Data = slices.Concat(lines...)
	}
	r := b.together(downloadOf(t, downloads.ASCAP, harbourLights()))
	ada := b.load().Works[0].Writers[0]
	assert.Equal(t, []string{"CA", "VEGA"}, []string{ada.Role, ada.Party.LastName})
	assert.Contains(t, details(r.Disagreements), "the role of ADA MAE ROY VEGA is C here, and CA in work.harbour_lights")
}

const ownHarbourLights = `
party "ada" {
  first_name = "Ada"
  last_name  = "Roy Vega"
}
party "ben" {
  first_name = "Ben"
  last_name  = "Li"
}
party "north" { name = "North Star Music" }
work "lights" {
  code  = "NS1"
  title = "Harbour Light"
  writer {
    party = party.ada
    role  = "C"
    share = 25
  }
  writer {
    party = party.ben
    role  = "A"
    share = 25
  }
  publisher {
    party = party.north
    share = 50
  }
}
`

func TestADownloadOverwritesNothing(t *testing.T) {
	b := newPublishersBench(t, ownHarbourLights)
	r := b.together(downloadOf(t, downloads.ASCAP, harbourLights(withISWC)))
	require.Len(t, r.Updated, 1)
	var changed []string
	for _, d := range r.Updated[0].Differences {
		changed = append(changed, d.Path)
	}
	assert.Equal(t, []string{"iswc", "work number"}, changed)
	assert.Equal(t, "Ada Roy Vega (00710000136)", describeParty(b.load().Works[0].Writers[0].Party))
	assert.Zero(t, r.AddedParties)
	assert.Equal(t, "rows 2-4 NS1: the shares are Ada Roy Vega 30 / Ben Li 20 here, and Ada Roy Vega 25 / Ben Li 25 in work.lights, which is kept; "+seeCompare,
		details(r.Disagreements))

	r = b.together(downloadOf(t, downloads.ASCAP, harbourLights(equalShares, func(w *downloads.Work) {
		w.Title = "Dock Lamps"
		w.ISWC = "T0000000010"
		w.Writers[1].Party = downloads.Party{First: "Cleo", Last: "Marsh"}
	})))
	assert.Empty(t, r.Changes)
	for _, want := range []string{
		`the title is "DOCK LAMPS" here, and "Harbour Light" in work.lights`,
		"the ISWC is T0000000010 here, and T0345246801 in work.lights",
		"the writers are Ada Roy Vega / CLEO MARSH here, and Ada Roy Vega / Ben Li in work.lights",
	} {
		assert.Contains(t, details(r.Disagreements), want)
	}
}

func TestANewWorkIsHeldWhileItsSourcesDisagree(t *testing.T) {
	b := newPublishersBench(t, "")
	r := b.together(downloadOf(t, downloads.BMI, harbourLights(equalShares)), downloadOf(t, downloads.ASCAP, harbourLights()))
	assert.Contains(t, details(r.Disagreements), "the shares are ADA MAE ROY VEGA 25 / BEN LI 25 here, and ADA MAE ROY VEGA 30 / BEN LI 20 in ascap, rows 2-4; the work is held")
	assert.Contains(t, b.text("works.hcl"), "# The sources disagree on the shares. ASCAP has ADA MAE ROY VEGA 30 / BEN LI 20, and BMI has ADA MAE ROY VEGA 25 / BEN LI 25.")

	// A third society is no more of a judge than the first two.
	b.together(downloadOf(t, downloads.SESAC, harbourLights(equalShares)))
	w := b.load().Works[0]
	assert.True(t, w.PlaceholderShares)
	assert.Equal(t, 30*schema.Percent, w.Writers[0].Share)
	assert.Len(t, w.WorkNumbers, 3)
}

func TestRoundingAndUnknownPartiesAreNoDispute(t *testing.T) {
	b := newPublishersBench(t, "")
	vague := harbourLights(withISWC, func(w *downloads.Work) {
		w.Writers[0].Share++
		w.Writers[1].Share--
		w.Writers[1].Party = downloads.Party{First: "Writer", Last: "Unknown"}
	})
	r := b.together(downloadOf(t, downloads.ASCAP, vague), downloadOf(t, downloads.BMI, harbourLights(withISWC)))
	assert.Empty(t, details(r.Disagreements))
	w := b.load().Works[0]
	assert.False(t, w.PlaceholderShares)
	assert.Equal(t, "C LI", w.Writers[0].Role+" "+w.Writers[1].Party.LastName)
}

func TestADoubtfulWorkIsNotSent(t *testing.T) {
	b := newPublishersBench(t, "")
	r := b.together(downloadOf(t, downloads.ASCAP, harbourLights(withISWC, secondEntry), harbourLights(withISWC)))
	assert.Contains(t, details(r.Doubts), "ASCAP880000002: it may be work.harbour_lights_2 (ASCAP880000001): they have the same ISWC, but one society has them under different numbers")
	catalog := b.load()
	assert.Equal(t, []string{}, catalog.Work("ASCAP880000002").RegisterWith)
	assert.Nil(t, catalog.Work("ASCAP880000001").RegisterWith)
	assert.Contains(t, b.text("works.hcl"), "# This may be work.harbour_lights_2: ")
}

const ownSheet = "Code,Title,Writer 1,Writer 1 share,Writer 2,Writer 2 share\nNS1,Harbour Lights,\"Roy Vega, Ada\",60,Ben Li,40\n"

func TestTheUsersCodeIsPreferred(t *testing.T) {
	ascap, own := downloadOf(t, downloads.ASCAP, harbourLights()), download{"own", ownSheet}
	start := func() *bench {
		b := newPublishersBench(t, "")
		b.read.Publisher.IPI = schema.IPI(downloads.Ours.IPI)
		b.read.PublisherShare = 50 * schema.Percent
		return b
	}
	b := start()
	b.together(ascap, own)
	require.Len(t, b.load().Works, 1)
	assert.Len(t, b.load().Work("NS1").WorkNumbers, 1)
	assert.Len(t, b.load().Parties, 3)

	for _, earlier := range []download{ascap, downloadOf(t, downloads.SourceAudio, harbourLights())} {
		b = start()
		code := b.together(earlier).Added[0].Code
		r := b.together(own)
		assert.Contains(t, details(r.Rejected), "this is work.harbour_lights, which was imported under the stand-in code "+code)
		assert.Len(t, b.load().Works, 1)
	}
}

func TestAStandInCodeMustBeFree(t *testing.T) {
	b := newPublishersBench(t, strings.NewReplacer("NS1", "bmi41000001", "Harbour Light", "Thaw").Replace(ownHarbourLights))
	r := b.together(downloadOf(t, downloads.BMI, harbourLights()))
	assert.Contains(t, details(r.Rejected), "BMI41000001, which would stand in for one, is the code of another work")

	b = newPublishersBench(t, "removed {\n  code = \"BMI41000001\"\n  reason = \"Not ours\"\n}\n")
	r = b.apply(b.mustOpen(downloadOf(t, downloads.ASCAP, harbourLights())), b.mustOpen(downloadOf(t, downloads.BMI, harbourLights())))
	assert.Len(t, r.Rejected, 2)
}

func (b *bench) mustOpen(d download) *source.File {
	file, err := b.open(d.text)
	require.NoError(b.t, err)
	file.Name = d.name
	return file
}

func TestWhatARegistryWouldRefuseIsTakenAndHeld(t *testing.T) {
	b := newPublishersBench(t, "")
	administered := harbourLights(func(w *downloads.Work) { w.Publishers[0].Administrator = downloads.Party{Name: "Admin House"} })
	refusesChains := Check{"socan", func(w *schema.Work) []schema.Problem {
		if len(w.Publishers[0].SubPublishers) == 0 {
			return nil
		}
		return []schema.Problem{w.Place.Errorf("Chain", "There is one.")}
	}}
	b.together(downloadOf(t, downloads.BMI, administered))
	files := []*source.File{b.mustOpen(downloadOf(t, downloads.ASCAP, administered))}
	r, err := Import(Target{Catalog: b.load(), FS: b.files, Checks: []Check{refusesChains}}, files, Options{})
	require.NoError(t, err)
	require.Len(t, r.Updated, 1, details(r.Rejected))
	works := string(r.Changes[len(r.Changes)-1].After)
	assert.Contains(t, works, `hold_until_valid = ["socan"]`)
	assert.Contains(t, works, "party.admin_house")
}

func TestNamingThePublisherLaterGivesControl(t *testing.T) {
	bmi := downloadOf(t, downloads.BMI, harbourLights())
	want, b := newPublishersBench(t, ""), newPublishersBench(t, "")
	want.together(bmi)
	b.read = source.Options{}
	b.together(bmi)
	require.False(t, hasControl(b.load().Works[0]))
	b.read = want.read
	b.together(bmi)
	assert.Equal(t, want.meaning(), b.meaning())
}
