package iswc

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/transporttest"
	"cantus/planner"
	"cantus/schema"
)

func TestOurSubmissionHasOurSourceDatabaseToo(t *testing.T) {
	hubs := func(code string) string { return held("021", code, `"sourcedb": 300, "originalTitle": "THE HUB'S"`) }
	p, _ := connect(t, reply(207, results(
		under(first, "", hubs("W1"), held("021", "W1")),
		under(second, "", hubs("W2"), held("021", "W3", `"deleted": true, "lastModifiedDate": "2030-01-02T04:04:05+01:00"`)),
	)))
	remotes, traces, err := p.SearchWithTraces(t.Context(), []string{"W1", "W2", "W3"})
	require.NoError(t, err)
	require.Len(t, remotes, 1)
	assert.Equal(t, "THAW", remotes[0].Work.Title)
	assert.Equal(t, []planner.Trace{
		{Code: "W1", ISWC: first, Source: "source database 300"}, {Code: "W2", ISWC: second, Source: "source database 300"},
		{Code: "W3", ISWC: second, Modified: time.Date(2030, 1, 2, 3, 4, 5, 0, time.UTC)},
	}, traces)

	standings, err := p.Lookup(t.Context(), []schema.ISWC{second})
	require.NoError(t, err)
	assert.Equal(t, []planner.Standing{{ISWC: second}}, standings)
}

func TestOverallParentAndArchivedISWC(t *testing.T) {
	const overall = `"overallParentISWC": "T9000000033", `
	for body, want := range map[string][3]schema.ISWC{
		under(first, intoSecond+overall, held("021", "W1")):                          {second, third, ""},
		under(first, overall, held("021", "W1")):                                     {third, third, ""},
		under(third, overall, held("021", "W1", `"archivedIswc": "T9000000033"`)):    {},
		under(first, "", held("021", "W1", `"archivedIswc": "T9000000022"`)):         {"", "", second},
		under(second, fromFirst+overall, held("021", "W1", `"iswc": "T9000000011"`)): {second, third, ""},
	} {
		p, _ := connect(t, reply(207, results(body)))
		remotes, err := p.Search(t.Context(), []string{"W1"})
		require.NoError(t, err)
		assert.Equal(t, want, [3]schema.ISWC{remotes[0].Parent, remotes[0].Overall, remotes[0].Archived}, body)
	}
}

func TestASearchIsRetriedAfter105(t *testing.T) {
	found := under(first, "", held("021", "W1"))
	for size, answers := range map[string][]transporttest.Answer{
		"100": {reply(207, `[{"searchId": 1, "rejection": {"code": 105, "message": "Retry"}}]`), reply(207, results(found))},
		"1":   {reply(400, `{"code": "105", "message": "Retry"}`), reply(200, found)},
	} {
		p, w := connect(t, nil, "batch_size="+size)
		w.Answers = answers
		remotes, err := p.Search(t.Context(), []string{"W1"})
		require.NoError(t, err)
		assert.Len(t, remotes, 1)
		assert.Equal(t, []time.Duration{time.Second}, w.Waits)

		w.Answers = answers[:1]
		_, err = p.Search(t.Context(), []string{"W1"})
		assert.ErrorContains(t, err, "error 105", "it is never a miss")
	}
}

func TestAReplyThatIsNotEligible(t *testing.T) {
	submit := func(more string) planner.Result {
		p, _ := connect(t, reply(201, `{"verifiedSubmission": `+held("021", "W1", more)+`}`), "batch_size=1")
		answers, err := p.Submit(t.Context(), planner.Create, []*schema.Work{plainWork("W1")})
		require.NoError(t, err)
		return answers[0]
	}
	attached := submit(`"iswcEligible": false, "iswc": "T9000000011"`)
	assert.True(t, attached.Accepted && attached.Ineligible)
	assert.False(t, submit(`"iswc": "T9000000011"`).Ineligible)
	require.ErrorContains(t, submit(`"iswcEligible": false`).Rejection, "not eligible")
	assert.Zero(t, submit(`"iswc": "T9000000011", "sourcedb": 300`), "another source's submission is no answer")
}

func TestALocalISWCIsAddedInItsOwnField(t *testing.T) {
	work := plainWork("W1")
	work.ISWC = first
	for _, c := range []struct {
		local  string
		action planner.Action
		want   string
	}{
		{"T5, t-900.000", planner.Create, `"iswc"`}, {"T900000002", planner.Create, `"preferredIswc"`}, {"T9", planner.Update, `"preferredIswc"`},
	} {
		p, w := connect(t, reply(207, `[]`), "local_iswcs="+c.local)
		_, err := p.Submit(t.Context(), c.action, []*schema.Work{work})
		require.NoError(t, err)
		assert.Contains(t, w.Requests[0].Body, `"role":"CA"}],`+c.want+`:"T9000000011"}`)
	}

	p, w := connect(t, reply(207, `[]`), "local_iswcs=T9")
	_, err := p.Attach(t.Context(), []*schema.Work{work})
	require.NoError(t, err)
	assert.Contains(t, w.Requests[0].Body, `"preferredIswc":"T9000000011"}`, "a new code joins the ISWC that the database has")
}

func TestASearchByTitleOrByContributorAlone(t *testing.T) {
	for body, query := range map[string]Query{
		`{"titles": [{"title": "Thaw", "type": "OT"}]}`: {Titles: []string{"Thaw"}},
		`{"interestedParties": [{"nameNumber": 199}]}`:  {Contributors: []schema.IPI{ada.IPI}},
	} {
		p, w := connect(t, reply(200, "[]"))
		_, err := p.Find(t.Context(), query)
		require.NoError(t, err)
		sent(t, w, "POST", "/iswc/searchByTitleAndContributor", body)
	}
}

func TestALastNameIsTakenOutOnceAndWhole(t *testing.T) {
	for _, c := range []struct{ name, last, first string }{
		{"LEE ASHLEE", "LEE", "ASHLEE"}, {"LEEANN LEE", "LEE", "LEEANN"}, {"LEE LEE", "LEE", "LEE"}, {"LEE", "LEE", ""},
		{"De La Rue, Ida May", "DE LA RUE", "Ida May"}, {"ASHLEE", "LEE", "ASHLEE"}, {"", "LEE", ""}, {"LEE ASHLEE", "", ""},
	} {
		var w schema.Work
		interestedParty{Role: "C", Name: c.name, LastName: c.last, Affiliation: "Multiple"}.addTo(&w)
		assert.Equal(t, c.first, w.Writers[0].Party.FirstName, c.name)
		assert.Empty(t, w.Writers[0].Party.Society)
	}
}
