package ebr

import (
	"testing"

	"cantus/internal/test/fieldtest"
)

func TestViewTakesOnlyTheWorkbooksFields(t *testing.T) {
	takes := []fieldtest.Field{
		"Code", "Title", "ISWC", "ISRCs", "Duration", "AlternateTitles.Title", "Performers.First", "Performers.Last",
		"Writers.Role", "Writers.Share", "Writers.Publishers.KnownAs", "Writers.Publishers.IPI", "Writers.Publishers.Code",
		"Publishers.Share", "Publishers.Controlled",
		"Publishers.SubPublishers.Role", "Publishers.SubPublishers.Territory", "Publishers.SubPublishers.Share",
		"Origin.Purpose", "Origin.ProductionTitle", "Origin.Library", "Origin.CDIdentifier", "Origin.Cut",
		"PublicDomain.OriginalTitle", "PublicDomain.Writers.First", "PublicDomain.Writers.Last",
	}
	for _, party := range []fieldtest.Field{"Writers.Party.", "Publishers.Party.", "Publishers.SubPublishers.Party."} {
		for _, detail := range []fieldtest.Field{"KnownAs", "Name", "FirstName", "LastName", "IPI", "Society", "Code", "Unknown"} {
			takes = append(takes, party+detail)
		}
	}
	fieldtest.CheckView(t, View, takes...)
}
