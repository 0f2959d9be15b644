package iswc

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/transporttest"
	"cantus/planner"
	"cantus/schema"
)

// under returns an ISWCMetadata, whose top is not any one society's data.
func under(iswc schema.ISWC, links string, works ...string) string {
	return `{"iswc": "` + string(iswc) + `", "agency": "052", "originalTitle": "EVERYBODY'S THAW", "createdDate": "2030-01-02T03:04:05+00:00",
		"interestedParties": [{"nameNumber": 297, "role": "MA"}, {"nameNumber": 395, "role": "E", "name": "NORTH STAR"}], ` +
		links + `"works": [` + strings.Join(works, ",") + `]}`
}

func results(found ...string) string {
	return `[{"searchId": 0, "searchResults": [` + strings.Join(found, ",") + `]}]`
}

const (
	intoSecond = `"parentISWC": "T9000000022", `
	fromFirst  = `"linkedISWC": ["T9000000011"], `
)

func TestSearchKeepsOurLiveSubmissionsAlone(t *testing.T) {
	p, w := connect(t, reply(207, `[
		{"searchId": 3, "searchResults": [`+under(second, "", held("021", "W3", `"deleted": true`), held("052", "W3"))+`]},
		{"searchId": 2, "searchResults": []},
		{"searchId": 1, "searchResults": `+under(first, "", held("052", "w1", `"originalTitle": "THEIRS"`), held("021", "W9"), held("21", "W1  "))+`}]`))
	remotes, err := p.Search(t.Context(), []string{"w1", "W2", "W3"})
	require.NoError(t, err)
	sent(t, w, "POST", "/iswc/searchByAgencyWorkCode/batch",
		`[{"agency": "021", "workCode": "w1"}, {"agency": "021", "workCode": "W2"}, {"agency": "021", "workCode": "W3"}]`)
	assert.Equal(t, []planner.Remote{{Work: &schema.Work{
		Code: "w1", Title: "THAW", ISWC: first, Category: "DOM",
		Writers: []schema.Writer{{Party: &schema.Party{FirstName: "ADA", LastName: "ROY", IPI: ada.IPI, Society: "101"}, Role: "C"}},
	}}}, remotes)
}

func TestSearchForOne(t *testing.T) {
	found := under(first, "", held("021", "17"))
	numbers := under(first, "", held("021", "17", `"agency": 21, "workcode": 17, "sourcedb": "21", "disambiguation": null, "novelty": {"a": [1]}`))
	for _, body := range []string{found, "[" + found + "]", numbers} {
		p, w := connect(t, reply(200, body), "batch_size=1")
		remotes, err := p.Search(t.Context(), []string{"17"})
		require.NoError(t, err)
		sent(t, w, "GET", "/iswc/searchByAgencyWorkCode?agency=021&workCode=17", "")
		assert.Len(t, remotes, 1)

		p, w = connect(t, reply(200, body))
		holds, err := p.Holds(t.Context(), "17")
		require.NoError(t, err)
		sent(t, w, "GET", "/iswc/searchByAgencyWorkCode?agency=021&workCode=17", "")
		assert.True(t, holds)
	}
}

func TestNoCodeIsDroppedWhateverTheBatchSize(t *testing.T) {
	p, w := connect(t, reply(207, "[]"), "batch_size=1")
	_, err := p.Search(t.Context(), []string{"W1", "W2"})
	require.NoError(t, err)
	assert.Contains(t, w.Requests[0].Body, "W2")
}

func TestAMergedWorkIsReadInEachForm(t *testing.T) {
	own := held("021", "W1", `"iswc": "T9000000011"`)
	for _, body := range []string{
		results(under(first, intoSecond, held("021", "W1"))),
		results(under(first, "", held("021", "W1", `"linkedTo": "T9000000022"`))),
		results(under(second, fromFirst, own)),
		results(under(first, "", own), under(second, fromFirst, own)),
		results(under(first, intoSecond), under(second, "", own)),
	} {
		p, _ := connect(t, reply(207, body))
		remotes, err := p.Search(t.Context(), []string{"W1"})
		require.NoError(t, err)
		require.Len(t, remotes, 1)
		assert.Equal(t, first, remotes[0].Work.ISWC)
		assert.Equal(t, second, remotes[0].Parent)
	}
}

func TestAMissInABatch(t *testing.T) {
	for _, body := range []string{
		`[]`, `[{"searchId": 1}]`, `[{"searchId": 0, "searchResults": null, "rejection": {}}]`, `[{"searchResults": []}]`,
		`[{"searchId": 1, "workCode": "W1", "notes": []}]`, `[{"rejection": {"code": "130", "message": "No such work"}}]`,
	} {
		p, _ := connect(t, reply(207, body))
		remotes, err := p.Search(t.Context(), []string{"W1"})
		require.NoError(t, err, body)
		assert.Empty(t, remotes)
	}
}

