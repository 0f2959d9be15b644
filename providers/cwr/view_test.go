package cwr

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/internal/test/fieldtest"
	"cantus/planner"
	"cantus/schema"
)

func TestViewTakesOnlyWhatIsWritten(t *testing.T) {
	const (
		party  = "KnownAs IPI Code Society MechanicalSociety SyncSociety Unknown "
		blocks = "Collects.Territories Collects.Except Collects.Share Collects.Mechanical Collects.Sync CollectsNothing "
	)
	var takes []fieldtest.Field
	for prefix, names := range map[string]string{
		"":                 "Code Title ISWC Duration Instrumentation BVLTR",
		"Classification.":  "Language DistributionCategory WorkType TextMusic MusicArrangement LyricAdaptation CompositeType ComponentCount ExcerptType GrandRights",
		"AlternateTitles.": "Title Type",
		"Performers.":      "First Last",
		"Recordings.":      "ISRC Title Artist Album RecordLabel CatalogNumber EAN ReleaseDate Duration",
		"WorkNumbers.":     "Society Number",
		"Origin.":          "Purpose ProductionTitle Library CDIdentifier Cut",
		"PublicDomain.":    "OriginalTitle Writers.First Writers.Last",
		"DerivedFrom.":     "Type Titles",

		"Writers.":                   "Role Share Publishers.KnownAs Publishers.IPI Publishers.Code Rights.Controlled",
		"Writers.Party.":             party + "FirstName LastName",
		"Writers.Rights.Terms.":      blocks + "Mechanical Sync",
		"Writers.Rights.Agreements.": "Number Publisher.KnownAs Publisher.IPI Publisher.Code",

		"Publishers.":              "Share Controlled",
		"Publishers.Party.":        party + "Name",
		"Publishers.Rights.":       "Agreement.Number Agreement.Type IncomeParticipant AcquiredFrom.KnownAs AcquiredFrom.Name",
		"Publishers.Rights.Terms.": blocks + "Mechanical Sync",

		"Publishers.SubPublishers.":              "Role Rights.Agreement.Number Rights.Agreement.Type",
		"Publishers.SubPublishers.Party.":        party + "Name",
		"Publishers.SubPublishers.Rights.Terms.": blocks,
	} {
		for name := range strings.FieldsSeq(names) {
			takes = append(takes, fieldtest.Field(prefix+name))
		}
	}
	fieldtest.CheckView(t, configured(t, version22...).View, takes...)
}

func TestViewOf21LacksWhatIsNewIn22(t *testing.T) {
	plain := sound(t, `recording { album = "North" } writer { party = party.cy; role = "C"; share = 50 }`+north, "")
	full := sound(t, `recording { album = "North"; title = "Live"; artist = "Cy" } work_number { society = "PRS"; number = "1" }
		writer { party = party.cy; role = "C"; share = 50; collects { territories = ["World"]; share = 50 } }`+north, "")
	assert.Equal(t, plain.View(plain.work), full.View(full.work))
}

func TestViewIsTheSameForTwoSpellings(t *testing.T) {
	const subPublisher = `sub_publisher { party = party.south; collects { territories = ["BE", "Netherlands", "442"]; share = 50 } }`
	long := sound(t, `isrcs = ["CAAAA2600001"]; notes = "Ask Ada."; tags = ["new"]; socan_title = "Other";`+ada+
		openNorth+`collects { territories = ["World"]; except = ["Benelux"]; share = 50 }`+subPublisher+"}", "")
	short := sound(t, `recording { isrc = "CAAAA2600001" }`+ada+openNorth+`deal = deal.benelux }`,
		`deal "benelux" { sub_publisher { party = party.south; territories = ["Benelux"] } }`)
	assert.Equal(t, long.View(long.work), short.View(short.work))
}

func TestPartyIDs(t *testing.T) {
	assert.Equal(t, "P1", partyID(&schema.Party{Code: "P1", IPI: "00000000493"}))
	assert.Equal(t, "IPI000004", partyID(&schema.Party{IPI: "00000000493"}))
	assert.Equal(t, "IPIGJDGXR", partyID(&schema.Party{IPI: "99999999999"}))
	assert.Empty(t, partyID(&schema.Party{Label: "ada", LastName: "Roy"}))
}

func TestACodeMayNotPassToAnotherParty(t *testing.T) {
	const body = `writer { party = party.di; role = "CA"; share = 50; publishers = [party.north] }` + north
	sent := sound(t, body, `party "di" { last_name = "Di"; ipi = "787"; code = "W9"; society = "PRS" }`)
	for details, want := range map[string]string{
		`last_name = "Dee"; ipi = "787"`: "",
		`last_name = "Di"; ipi = "885"`:  "",
		`last_name = "Eve"`:              "warning",
		`last_name = "Eve"; ipi = "885"`: "error",
	} {
		f := sound(t, body, `party "di" { code = "w9"; society = "PRS";`+details+"}")
		_, problems := f.Review([]planner.Outgoing{{Declared: f.work, Sent: sent.View(sent.work)}})
		var got string
		for _, problem := range problems {
			assert.Equal(t, "Party code passes to another party", problem.Summary)
			got += either(problem.Warning, "warning", "error")
		}
		assert.Equal(t, want, got, details)
	}
}

func TestABlankSocietyIsSaidOnce(t *testing.T) {
	f := sound(t, ada+openNorth+`sub_publisher { party = party.south; territory = "US"; share = 50; mechanical = 100 } }`, `defaults { publishers_hold = ["mechanical"] }`)
	_, problems := f.Review([]planner.Outgoing{{Declared: f.work}, {Declared: f.work}})
	assert.Equal(t, []schema.Problem{{
		Warning: true, Summary: "Society left blank",
		Detail: "PRS is sent no mechanical society for these controlled parties, which collect that right and declare none: South Star.",
	}}, problems)
}

// A plan goes by schema.Diff, so whatever changes the file must show there.
func TestEveryChangeToTheFileIsADifference(t *testing.T) {
	const (
		others = `party "old" { name = "Old"; code = "P9"; ipi = "787"; society = "PRS" }`
		body   = openAda + `agreement { publisher = party.north; number = "A1" } }` + openNorth + `acquired_from = party.old
			sub_publisher { party = party.south; role = "SE"; territory = "US"; share = 50; agreement_type = "PG" } }
			writer { party = party.cy; role = "C"; share = 0 }`
	)
	const types = "SPU SPT SWR SWT PWR OWR"
	before := sound(t, body, others)
	for from, to := range map[string]string{
		`"Old"`: `"Older"`, `"P9"`: `"P8"`, `"787"`: `"885"`, `society = "PRS"`: `sync_society = "PRS"`,
		`"A1"`: `"A2"`, `"SE"`: `"AM"`, `"US"`: `"Canada"`, `"PG"`: `"PS"`,
		"party.cy": "party.nobody", "party.south": "party.west", "acquired_from = party.old": "",
		"acquired_from": "collects_nothing = true; acquired_from", "agreement {": "collects_nothing = true; agreement {",
	} {
		after := sound(t, strings.Replace(body, from, to, 1), strings.Replace(others, from, to, 1))
		assert.NotEqual(t, before.records(t, types), after.records(t, types), from)
		assert.NotEmpty(t, schema.Diff(before.View(before.work), after.View(after.work)), from)
	}
}
