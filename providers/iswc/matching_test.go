package iswc

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/schema"
)

func TestStandardise(t *testing.T) {
	for title, want := range map[string]string{
		" Hey,  you! ":         "HEY YOU",   // MD/06
		"Dégel-éclair":         "DGELCLAIR", // MD/06
		"Route66a":             "ROUTE SIXTY SIX A",
		"0 13 40 101":          "ZERO THIRTEEN FORTY ONE HUNDRED ONE",
		"2,001,015":            "TWO MILLION ONE THOUSAND FIFTEEN",
		"99999999999999999999": "99999999999999999999",
		"Drifting, driftin'":   "DRIFTIN DRIFTIN", // MD/10
		"Ada's lanterns":       "ADA LANTERN",     // MD/11
		"Realize, analyze":     "REALISE ANALYSE", // MD/13
		"Part 2, pt. two":      "PT TWO PT TWO",
		"Party":                "PARTY",
		"Оттепель":             "ОТТЕПЕЛЬ",
	} {
		assert.Equal(t, want, standardise(title), title)
	}
}

func TestMatchKey(t *testing.T) {
	p, _ := connect(t, nil)
	work := func(title string, writers ...schema.Writer) *schema.Work {
		return &schema.Work{Title: title, Writers: writers}
	}
	composer, arranger := schema.Writer{Party: ada, Role: "CA"}, schema.Writer{Party: ben, Role: "AR"}
	key := p.MatchKey(work("2 Thaws", composer, arranger))

	same := work("Two thaw!", schema.Writer{Party: ben, Role: "SR"}, schema.Writer{Party: ada, Role: "A"}, schema.Writer{Party: ada, Role: "C"})
	same.Publishers = []schema.Publisher{{Party: north}}
	assert.Equal(t, key, p.MatchKey(same))

	same.DerivedFrom = &schema.Derivation{Type: "Excerpt"}
	for _, other := range []*schema.Work{same, work("3 Thaws", composer, arranger), work("2 Thaws", composer), work("2 Thaws", composer, schema.Writer{Party: ben, Role: "C"})} {
		assert.NotEqual(t, key, p.MatchKey(other))
	}
}