func TestAnUnintelligibleBatchIsNoMiss(t *testing.T) {
	good := under(first, "", held("021", "W1"))
	for _, body := range []string{
		`[{}]`, `[null]`, `[` + good + `]`, `[{"searchId": 1, "results": [` + good + `]}]`, results(`{}`), results(`null`),
		`[{"searchId": 1, "rejection": {"code": "100", "message": "Failed"}}]`,
		results(under(first, "")), results(under(first, intoSecond)), results(under("T1", "", held("021", "W1"))),
		results(under(first, `"parentISWC": "gone", `, held("021", "W1"))),
		results(under(first, "", held("", "W1"))), results(under(first, "", held("021", ""))),
		results(under(first, "", held("021", "W1", `"originalTitle": ""`))), results(under(first, "", held("021", "W1", `"interestedParties": []`))),
	} {
		p, _ := connect(t, reply(207, body))
		_, err := p.Search(t.Context(), []string{"W1"})
		assert.Error(t, err, body)
	}
}

func TestOnlyTheServicesOwn404IsAMiss(t *testing.T) {
	for body, miss := range map[string]bool{
		``: true, `ISWC not found`: true, `"Work not found."`: true, `{"message": "Submission not found"}`: true,
		`{"code": "130", "message": "No such work"}`:              true,
		`{"type": "about:blank", "title": "Nope", "status": 404}`: true,

		`{"statusCode": 404, "message": "Resource not found"}`: false,
		`{"code": "151", "message": "No such agency"}`:         false,

		`404 page not found`: false, `Not Found`: false, `<html>ISWC not found</html>`: false, `{}`: false, `null`: false, `{"status": 40`: false,
	} {
		p, _ := connect(t, reply(404, body))
		holds, err := p.Holds(t.Context(), "W1")
		assert.False(t, holds)
		assert.Equal(t, miss, err == nil, body)
	}
}

func TestLookup(t *testing.T) {
	p, w := connect(t, reply(207, results(under(second, fromFirst, held("021", "W1", `"iswc": "T9000000011"`), held("052", "X")))))
	standings, err := p.Lookup(t.Context(), []schema.ISWC{first, second, third})
	require.NoError(t, err)
	sent(t, w, "POST", "/iswc/searchByIswc/batch", `[{"iswc": "T9000000011"}, {"iswc": "T9000000022"}, {"iswc": "T9000000033"}]`)
	assert.Equal(t, []planner.Standing{{ISWC: first, Parent: second, OurCode: "W1"}, {ISWC: second}}, standings)

	p, w = connect(t, reply(200, under(first, intoSecond)), "batch_size=1")
	standings, err = p.Lookup(t.Context(), []schema.ISWC{first})
	require.NoError(t, err)
	sent(t, w, "GET", "/iswc/searchByIswc?iswc=T9000000011", "")
	assert.Equal(t, []planner.Standing{{ISWC: first, Parent: second}}, standings)
}

func TestFindByTitle(t *testing.T) {
	p, w := connect(t, reply(200, "["+under(second, fromFirst, held("52", "X1"), held("021", "W1"), held("021", "W0", `"deleted": true`))+"]"))
	entries, err := p.Find(t.Context(), Query{Titles: []string{"Thaw"}, Contributors: []schema.IPI{ada.IPI}})
	require.NoError(t, err)
	sent(t, w, "POST", "/iswc/searchByTitleAndContributor", `{"titles": [{"title": "Thaw", "type": "OT"}], "interestedParties": [{"nameNumber": 199}]}`)
	require.Len(t, entries, 1)
	entry := entries[0]
	assert.Equal(t, "EVERYBODY'S THAW", entry.Work.Title)
	assert.Equal(t, "AR", entry.Work.Writers[0].Role, "MA is no role that a catalogue can use")
	assert.Equal(t, "NORTH STAR", entry.Work.Publishers[0].Party.Name)
	assert.Equal(t, []schema.ISWC{first}, entry.Merged)
	require.Len(t, entry.Submissions, 2)
	assert.Equal(t, schema.Society("052"), entry.Submissions[0].Agency)
	assert.Equal(t, []bool{false, true}, []bool{entry.Submissions[0].Ours, entry.Submissions[1].Ours})
}

func TestFindBatchesWhatItCanAndGivesEachISWCOnce(t *testing.T) {
	found := under(first, "", held("052", "X1"))
	p, w := connect(t, nil, "batch_size=2")
	w.Answers = []transporttest.Answer{reply(207, results(found)), reply(404, ""), reply(207, results(found)), reply(200, found)}
	entries, err := p.Find(t.Context(), Query{ISWCs: []schema.ISWC{first, second, third}, Codes: []string{"X1", "X2", "X3"}, Agency: "052"})
	require.NoError(t, err)
	assert.Len(t, entries, 1)
	var targets []string
	for _, request := range w.Requests {
		targets = append(targets, request.URL.RequestURI())
	}
	assert.Equal(t, []string{
		"/iswc/searchByIswc/batch", "/iswc/searchByIswc?iswc=T9000000033",
		"/iswc/searchByAgencyWorkCode/batch", "/iswc/searchByAgencyWorkCode?agency=052&workCode=X3",
	}, targets)
}
