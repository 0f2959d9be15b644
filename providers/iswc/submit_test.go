package iswc

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/planner"
	"cantus/schema"
)

const (
	plainJSON = `{"agency": "021", "sourcedb": 21, "workcode": "W2", "category": "DOM", "originalTitle": "Thaw",
		"interestedParties": [{"nameNumber": 199, "role": "CA"}]}`
	fullJSON = `{"agency": "021", "sourcedb": 21, "workcode": "W1", "category": "INT", "originalTitle": "Große Débâcle",
		"preferredIswc": "T9000000011", "bvltr": "Theme",
		"otherTitles": [{"title": "Ice Out", "type": "TT"}, {"title": "Coda", "type": "PT"}, {"title": "Melt", "type": "AT"}],
		"interestedParties": [{"nameNumber": 199, "role": "CA"}, {"nameNumber": 297, "role": "AR"},
			{"nameNumber": 395, "role": "E"}, {"nameNumber": 493, "role": "AM"}],
		"performers": [{"lastName": "The Lanterns"}, {"firstName": "Ida", "lastName": "Voss"}],
		"instrumentation": [{"code": "PNO"}, {"code": "VLN"}], "additionalIdentifiers": {"isrcs": ["CAAAA3000001", "CAAAA3000002"]},
		"derivedWorkType": "Composite", "derivedFromIswcs": [{"iswc": "T9000000022"}, {"title": "Old Air"}],
		"disambiguation": true, "disambiguationReason": "DIT", "disambiguateFrom": [{"iswc": "T9000000033"}]}`
)

func verified(code string, iswc schema.ISWC, more ...string) string {
	return `{"verifiedSubmission": ` + held("021", code, append(more, `"iswc": "`+string(iswc)+`"`)...) + `}`
}

func TestSubmitABatch(t *testing.T) {
	for action, method := range map[planner.Action]string{planner.Create: "POST", planner.Update: "PUT"} {
		p, w := connect(t, reply(207, `[
			{"submissionId": 2, "rejection": null, "submission": {"linkedIswcs": [], "verifiedSubmission": `+held("021", "W2", `"iswc": "T9000000022"`)+`,
				"potentialMatches": [{"iswc": "T9000000033", "originalTitle": "THAWS"}]}},
			{"submissionId": "1", "submission": `+verified("W1", first, `"linkedTo": "T9000000033"`)+`}]`))
		results, err := p.Submit(t.Context(), action, []*schema.Work{p.View(fullWork()), p.View(plainWork("W2"))})
		require.NoError(t, err)
		sent(t, w, method, "/submission/batch", `[{"submissionId": 1, "submission": `+fullJSON+`}, {"submissionId": 2, "submission": `+plainJSON+`}]`)
		assert.True(t, results[0].Accepted && results[1].Accepted)
		assert.Equal(t, []schema.ISWC{first, third, second}, []schema.ISWC{results[0].Remote.Work.ISWC, results[0].Remote.Parent, results[1].Remote.Work.ISWC})
		assert.Equal(t, []planner.Match{{ISWC: third, Title: "THAWS"}}, results[1].Matches)
	}
}

func TestSubmitOne(t *testing.T) {
	p, w := connect(t, reply(201, verified("W2", second)), "batch_size=1")
	results, err := p.Submit(t.Context(), planner.Create, []*schema.Work{p.View(plainWork("W2"))})
	require.NoError(t, err)
	sent(t, w, "POST", "/submission", plainJSON)
	assert.Equal(t, second, results[0].Remote.Work.ISWC)

	p, w = connect(t, reply(200, "\ufeff"+verified("W1", first)), "batch_size=1")
	results, err = p.Submit(t.Context(), planner.Update, []*schema.Work{p.View(fullWork())})
	require.NoError(t, err)
	sent(t, w, "PUT", "/submission?preferredIswc=T9000000011", fullJSON)
	assert.True(t, results[0].Accepted)
}

