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
		unlinked   = "warning publisher[0].controlled: Controlled publisher without a writer"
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
		{func(w *schema.Work) { w.Writers[0].Party.IPI, w.Writers[0].Publishers = "", nil }, unlinked},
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
		}, "publisher[0].sub_publisher[0]: Sub-publisher of a publisher that is not controlled; warning : Nothing controlled for SOCAN"},
	} {
		assert.Equal(t, c.want, findings(t, c.change), "case %d", i)
	}
}

func TestWarnings(t *testing.T) {
	const (
		foreign  = "warning writer[0].publishers: Foreign writer without a North American sub-publisher"
		aboveOwn = "warning publisher[0].share: Sub-publishers collect more than is owned"
		overlap  = "warning : Territories overlap above SOCAN's limit"
		arranger = "warning writer[0].role: Arranger outside the public domain"
	)
	collecting := func(owned schema.Share, subs ...schema.SubPublisher) edit {
		return func(w *schema.Work) {
			w.Publishers[0].Share = owned * schema.Percent
			w.Publishers[0].SubPublishers = subs
		}
	}
	writerOf := func(society schema.Society, subs ...schema.SubPublisher) edit {
		return func(w *schema.Work) {
			w.Writers[0].Party.Society = society
			w.Publishers[0].SubPublishers = subs
		}
	}
	for name, c := range map[string]struct {
		change edit
		want   string
	}{
		"nothing controlled": {func(w *schema.Work) {
			w.Publishers[0].Controlled = false
			w.Writers[0].Publishers = nil
		}, "warning : Nothing controlled for SOCAN"},
		"a second publisher with no writer": {func(w *schema.Work) {
			w.Publishers = append(w.Publishers, schema.Publisher{Party: &schema.Party{Name: "South Star", Code: "P2"}, Controlled: true})
		}, "warning publisher[1].controlled: Controlled publisher without a writer"},

		"a foreign writer":                       {writerOf("058"), foreign},
		"a foreign writer with an administrator": {writerOf("058", sub("A", "AM", schema.Canada, 50)), foreign},
		"a foreign writer with a sub-publisher":  {writerOf("058", sub("A", "SE", schema.US, 50)), ""},
		"a BMI writer":                           {writerOf("021"), ""},
		"another's foreign writer": {func(w *schema.Work) {
			w.Writers = append(w.Writers, schema.Writer{Party: &schema.Party{LastName: "Voss", Society: "058"}, Role: "C"})
		}, ""},

		"all that is owned, in each territory": {collecting(25, sub("A", "SE", schema.US, 25), sub("B", "SE", schema.Canada, 25)), ""},
		"more than is owned":                   {collecting(25, sub("A", "SE", schema.US, 26)), aboveOwn},
		"more than is owned, with the world":   {collecting(25, sub("A", "AM", schema.World, 10), sub("B", "SE", schema.US, 20)), aboveOwn},
		"50 with the world":                    {collecting(50, sub("A", "AM", schema.World, 10), sub("B", "SE", schema.US, 40)), ""},
		"above 50 with the world":              {collecting(50, sub("A", "AM", schema.World, 11), sub("B", "SE", schema.US, 40)), overlap},

		"an arranger": {func(w *schema.Work) { w.Writers[0].Role = "AR" }, arranger},
		"an adapter":  {func(w *schema.Work) { w.Writers[0].Role = "AD" }, arranger},
		"an arranger of a traditional": {func(w *schema.Work) {
			w.Writers[0].Role = "AR"
			w.PublicDomain = &schema.PublicDomain{OriginalTitle: "Air"}
		}, ""},
	} {
		assert.Equal(t, c.want, findings(t, c.change), name)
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
			w.Publishers = slices.Repeat([]schema.Publisher{{Party: w.Publishers[0].Party, Controlled: true}}, n)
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
