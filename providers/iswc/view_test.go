package iswc

import (
	"testing"

	"cantus/internal/test/fieldtest"
)

func TestViewTakesOnlyTheDatabasesFields(t *testing.T) {
	fieldtest.CheckView(t, new(Provider).View,
		"Code", "Title", "ISWC", "ISRCs", "Category", "BVLTR", "Instrumentation",
		"AlternateTitles.Title", "AlternateTitles.Type", "Performers.First", "Performers.Last",
		"Writers.Party.KnownAs", "Writers.Party.IPI", "Writers.Party.Group", "Writers.Role",
		"Publishers.Party.KnownAs", "Publishers.Party.IPI", "Publishers.Party.Group", "Publishers.Role",
		"DerivedFrom.Type", "DerivedFrom.Sources.Label", "DerivedFrom.Sources.Code", "DerivedFrom.Sources.ISWC", "DerivedFrom.Titles",
		"Disambiguation.Reason", "Disambiguation.From.Label", "Disambiguation.From.Code", "Disambiguation.From.ISWC",
	)
}
