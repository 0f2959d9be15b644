package simulator_test

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"cantus/internal/simulator"
)

const searchW1 = "GET /iswc/searchByAgencyWorkCode?agency=101&workCode=W1"

func under(t *testing.T, conditions string) *registry {
	r := start(t, simulator.Options{})
	r.must(204, "POST /simulator/conditions", conditions)
	return r
}

func TestSearchesLagWrites(t *testing.T) {
	for _, path := range []string{"", filepath.Join(t.TempDir(), "records.db")} {
		r := start(t, simulator.Options{Path: path, Conditions: simulator.Conditions{LagSeconds: 60}})
		byTitle := func(title string) string {
			return r.must(200, "POST /iswc/searchByTitleAndContributor", `{"titles":[{"title":"`+title+`","type":"OT"}],"interestedParties":[`+ada+`]}`).get("#")
		}
		iswc := r.add("W1", "Thaw", ada)
		r.now = r.now.Add(40 * time.Second)
		assert.Equal(t, iswc, r.add("W1", "Frost", ada), "writes do not lag")
		r.must(404, searchW1, "")
		assert.Equal(t, "0", byTitle("Thaw"))

		r.now = r.now.Add(20 * time.Second)
		assert.Equal(t, "THAW", r.held("W1", "works.0.originalTitle"))
		assert.Equal(t, []string{"1", "0"}, []string{byTitle("Thaw"), byTitle("Frost")})

		r.must(204, deletion("W1", iswc), "")
		r.now = r.now.Add(40 * time.Second)
		assert.Equal(t, `["FROST",false]`, r.held("W1", "works.0.[originalTitle,deleted]"))
		r.must(204, "POST /simulator/conditions", `{}`)
		assert.Equal(t, "true", r.held("W1", "works.0.deleted"))
	}
}

func TestASkewedClockDatesRepliesAndRecords(t *testing.T) {
	reply := under(t, `{"skewSeconds": -90}`).must(201, "POST /submission", work("W1", "Thaw", ada))
	assert.Equal(t, "Tue, 31 Mar 2026 22:58:30 GMT", reply.header.Get("Date"))
	assert.Equal(t, "2026-03-31T22:58:30.0000000+00:00", reply.get("verifiedSubmission.lastModifiedDate"))
}

func TestShortPagesOfTasks(t *testing.T) {
	r := under(t, `{"taskPage": 2}`)
	iswc := r.add("W1", "Thaw", ada)
	for _, title := range []string{"A", "B", "C"} {
		r.must(200, "POST /simulator/raise-task", `{"iswc":"`+iswc+`","title":"`+title+`"}`)
	}
	const list = "GET /iswc/workflowTasks?agency=101&showWorkflows=AssignedToMe&pageLength=100&startIndex="
	assert.Equal(t, "[1,2]", r.must(200, list+"0", "").get("#.workflowTaskId"))
	assert.Equal(t, "[3]", r.must(200, list+"2", "").get("#.workflowTaskId"))
}

func TestBusySearches(t *testing.T) {
	r := under(t, `{"busySearches": 2}`)
	r.add("W1", "Thaw", ada)
	r.rejects("105", searchW1, "")
	assert.Equal(t, "105", r.must(207, "POST /iswc/searchByAgencyWorkCode/batch", `[{"agency":"101","workCode":"W1"}]`).get("0.rejection.code"))
	r.must(200, searchW1, "")
	r.must(400, "POST /simulator/conditions", `{"busySearches": -1}`)
}

func TestDeletedWorksCanBeHiddenAndRefused(t *testing.T) {
	r := under(t, `{"hideDeleted": true, "refuseDeleted": true}`)
	r.must(204, deletion("W1", r.add("W1", "Thaw", ada)), "")
	r.must(404, searchW1, "")
	r.rejects("131", "POST /submission", work("W1", "Thaw", ada))
}

func TestDroppedAndUnrepresentedParties(t *testing.T) {
	r := under(t, `{"dropped": [297], "unrepresented": [199]}`)
	r.must(200, "POST /simulator/add", `{"workcode":"X1","originalTitle":"Thaw","interestedParties":[`+ada+`]}`)
	reply := r.must(201, "POST /submission", work("W1", "Thaw", ada+","+ben))
	assert.Equal(t, "[[199],false]", reply.get("verifiedSubmission.[interestedParties.#.nameNumber,iswcEligible]"))
}

func TestEachSourceDatabaseHasItsOwnSubmission(t *testing.T) {
	r := start(t, simulator.Options{})
	hubs := r.must(201, "POST /submission", strings.Replace(work("W1", "Frost", ben), `"sourcedb":101`, `"sourcedb":300`, 1)).get("verifiedSubmission.iswc")
	ours := r.add("W1", "Thaw", ada)
	assert.NotEqual(t, hubs, ours)
	r.must(204, deletion("W1", ours), "")
	assert.Equal(t, `[[300,"FROST",false],[101,"THAW",true]]`, r.must(200, searchW1, "").get("#.works.0.[sourcedb,originalTitle,deleted]"))
}

func TestALocalISWCIsArchivedIfTheWorkMatchesAnother(t *testing.T) {
	r := start(t, simulator.Options{StrictISWCs: true})
	const local = `"iswc":"` + unseen + `"`
	preferred := r.add("W0", "Frost", ada, `"otherTitles":[{"title":"Thaw","type":"AT"}]`)
	assert.Equal(t, preferred, r.add("W1", "Thaw", ada, local))
	assert.Equal(t, unseen, r.held("W1", "works.1.archivedIswc"))
	assert.Equal(t, preferred, r.must(200, "GET /iswc/searchByIswc?iswc="+unseen, "").get("iswc"))
	r.rejects("117", "POST /submission", work("W2", "Thaw", ada, preferring(unseen)))

	assert.Equal(t, unseen, start(t, simulator.Options{StrictISWCs: true}).add("W1", "Thaw", ada, local))
}

func TestOverallParent(t *testing.T) {
	r := start(t, simulator.Options{})
	own, parent, overall := r.add("W1", "Thaw", ada), r.add("W2", "Frost", ada), r.add("W3", "Rain", ada)
	r.merge(own, parent)
	r.merge(parent, overall)
	assert.Equal(t, []string{parent, overall}, []string{r.held("W1", "parentISWC"), r.held("W1", "overallParentISWC")})
}

func TestSearchByTitleOrContributorAlone(t *testing.T) {
	r := start(t, simulator.Options{})
	r.add("W1", "Thaw", ada)
	r.add("W2", "Thaws", ben)
	r.add("W3", "Frost", ben)
	found := func(query string) string {
		return r.must(200, "POST /iswc/searchByTitleAndContributor", query).get("#.works.0.workcode")
	}
	assert.Equal(t, `["W1","W2"]`, found(`{"titles":[{"title":"thaw","type":"OT"}]}`))
	assert.Equal(t, `["W2","W3"]`, found(`{"interestedParties":[{"nameNumber":297}]}`))
	r.rejects("109", "POST /iswc/searchByTitleAndContributor", `{}`)
}
