package iswc

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/internal/test/transporttest"
	"cantus/schema"
)

func TestRules(t *testing.T) {
	p, _ := connect(t, nil)
	derived := func(kind string) func(*schema.Work) {
		return func(w *schema.Work) { w.DerivedFrom = &schema.Derivation{Type: kind} }
	}
	for _, c := range []struct {
		edit         func(*schema.Work)
		want, detail string
	}{
		{func(w *schema.Work) { w.Code = strings.Repeat("é", 20) }, "", ""},
		{func(w *schema.Work) { w.DerivedFrom.Sources = nil }, "", ""},
		{func(w *schema.Work) { w.Code = strings.Repeat("W", 21) }, "code: Work code too long for the ISWC Database", "limit is 20"},
		{func(w *schema.Work) { w.Writers[1].Party = &schema.Party{LastName: "Oake"} }, "writer[1].party: Creator without an IPI number", "an ipi"},
		{func(w *schema.Work) { w.Writers[0].Party = &schema.Party{Unknown: true} }, "writer[0].party: Creator without an IPI number", "error 102"},
		{func(w *schema.Work) { w.AlternateTitles[2].Type = "OT" }, "alternate_title[2].type: Second original title", "error 110"},
		{derived("Composite"), "derived_from: Derived work without a source", "error 121"},
		{derived("Excerpt"), "derived_from: Derived work without a source", "error 147"},
		{derived("ModifiedVersion"), "warning derived_from: Modified version without a source", "error 118"},
		{func(w *schema.Work) { w.Disambiguation.From = nil }, "disambiguation.from: Disambiguation from nothing", "error 124"},
	} {
		w := fullWork()
		c.edit(w)
		problems := p.Check(w)
		assert.Equal(t, c.want, strings.Join(transporttest.Findings(problems), "; "))
		for _, problem := range problems {
			assert.Contains(t, problem.Detail, c.detail)
		}
	}
}

func TestAViewIgnoresWhatIsNotSent(t *testing.T) {
	p, _ := connect(t, nil)
	w := fullWork()
	w.Duration, w.Origin, w.SOCANTitle, w.Writers[0].Share, w.Publishers[0].Controlled = 1, nil, "", 1, true
	w.Publishers, w.Publishers[0].SubPublishers = w.Publishers[:1], w.Publishers[0].SubPublishers[:1]
	assert.Equal(t, p.View(fullWork()), p.View(w))
}

// Both run for every work in every plan.
func TestCheckAndViewStayCheap(t *testing.T) {
	p, _ := connect(t, nil)
	w := plainWork("W1")
	w.Publishers = []schema.Publisher{{Party: north}}
	assert.Zero(t, testing.AllocsPerRun(10, func() { p.Check(w) }))
	assert.LessOrEqual(t, testing.AllocsPerRun(10, func() { p.View(w) }), 3.0)
}
