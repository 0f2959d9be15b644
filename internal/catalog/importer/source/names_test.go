package source

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

func TestSplitName(t *testing.T) {
	for _, c := range []struct {
		text        string
		order       nameOrder
		first, last string
		guessed     bool
	}{
		{"Roy", givenNameFirst, "", "Roy", false},
		{"Ada May Roy", givenNameFirst, "Ada May", "Roy", true},
		{"van Dam, Ada May", givenNameFirst, "Ada May", "van Dam", false},
		{"Ada van der Berg", givenNameFirst, "Ada", "van der Berg", false},
		{"Ada Roy y Vega", givenNameFirst, "Ada", "Roy y Vega", false},
		{"Ben Li Jr.", givenNameFirst, "Ben", "Li Jr.", false},
		{"Ben Li, Jr.", givenNameFirst, "Ben", "Li Jr.", false},
		{"Li, Ben, Jr.", givenNameFirst, "Ben", "Li Jr.", false},
		{"Mrs. Ada Roy", givenNameFirst, "Ada", "Roy", false},
		{"LI BEN MR", givenNameFirst, "LI", "BEN", false},
		{"Mr Bongo", givenNameFirst, "Mr", "Bongo", false},
		{"Ken Ii", givenNameFirst, "Ken", "Ii", false},
		{"ROY VEGA, ADA LUZ", surnameThenComma, "ADA LUZ", "ROY VEGA", false},
		{"LI, NA", surnameThenComma, "NA", "LI", false},
		{"BEN LI, null", surnameThenComma, "BEN", "LI", true},
		{"ROY ADA", surnameFirst, "ADA", "ROY", false},
		{"LI BEN MR", surnameFirst, "BEN", "LI", false},
		{"LI MR", surnameFirst, "", "LI", false},
		{"LI BEN JR", surnameFirst, "BEN", "LI JR", false},
		{"LI JR BEN", surnameFirst, "BEN", "LI JR", false},
		{"DE LA CRUZ ADA", surnameFirst, "ADA", "DE LA CRUZ", false},
		{"LE ADA", surnameFirst, "ADA", "LE", false},
		{"ROY ADA MAY", surnameFirst, "ADA MAY", "ROY", true},
	} {
		got, err := splitName(c.text, c.order)
		require.NoError(t, err, c.text)
		assert.Equal(t, dividedName{schema.Name{First: c.first, Last: c.last}, c.guessed}, got, c.text)
	}
	for _, text := range []string{"Ada Roy, Ben Li", "Roy, Li, Marsh", "ADA ROY AND BEN LI", "Roy/Li"} {
		_, err := splitName(text, givenNameFirst)
		assert.ErrorContains(t, err, "may be several people", text)
	}
}

func TestPlaceholdersMeanUnknown(t *testing.T) {
	const header = "Code,Title,ISWC,ISRC,Alt title,Artist,Writer,Writer IPI,Writer society,Writer code,Writer share\n"
	for _, text := range []string{"x", "XXX", "UNKNOWN", "null", "NA", "n/a", "-", "?", "Inconnu", "TBD"} {
		cell := "," + text
		f, err := read(header+"A,T"+cell+cell+",N/A,Unknown"+cell+cell+cell+cell+",100", Options{})
		require.NoError(t, err)
		want := &schema.Work{Code: "A", Title: "T", Writers: []schema.Writer{{Party: &schema.Party{Unknown: true}, Role: "CA", Share: 100 * schema.Percent}}}
		assert.Equal(t, want, f.Drafts[0].Work, text)
	}
}

func TestWordsThatOnlyLookLikePlaceholders(t *testing.T) {
	got := briefs(t, "Code,Title,Writer,Share,Controlled\nA,Unknown,Na,100,x\nB,X,\"NA, ADA\",100,\nC,null,Unknown Hinson,100,\n"+
		"N/A,One,Ben Null,100,\nN/A,Two,\"UNKNOWN, WRITER\",100,", own())
	assert.Equal(t, []string{
		"A Unknown; Na CA 50 >North; North 50 ours", "B X; ADA NA CA 100", "C null; Unknown Hinson CA 100",
		" One; Ben Null CA 100", " Two; (unknown) CA 100",
	}, got)
}
