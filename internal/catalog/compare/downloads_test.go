package compare

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/test/downloads"
	"cantus/schema"
)

func TestADownloadAgreesWithItsImport(t *testing.T) {
	for _, layout := range downloads.Layouts {
		for name, options := range map[string]source.Options{"no flags": {}, "publisher": asOurs} {
			t.Run(layout.Name+"/"+name, func(t *testing.T) {
				path := download(t, layout, downloads.Works(1, 60))
				catalog := imported(t, options, path)
				r := compareWith(t, catalog, source.Options{}, path)
				assert.Empty(t, lines(r))
				assert.Equal(t, 60, r.Compared)
			})
		}
	}
}

// Each layout shows another part of one catalogue, and spells it in another way.
func TestEveryLayoutAgreesWithTheWholeCatalogue(t *testing.T) {
	paths := make(map[*downloads.Layout]string)
	for _, layout := range downloads.Layouts {
		paths[layout] = download(t, layout, downloads.Works(2, 80))
	}
	for name, sources := range map[string][]string{
		"a library's export": {paths[downloads.Harvest]},
		"four downloads":     {paths[downloads.SESAC], paths[downloads.MLCReport], paths[downloads.BMI], paths[downloads.ASCAP]},
	} {
		catalog := imported(t, asOurs, sources...)
		for layout, path := range paths {
			t.Run(name+"/"+layout.Name, func(t *testing.T) {
				r := compareWith(t, catalog, source.Options{}, path)
				assert.Empty(t, lines(r))
				assert.Equal(t, 80, r.Compared)
			})
		}
	}
}

var stranger = downloads.Party{Name: "Quite Other Songs", IPI: "00000000199", Society: "BMI", Number: 7}

// plant is one kind of difference, and the findings that it must give.
type plant struct {
	// unless names the layouts that cannot show it.
	unless string
	// alter returns what the download has in place of a work.
	alter func(w downloads.Work) []downloads.Work
	want  []Kind
}

func changed(change func(*downloads.Work)) func(downloads.Work) []downloads.Work {
	return func(w downloads.Work) []downloads.Work {
		change(&w)
		return []downloads.Work{w}
	}
}

// otherISWC raises the first digit and lowers the check digit, which keeps it valid.
func otherISWC(iswc string) string {
	return "T" + string(iswc[1]+1) + iswc[2:10] + string('0'+(iswc[10]-'0'+9)%10)
}

// Each work that is altered has an ISWC, and its second writer has another publisher.
var plants = map[string]plant{
	"a work is dropped": {alter: func(downloads.Work) []downloads.Work { return nil }, want: []Kind{MissingWork}},
	"a work is listed twice": {want: []Kind{Duplicate}, alter: func(w downloads.Work) []downloads.Work {
		again := w
		again.Serial += 10_000
		return []downloads.Work{w, again}
	}},
	"a conflict":   {unless: "sesac mlc-report", want: []Kind{Conflict}, alter: changed(func(w *downloads.Work) { w.Status = "In Dispute" })},
	"another ISWC": {want: []Kind{ISWC}, alter: changed(func(w *downloads.Work) { w.ISWC = otherISWC(w.ISWC) })},
	"no ISWC":      {want: []Kind{ISWC}, alter: changed(func(w *downloads.Work) { w.ISWC = "" })},
	"a new title":  {want: []Kind{Title}, alter: changed(func(w *downloads.Work) { w.Title += " Again" })},
	"our share goes to another": {want: []Kind{OurShareLower, OtherShare}, alter: changed(func(w *downloads.Work) {
		w.Publishers[0].Share -= 500
		w.Publishers[1].Share += 500
	})},
	"rounding": {alter: changed(func(w *downloads.Work) {
		w.Publishers[0].Share--
		w.Publishers[1].Share++
	})},
	"a stranger has our place": {want: []Kind{OursMissing, ExtraParty}, alter: changed(func(w *downloads.Work) {
		w.Publishers[0].Party = stranger
	})},
	"a stranger has another's place": {unless: "mlc-report", want: []Kind{MissingParty, ExtraParty}, alter: changed(func(w *downloads.Work) {
		w.Publishers[1].Party = stranger
	})},
	"a stranger administers our share": {unless: "bmi sesac", want: []Kind{OurShareLower, ExtraParty}, alter: changed(func(w *downloads.Work) {
		w.Publishers[0].Administrator = stranger
	})},
	"nobody collects our share": {unless: "bmi sesac mlc-report", want: []Kind{Conflict}, alter: changed(func(w *downloads.Work) {
		w.Publishers[0].Uncollected = w.Publishers[0].Share
	})},
	"we are unidentified": {unless: "bmi sesac mlc-report", want: []Kind{Conflict}, alter: changed(func(w *downloads.Work) { w.Publishers[0].IPI = "" })},
	"our IPI number":      {unless: "sesac", want: []Kind{OurIPI}, alter: changed(func(w *downloads.Work) { w.Publishers[0].IPI = stranger.IPI })},
	"a role":              {unless: "bmi sesac", want: []Kind{PartyDetail}, alter: changed(func(w *downloads.Work) { w.Writers[0].Role = "A" })},
}

func TestPlantedDifferencesAreFoundAndNoOthers(t *testing.T) {
	const size = 200
	for seed, layout := range []*downloads.Layout{downloads.ASCAP, downloads.BMI, downloads.SESAC, downloads.MLCReport} {
		t.Run(layout.Name, func(t *testing.T) {
			catalog := imported(t, asOurs, download(t, layout, downloads.Works(uint64(seed), size)))
			works := slices.Collect(downloads.Works(uint64(seed), size+1))
			want := []string{fmt.Sprint(ExtraWork, " ", strings.ToUpper(works[size].Title))}
			there := []downloads.Work{works[size]}
			pending := slices.Repeat(slices.Sorted(maps.Keys(plants)), 2)
			for _, i := range rand.New(rand.NewPCG(uint64(seed), 0)).Perm(size) {
				w := works[i]
				if len(pending) == 0 || w.ISWC == "" || len(w.Publishers) < 2 || w.Publishers[1].Administrator.Name != "" {
					there = append(there, w)
					continue
				}
				p := plants[pending[0]]
				pending = pending[1:]
				if slices.Contains(strings.Fields(p.unless), layout.Name) {
					p = plant{alter: changed(func(*downloads.Work) {})}
				}
				for _, kind := range p.want {
					want = append(want, fmt.Sprint(kind, " ", strings.ToUpper(w.Title)))
				}
				there = append(there, p.alter(w)...)
			}
			require.Empty(t, pending)

			// The download comes in two parts, which overlap.
			first, second := download(t, layout, slices.Values(there[:len(there)-20])), download(t, layout, slices.Values(there[len(there)-30:]))
			r := compareWith(t, catalog, source.Options{}, first, second)
			var got []string
			for _, section := range r.Sections {
				for _, f := range section.Findings {
					got = append(got, fmt.Sprint(f.Kind, " ", strings.ToUpper(f.Title)))
					if f.Kind == OurShareLower && f.Theirs != "0" {
						// The MLC's shares are of the mechanical right, which is twice as large.
						assert.Contains(t, []schema.Share{-5 * schema.Percent, -10 * schema.Percent}, f.Gap)
					}
				}
			}
			assert.ElementsMatch(t, want, got, strings.Join(lines(r), "\n"))
			assert.Equal(t, len(there), r.Works)
		})
	}
}
