package socan

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/internal/test/transporttest"
	"cantus/schema"
)

type edit = func(*schema.Work)

func findings(t *testing.T, change edit) string {
	w := work()
	change(w)
	return strings.Join(transporttest.Findings(connect(t, newWorld()).Check(w)), "; ")
}

func TestRules(t *testing.T) {
	const (
		notASCII   = ": Text that SOCAN cannot take"
		anonymous  = ".party: Controlled party without an identifier"
		incomplete = "origin: Incomplete origin for SOCAN"
	)
	from := func(o schema.Origin) edit { return func(w *schema.Work) { w.Origin = &o } }
	subs := func(subs ...schema.SubPublisher) edit {
		return func(w *schema.Work) { w.Publishers[0].SubPublishers = subs }
	}
	for i, c := range []struct {
		change edit
		want   string
	}{
		{func(w *schema.Work) { w.Code = strings.Repeat("W", 14) }, ""},
		{func(w *schema.Work) { w.Code = strings.Repeat("W", 15) }, "code: Work code that SOCAN cannot take"},
		{func(w *schema.Work) { w.Code = "É1" }, "code: Work code that SOCAN cannot take"},
		{func(w *schema.Work) { w.Title = "Зима" }, "title" + notASCII},
		{func(w *schema.Work) { w.Title = "\u200b" }, "title" + notASCII},
		{func(w *schema.Work) { w.Title, w.SOCANTitle = "Зима", "Zima" }, ""},
		{func(w *schema.Work) { w.SOCANTitle = "Зима" }, "socan_title" + notASCII},
		{func(w *schema.Work) { w.AlternateTitles = []schema.AlternateTitle{{Title: "冬"}} }, "alternate_title[0].title" + notASCII},
		{func(w *schema.Work) { w.Performers = []schema.Name{{First: "冬", Last: "Voss"}} }, "performer[0]" + notASCII},
		{func(w *schema.Work) { w.PublicDomain = &schema.PublicDomain{OriginalTitle: "冬"} }, "public_domain.original_title" + notASCII},
		{func(w *schema.Work) { w.Writers[0].Party.LastName = "冬" }, "last_name" + notASCII},
		{func(w *schema.Work) { w.Writers[0].Role = "A" }, ""},
		{func(w *schema.Work) { w.Writers[0].Role = "TR" }, "writer[0].role: Role that SOCAN does not take"},
		{func(w *schema.Work) { w.Writers[0].Party.IPI = "" }, "writer[0]" + anonymous},
		{func(w *schema.Work) { w.Writers[0].Party.IPI, w.Writers[0].Party.Code = "", "W1" }, ""},
		{func(w *schema.Work) { w.Writers[0].Party.IPI, w.Writers[0].Publishers = "", nil }, ""},
		{func(w *schema.Work) { w.Publishers[0].Party.IPI = "" }, "publisher[0]" + anonymous},
		{func(w *schema.Work) { w.Publishers[0].Share++ }, ": Publishers hold too much for SOCAN"},
		{func(w *schema.Work) { w.Publishers = nil }, "warning : No publisher for SOCAN"},

		{from(schema.Origin{Purpose: "FIL", ProductionTitle: "Thaw"}), ""},
		{from(schema.Origin{Purpose: "FIL", Library: "Cues"}), incomplete},
		{from(schema.Origin{Purpose: "TEL"}), incomplete},
		{from(schema.Origin{Purpose: "THR"}), incomplete},
		{from(schema.Origin{Purpose: "THR", Library: "冬"}), "origin" + notASCII},
		{from(schema.Origin{Purpose: "LIB", Library: "Cues"}), incomplete},
		{from(schema.Origin{Purpose: "LIB", Library: "Cues", CDIdentifier: "Internet"}), ""},
		{from(schema.Origin{Purpose: "LIB", Library: "Cues", CDIdentifier: "CD1"}), incomplete},
		{from(schema.Origin{Purpose: "LIB", Library: "Cues", CDIdentifier: "CD1", Cut: "1234"}), ""},
		{from(schema.Origin{Cut: "12345"}), "origin.cut: Cut too long for SOCAN"},

		{subs(sub("A", "SE", schema.US, 50), sub("B", "AM", schema.Canada, 50)), ""},
		{subs(sub("A", "SE", schema.US, 50), sub("B", "AM", schema.US, 1)), ": Sub-publishers collect too much for SOCAN"},
		{subs(sub("", "SE", schema.US, 50)), "publisher[0].sub_publisher[0]" + anonymous},
		{subs(sub("A", "SE", "250", 50)), "warning publisher[0].sub_publisher[0].territory: Territory that SOCAN may refuse"},
		{func(w *schema.Work) {
			w.Publishers[0].Controlled, w.Publishers[0].SubPublishers = false, []schema.SubPublisher{sub("A", "SE", schema.US, 50)}
		}, "publisher[0].sub_publisher[0]: Sub-publisher of a publisher that is not controlled"},
	} {
		assert.Equal(t, c.want, findings(t, c.change), "case %d", i)
	}
}

func TestNoListIsCutShort(t *testing.T) {
	names := func(n int) []schema.Name { return slices.Repeat([]schema.Name{{Last: "Voss"}}, n) }
	for _, c := range []struct {
		path  string
		limit int
		fill  func(w *schema.Work, n int)
	}{
		{"alternate_title[10]", 10, func(w *schema.Work, n int) {
			for i := range n { // The workbook has no title types, so each pair is one title.
				w.AlternateTitles = append(w.AlternateTitles, schema.AlternateTitle{Title: fmt.Sprint(i), Type: "AT"}, schema.AlternateTitle{Title: fmt.Sprint(i), Type: "TT"})
			}
		}},
		{"performer[10]", 10, func(w *schema.Work, n int) { w.Performers = names(n) }},
		{"public_domain.writer[2]", 2, func(w *schema.Work, n int) { w.PublicDomain = &schema.PublicDomain{Writers: names(n)} }},
		{"writer[10]", 10, func(w *schema.Work, n int) { w.Writers = slices.Repeat(w.Writers, n) }},
		{"writer[0].publishers", 5, func(w *schema.Work, n int) { w.Writers[0].Publishers = slices.Repeat(w.Writers[0].Publishers, n) }},
		{"publisher[10]", 10, func(w *schema.Work, n int) {
			w.Publishers = slices.Repeat([]schema.Publisher{{Party: w.Publishers[0].Party}}, n)
		}},
		{"publisher[0].sub_publisher[6]", 6, func(w *schema.Work, n int) {
			w.Publishers[0].SubPublishers = slices.Repeat([]schema.SubPublisher{sub("A", "SE", schema.US, 1)}, n)
		}},
	} {
		assert.Empty(t, findings(t, func(w *schema.Work) { c.fill(w, c.limit) }))
		assert.Contains(t, findings(t, func(w *schema.Work) { c.fill(w, c.limit+1) }), c.path+": Too many")
	}
}

// It runs for every work in every plan.
func TestCheckStaysCheap(t *testing.T) {
	p, w := connect(t, newWorld()), work()
	w.Title = "Thaw"
	assert.Zero(t, testing.AllocsPerRun(10, func() { p.Check(w) }))
}
