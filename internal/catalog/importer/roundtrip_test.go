package importer

import (
	"bytes"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cantus/internal/catalog/exporter"
	"cantus/internal/catalog/hcledit"
	"cantus/internal/format/ebr"
	"cantus/schema"
)

// ipiNumber returns the nth valid IPI name number.
func ipiNumber(n int) schema.IPI {
	for check := 0; ; check++ {
		if ipi, err := schema.ParseIPI(fmt.Sprintf("%d%02d", n+1, check)); err == nil {
			return ipi
		}
	}
}

// generator draws catalogues that fit the workbook, with text that formats misread.
type generator struct {
	*rapid.T
	people, companies []*schema.Party
	// rights is set to draw what the workbook has no place for.
	rights bool
}

func pick[T any](g *generator, items ...T) T { return rapid.SampledFrom(items).Draw(g.T, "item") }

func (g *generator) count(most int) int { return rapid.IntRange(0, most).Draw(g.T, "count") }

func (g *generator) text() string {
	words := make([]string, 1+g.count(2))
	for i := range words {
		words[i] = pick(g, "Aurore", "boréale", "Cœur", "=1+1", "${x}", "%{y}", `"So"`, "a,b;c", "007", "'", "-", "@", `\n`, "1E+5", "_x000D_", "<&>", "N/A")
	}
	return strings.Join(words, pick(g, " ", ""))
}

func (g *generator) parties() {
	for i := range 12 {
		p := &schema.Party{Label: fmt.Sprint("p", i), Society: pick[schema.Society](g, "", "101", "010", "058")}
		p.IPI, p.Code = pick(g, "", ipiNumber(i)), pick(g, "", fmt.Sprint("0c", i))
		if g.rights {
			p.MechanicalSociety, p.SyncSociety = pick[schema.Society](g, "", "088", "708"), pick[schema.Society](g, "", "044")
		}
		if name := fmt.Sprint(g.text(), " no ", i); i%2 == 0 {
			p.FirstName, p.LastName, g.people = pick(g, "", g.text()), name, append(g.people, p)
		} else {
			p.Name, g.companies = name, append(g.companies, p)
		}
	}
	unknown := &schema.Party{Label: "nobody", Unknown: true}
	g.people, g.companies = append(g.people, unknown), append(g.companies, unknown)
}

func (g *generator) some(parties []*schema.Party, least int) []*schema.Party {
	return rapid.Permutation(parties).Draw(g.T, "parties")[:least+g.count(3)]
}

func (g *generator) work(n int) *schema.Work {
	w := &schema.Work{
		Label: fmt.Sprint("w", n), Code: fmt.Sprint(pick(g, "00", "ns", "=", "1.0"), n), Title: g.text(), SOCANTitle: pick(g, "", g.text()),
		ISWC: pick[schema.ISWC](g, "", "T0345246801"), Duration: schema.Duration(g.count(7300)),
		ISRCs:        []string{"CAAAA2600001", "CAAAA2600002"}[:g.count(2)],
		Origin:       pick(g, nil, &schema.Origin{Purpose: pick(g, "", "LIB", "FIL"), Library: g.text(), Cut: pick(g, "", "01")}),
		PublicDomain: pick(g, nil, &schema.PublicDomain{OriginalTitle: g.text(), Writers: []schema.Name{{Last: g.text()}}}),
	}
	for i := range g.count(3) {
		w.AlternateTitles = append(w.AlternateTitles, schema.AlternateTitle{Title: fmt.Sprint(g.text(), i), Type: pick(g, "AT", "TT")})
		w.Performers = append(w.Performers, schema.Name{First: pick(g, "", g.text()), Last: fmt.Sprint(g.text(), i)})
	}
	g.shares(w)
	if g.rights {
		g.details(w)
		g.claims(w)
	}
	return w
}

func (g *generator) shares(w *schema.Work) {
	left := 100 * schema.Percent
	share := func() schema.Share {
		s := schema.Share(g.count(int(12 * schema.Percent)))
		left -= s
		return s
	}
	var controlled []*schema.Party
	for _, p := range g.some(g.companies, 0) {
		publisher := schema.Publisher{Party: p, Share: share(), Controlled: (p.IPI != "" || p.Code != "") && pick(g, true, false)}
		if publisher.Controlled {
			controlled = append(controlled, p)
			for _, sub := range g.some(g.companies[:6], 0) {
				publisher.SubPublishers = append(publisher.SubPublishers, schema.SubPublisher{
					Party: sub, Role: pick(g, "SE", "AM"), Territory: pick(g, "World", "US", "Canada", "250"), Share: publisher.Share,
				})
			}
		}
		w.Publishers = append(w.Publishers, publisher)
	}
	for _, p := range g.some(g.people, 1) {
		w.Writers = append(w.Writers, schema.Writer{Party: p, Role: pick(g, "CA", "C", "A", "AR"), Share: share(), Publishers: controlled[:g.count(len(controlled))]})
	}
	w.Writers[0].Share += left
}

func (g *generator) catalogue() string {
	g.parties()
	var text []byte
	for _, p := range slices.Concat(g.people, g.companies[:6]) {
		text = append(text, hcledit.Party(p)...)
	}
	for n := range 1 + g.count(4) {
		text = append(text, hcledit.Work(g.work(n))...)
	}
	return string(text)
}

func seed(t *testing.T) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		require.NoError(t, flag.Set("rapid.seed", "20260101"))
	}
}

func TestExportImportExport(t *testing.T) {
	seed(t)
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		g := &generator{T: t}
		format := pick(g, "csv", ebr.English, ebr.French)
		g.rights = format == "csv" && pick(g, true, true, false)
		export := func(b *bench) string {
			var out bytes.Buffer
			if format == "csv" {
				require.NoError(t, exporter.CSV(&out, b.load().Works))
				return out.String()
			}
			omitted, err := exporter.EBR(&out, ebr.Standard(format), b.load().Works)
			require.NoError(t, err)
			require.Empty(t, omitted)
			return out.String()
		}
		original := newBench(t, scratch, g.catalogue())
		exported := export(original)

		fresh := newBench(t, scratch, "")
		require.Empty(t, fresh.run(exported).Rejected)
		if g.rights {
			// An import may make a deal of sub-publishers, which spells their territories anew.
			declared := original.load().Works
			for i, w := range fresh.load().Works {
				w.HoldUntilValid = nil
				require.Empty(t, schema.Diff(declared[i], w))
			}
		} else {
			require.Equal(t, exported, export(fresh))
		}

		back := original.run(exported)
		require.Empty(t, back.Rejected)
		require.Empty(t, back.Updated)
		require.Empty(t, back.Changes)
	})
}

// Any work can be edited into any other, and the file then declares that one.
func TestEditedFilesDeclareWhatWasWanted(t *testing.T) {
	seed(t)
	rapid.Check(t, func(t *rapid.T) {
		g := &generator{T: t}
		g.rights = pick(g, true, false)
		b := newBench(t, "", g.catalogue())
		file, err := hcledit.Edit("main.hcl", []byte(b.text("main.hcl")))
		require.NoError(t, err)
		wanted := g.work(0)
		wanted.Category = "DOM"
		require.NoError(t, file.UpdateWork(b.load().Works[0], wanted))
		change, err := file.Change()
		require.NoError(t, err)
		b.files["main.hcl"].Data = change.After
		require.Empty(t, schema.Diff(wanted, b.load().Works[0]))
	})
}
