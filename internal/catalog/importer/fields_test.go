package importer

import (
	"testing"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/test/fieldtest"
	"cantus/schema"
)

// imported returns what an import makes of a work that a file holds, short of
// checking it. If declared is nil, the work is new.
func imported(declared, read *schema.Work, carries source.Carries) *schema.Work {
	catalog := new(schema.Catalog)
	if declared != nil {
		catalog.Works = []*schema.Work{declared}
		catalog.Parties = declared.Parties()
	}
	input := &inputWork{Draft: &source.Draft{Work: read, Carries: &carries}}
	w := newPartyMatcher(catalog, []*inputWork{input}).resolve(input)
	if declared == nil {
		return w
	}
	return new(importer).merge(input, declared, w)
}

func TestNewWorkHasEveryFieldOfTheFile(t *testing.T) {
	exemptions := fieldtest.Exemptions{
		"*.Party.Label":   "The import chooses labels.",
		"*.Party.Place.*": "The import chooses where blocks go.",
		"*.Party.KnownAs": "Only a view has it.",
		"*.Party.Group":   "No file or registry says that a name is a group's.",
	}
	const advice = "Carry it over in internal/catalog/importer: in resolve for a writer or publisher, and in addMissingDetails for a party."
	fieldtest.Check(t, advice, exemptions, func(field fieldtest.Field) error {
		return field.Kept(imported(nil, field.Set(), source.Carries{}))
	})
}

func TestMergeTakesEveryFieldOfTheFile(t *testing.T) {
	exemptions := fieldtest.Exemptions{
		"*Label":            "A declared block keeps its label.",
		"*Place.*":          "A declared block stays where it is.",
		"Code":              "The code says which work to merge into.",
		"Category":          "A registry gives every work one, which must not replace the user's choice.",
		"RegisterWith":      "Where a declared work goes is the user's choice.",
		"PlaceholderShares": "Placeholders never replace real shares.",
		"HoldUntilValid":    "It comes from the providers' rules, not from a file.",
		"AlreadyRegistered": "It comes from --already-registered, not from a file.",
		"DerivedFrom.*":     "A declared block stays whole, because it may refer to the catalogue's works, which no file can.",
		"*.SubPublishers.Rights.Terms.CollectsNothing": "It only confirms that the territory is left out on purpose.",
		"Disambiguation.*": "A declared block stays whole, because it may refer to the catalogue's works, which no file can.",
		"*.Party.*Name":    "A declared party keeps its name.",
		"*.Party.KnownAs":  "Only a view has it.",
		"*.Party.Group":    "No file or registry says that a name is a group's.",
	}
	everything := source.Carries{
		ISRCs: 1, Recordings: 1, WorkNumbers: 1, Tags: 1, AlternateTitles: 1, Performers: 1,
		Shares: true, Roles: true, Publishers: true, Control: true, Links: true, Rights: true,
		SubPublishers: func(string) bool { return true },
	}
	const advice = "Take it from the file in internal/catalog/importer/merge.go or, for a party, in addMissingDetails."
	fieldtest.Check(t, advice, exemptions, func(field fieldtest.Field) error {
		return field.Kept(imported(field.Unset(), field.Set(), everything))
	})
}

// The file in this test has shares, so its writers and publishers replace the
// declared ones. It has a column for nothing else about them.
func TestMergeKeepsEveryFieldThatTheFileLacks(t *testing.T) {
	exemptions := fieldtest.Exemptions{
		"Writers.Share":          "The file has shares, so an empty one is zero.",
		"PlaceholderShares":      "The file has real shares, which end the placeholders.",
		"Writers.Party.Name":     "Only a publisher has it.",
		"PublicDomain.Writers.*": "The file has room for the whole list, so it replaces the declared one.",
		"Publishers.Share":       "The file has shares, so an empty one is zero.",
		"Publishers.Role":        "Only a view has it.",
	}
	const advice = "Keep the declared value in internal/catalog/importer/merge.go or merge_shares.go, or importing a file without it erases it."
	fieldtest.Check(t, advice, exemptions, func(field fieldtest.Field) error {
		read := field.Unset()
		read.Publishers[0].SubPublishers = nil
		read.Publishers[0].Rights = nil
		read.Writers[0].Rights = nil
		return field.Kept(imported(field.Set(), read, source.Carries{Shares: true, Publishers: true}))
	})
}