func TestARejectionIsReadWhereverItStands(t *testing.T) {
	const rejection = `{"code": "137", "message": "No such party"}`
	inside := verified("W2", second, `"rejection": `+rejection)
	for _, c := range []struct {
		size   string
		status int
		body   string
	}{
		{"9", 207, `[{"submissionId": 1, "rejection": ` + rejection + `}]`},
		{"9", 207, `[{"submissionId": 1, "submission": ` + verified("W2", second) + `, "rejection": {"code": 137, "message": "No such party"}}]`},
		{"9", 207, `[{"submissionId": 1, "submission": ` + inside + `}]`},
		{"1", 201, inside},
		{"1", 201, `{"rejection": ` + rejection + `}`},
		{"1", 400, rejection},
		{"1", 422, rejection},
	} {
		p, _ := connect(t, reply(c.status, c.body), "batch_size="+c.size)
		results, err := p.Submit(t.Context(), planner.Create, []*schema.Work{plainWork("W2")})
		require.NoError(t, err, c.body)
		assert.False(t, results[0].Accepted, c.body)
		require.EqualError(t, results[0].Rejection, "error 137: No such party", c.body)
		assert.Equal(t, "writer", results[0].Rejection.Path)
	}
}

func TestAnItemWithoutAClearAnswerIsUnknown(t *testing.T) {
	good := `{"submissionId": 1, "submission": ` + verified("W2", second) + `}`
	for name, items := range map[string]string{
		"left out":        ``,
		"null":            `null`,
		"bare":            `{"submissionId": 1}`,
		"without an ID":   `{"submission": ` + verified("W2", second) + `}`,
		"ID out of range": `{"submissionId": 0, "rejection": {"code": "100"}}, {"submissionId": 2, "rejection": {"code": "100"}}`,
		"answered twice":  good + `,` + good,
		"another work":    `{"submissionId": 1, "submission": ` + verified("W3", second) + `}`,
		"no ISWC":         `{"submissionId": 1, "submission": ` + verified("W2", "") + `}`,
		"mistyped ISWC":   `{"submissionId": 1, "submission": ` + verified("W2", "T9000000020") + `}`,
		"deleted":         `{"submissionId": 1, "submission": ` + verified("W2", second, `"deleted": true`) + `}`,
	} {
		p, _ := connect(t, reply(207, "["+items+"]"))
		results, err := p.Submit(t.Context(), planner.Create, []*schema.Work{plainWork("W2")})
		require.NoError(t, err, name)
		assert.Equal(t, []planner.Result{{}}, results, name)
	}
}

func TestDeleteMergeAndDemerge(t *testing.T) {
	p, w := connect(t, reply(204, ""), "source_db=300")
	require.NoError(t, p.Delete(t.Context(), "W&1", first, "clerical error"))
	sent(t, w, "DELETE", "/submission?agency=021&preferredIswc=T9000000011&reasonCode=clerical+error&sourceDb=300&workcode=W%261", "")

	w.Requests = nil
	require.NoError(t, p.Merge(t.Context(), first, []schema.ISWC{second, third}))
	sent(t, w, "POST", "/iswc/merge?agency=021&preferredIswc=T9000000011", `{"iswcs": ["T9000000022", "T9000000033"]}`)

	w.Requests = nil
	require.NoError(t, p.Demerge(t.Context(), first, "W2"))
	sent(t, w, "DELETE", "/iswc/merge?agency=021&preferredIswc=T9000000011&workcode=W2", "")
}

func TestADeclinedChangeIsARejection(t *testing.T) {
	for _, c := range []struct {
		status     int
		body, code string
		transient  bool
	}{
		{400, `{"code": "150", "message": "Not eligible"}`, "150", false},
		{404, `{"code": 132, "message": "No such ISWC"}`, "132", false},
		{409, `{"code": "155", "message": "Changed"}`, "155", true},
		{200, `{"code": "105", "message": "Again"}`, "105", true},
		{400, `{"code": "999", "message": "New"}`, "999", false},
		{404, ``, "", false},
	} {
		p, _ := connect(t, reply(c.status, c.body))
		var rejection *planner.Rejection
		require.ErrorAs(t, p.Merge(t.Context(), first, []schema.ISWC{second}), &rejection)
		assert.Equal(t, c.code, rejection.Code)
		assert.Equal(t, c.transient, rejection.Transient)
		assert.NotEmpty(t, rejection.Advice)
	}
}
