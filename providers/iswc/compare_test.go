package iswc

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

// rewritten is fullWork as the service gives it back: in capitals, in another
// order, with roles rolled up and without its part title.
func rewritten(t *testing.T) *schema.Work {
	var s submission
	require.NoError(t, json.Unmarshal([]byte(`{"category": "int", "originalTitle": "GROSSE  DE\u0301BA\u0302CLE", "bvltr": "T",
		"otherTitles": [{"title": "MELT", "type": "at"}, {"title": "GROSSE DÉBÂCLE", "type": "OT"}, {"title": "ICE OUT", "type": "TT"}],
		"interestedParties": [{"nameNumber": 493, "role": "E", "name": "SOUTH STAR INC"}, {"nameNumber": "00000000395", "role": "E"},
			{"nameNumber": 591, "role": "X"}, {"nameNumber": 297, "role": "MA"}, {"nameNumber": 199, "role": "C", "name": "ROY A", "affiliation": 52}],
		"performers": [{"firstName": "IDA", "lastName": "VOSS"}, {"firstName": null, "lastName": "THE LANTERNS"}],
		"instrumentation": [{"code": "vln"}, {"code": "PNO"}], "additionalIdentifiers": {"isrcs": ["CA-AAA-30-00002", "CAAAA3000001"]},
		"derivedWorkType": "Composite", "derivedFromIswcs": [{"title": "OLD AIR"}, {"iswc": "T9000000022", "title": "ITS TITLE"}],
		"disambiguation": true, "disambiguationReason": "DIT", "disambiguateFrom": [{"iswc": "T-900.000.003-3"}]}`), &s))
	return s.work("W1", second)
}

func TestRewritingIsNotDrift(t *testing.T) {
	p, _ := connect(t, nil)
	ours, theirs := p.View(fullWork()), rewritten(t)
	assert.Empty(t, p.Compare(ours, theirs))
	assert.Equal(t, p.Digest(ours), p.Digest(theirs))
	assert.Equal(t, p.View(fullWork()), ours, "comparing changes neither work")
	assert.Equal(t, rewritten(t), theirs)
}

func TestEveryRoleIsTheSameAsTheOneItRollsUpTo(t *testing.T) {
	p, _ := connect(t, nil)
	for role, stored := range map[string]string{"CA": "C", "C": "C", "A": "C", "AR": "MA", "SR": "MA", "AD": "TA", "SA": "TA", "TR": "TA"} {
		ours := plainWork("W1")
		ours.Writers[0].Role = role
		for _, theirs := range []string{"C", "MA", "TA"} {
			s := submission{OriginalTitle: "THAW", InterestedParties: []interestedParty{{NameNumber: 199, Role: theirs}}}
			assert.Equal(t, theirs == stored, len(p.Compare(p.View(ours), s.work("W1", first))) == 0, "%s and %s", role, theirs)
		}
	}
}

func TestEveryRealEditIsDrift(t *testing.T) {
	p, _ := connect(t, nil)
	ours := p.View(fullWork())
	for name, edit := range map[string]func(*schema.Work){
		"title":            func(w *schema.Work) { w.Title = "GROSSE DÉBÂCLES" },
		"accent":           func(w *schema.Work) { w.Title = "GROSSE DEBACLE" },
		"category":         func(w *schema.Work) { w.Category = "DOM" },
		"bvltr":            func(w *schema.Work) { w.BVLTR = "" },
		"ISRC":             func(w *schema.Work) { w.ISRCs = w.ISRCs[1:] },
		"instrument":       func(w *schema.Work) { w.Instrumentation[0] = "GTR" },
		"other title":      func(w *schema.Work) { w.AlternateTitles = w.AlternateTitles[1:] },
		"title type":       func(w *schema.Work) { w.AlternateTitles[0].Type = "FT" },
		"performer":        func(w *schema.Work) { w.Performers[0].First = "IVY" },
		"performer's name": func(w *schema.Work) { w.Performers[0] = schema.Name{Last: "IDA VOSS"} },
		"writer added":     func(w *schema.Work) { w.Writers = append(w.Writers, schema.Writer{Party: east, Role: "C"}) },
		"writer dropped":   func(w *schema.Work) { w.Writers = w.Writers[1:] },
		"writer replaced":  func(w *schema.Work) { w.Writers[0].Party = east },
		"role":             func(w *schema.Work) { w.Writers[0].Role = "C" },
		"second role":      func(w *schema.Work) { w.Writers = append(w.Writers, schema.Writer{Party: ada, Role: "AD"}) },
		"publisher":        func(w *schema.Work) { w.Publishers = w.Publishers[1:] },
		"derivation":       func(w *schema.Work) { w.DerivedFrom = nil },
		"derivation type":  func(w *schema.Work) { w.DerivedFrom.Type = "Excerpt" },
		"source":           func(w *schema.Work) { w.DerivedFrom.Sources[0].ISWC = first },
		"source title":     func(w *schema.Work) { w.DerivedFrom.Titles = nil },
		"reason":           func(w *schema.Work) { w.Disambiguation.Reason = "DIA" },
		"kept apart from":  func(w *schema.Work) { w.Disambiguation.From[0].ISWC = first },
		"references swapped": func(w *schema.Work) {
			w.DerivedFrom.Sources, w.Disambiguation.From = w.Disambiguation.From, w.DerivedFrom.Sources
		},
	} {
		theirs := rewritten(t)
		edit(theirs)
		assert.NotEmpty(t, p.Compare(ours, theirs), name)
		assert.NotEqual(t, p.Digest(ours), p.Digest(theirs), name)
	}
}

func TestAlignKeepsOurSpellingOfAllThatWasNotEdited(t *testing.T) {
	p, _ := connect(t, nil)
	ours, theirs := p.View(fullWork()), rewritten(t)
	theirs.Writers[0].Role = "AD"
	aligned := p.Align(ours, theirs)
	assert.Equal(t, "Große Débâcle", aligned.Title)
	assert.Equal(t, ours.DerivedFrom, aligned.DerivedFrom)
	assert.Equal(t, "CA", aligned.Writers[1].Role)
	assert.Equal(t, []schema.Difference{{Path: "writer Ben Oake, role", Before: "AR", After: "AD"}}, p.Compare(ours, theirs))
}

func TestAGroupsMembersAreNotDrift(t *testing.T) {
	p, _ := connect(t, nil)
	ours := plainWork("W1")
	ours.Writers[0].Party = &schema.Party{LastName: "The Lanterns", IPI: ada.IPI, Group: true}
	theirs := plainWork("W1")
	theirs.Writers = append(theirs.Writers, schema.Writer{Party: ben, Role: "C"})
	assert.Empty(t, p.Compare(p.View(ours), theirs))

	theirs.Writers = slices.Delete(theirs.Writers, 0, 1)
	assert.NotEmpty(t, p.Compare(p.View(ours), theirs), "the group itself is gone")
}

func TestSourcesThatAwaitTheirISWCsAreToldApart(t *testing.T) {
	p, _ := connect(t, nil)
	one, other := fullWork(), fullWork()
	one.DerivedFrom.Sources = []schema.Ref{{Code: "W8", ISWC: schema.PendingISWC}}
	other.DerivedFrom.Sources = []schema.Ref{{Code: "W9", ISWC: schema.PendingISWC}}
	assert.NotEqual(t, p.Digest(one), p.Digest(other))
}
