package simulator_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"cantus/internal/simulator"
)

const (
	created  = "GET /iswc/workflowTasks?agency=101&showWorkflows=CreatedByMe"
	assigned = "GET /iswc/workflowTasks?agency=101&showWorkflows=AssignedToMe"
)

func TestMergeAndDemerge(t *testing.T) {
	r := start(t, simulator.Options{})
	a, b := r.add("A", "Aurora", ada), r.add("B", "Boreal", ada)
	r.merge(b, a)
	r.must(204, "POST /iswc/merge?agency=101&preferredIswc="+a, `{"agencyWorks":[{"agencyCode":"101","agencyWorkCode":"B"}]}`)
	assert.Equal(t, b, r.held("B", "iswc"))
	assert.Equal(t, a, r.held("B", "parentISWC"))
	assert.Equal(t, `["`+b+`"]`, r.held("A", "linkedISWC"))
	r.rejects("202", "POST /iswc/merge?agency=101&preferredIswc="+b, `{"iswcs":["`+a+`"]}`)

	r.merge(a, unseen)
	assert.Equal(t, "AURORA", r.must(200, "GET /iswc/searchByIswc?iswc="+unseen, "").get("originalTitle"))
	assert.Equal(t, b, r.must(200, "PUT /submission", work("B", "Breeze", ada, preferring(unseen))).get("verifiedSubmission.iswc"))

	r.must(204, "DELETE /iswc/merge?agency=101&workcode=B&preferredIswc="+a, "")
	assert.Empty(t, r.held("B", "parentISWC"))
	assert.Empty(t, r.held("A", "linkedISWC"))
	r.rejects("153", "DELETE /iswc/merge?agency=101&workcode=B&preferredIswc="+a, "")
}

func TestDemergeOfMatchedWork(t *testing.T) {
	r := start(t, simulator.Options{})
	iswc := r.add("A", "Aurora", ada)
	r.add("B", "Aurora", ada)
	r.must(204, "DELETE /iswc/merge?agency=101&workcode=B&preferredIswc="+iswc, "")
	assert.NotEqual(t, iswc, r.held("B", "iswc"))

	r.must(200, "POST /simulator/reject-task", `{"agency":"101","code":"B"}`)
	assert.Equal(t, iswc, r.held("B", "iswc"))
}

func TestOurUpdateNeedsApproval(t *testing.T) {
	r := start(t, simulator.Options{})
	iswc := r.add("A", "Aurora", ada)
	r.add("A", "Alone", ada)
	assert.Equal(t, "[]", r.must(200, created, "").body)

	r.must(200, "POST /simulator/add", `{"agency":"021","workcode":"X",`+preferring(iswc)+`}`)
	for _, title := range []string{"Dawn", "Dusk", "Dusk"} {
		r.add("A", title, ada)
	}
	tasks := r.must(200, created, "")
	assert.Equal(t, `["UpdateApproval","UpdateApproval"]`, tasks.get("#.workflowType"))
	assert.Equal(t, "021", tasks.get("0.assignedSociety"))
	assert.Equal(t, iswc, tasks.get("0.iswcMetadata.iswc"))
	assert.Equal(t, "2026-03-31T23:00:00.0000000+00:00", tasks.get("0.createdDate"))
	assert.Equal(t, "[1]", r.must(200, created+"&startIndex=0&pageLength=1", "").get("#.workflowTaskId"))
	assert.Equal(t, "[2]", r.must(200, created+"&startIndex=1&pageLength=1", "").get("#.workflowTaskId"))

	assert.Equal(t, "2", r.must(200, "POST /simulator/reject-task", `{"agency":"101","code":"A","message":"No"}`).get("task"))
	assert.Equal(t, "DAWN", r.held("A", `works.#(agency=="101").originalTitle`))
	assert.Equal(t, "No", r.must(200, created+"&status=Rejected", "").get("0.workflowMessage"))

	r.now = r.now.Add(31 * 24 * time.Hour)
	assert.Equal(t, `["Approved","Rejected"]`, r.must(200, created+"&status=Approved&status=Rejected", "").get("#.status"))
}

func TestRejectionWithNoOtherAgency(t *testing.T) {
	r := start(t, simulator.Options{})
	a, b := r.add("A", "Aurora", ada), r.add("B", "Boreal", ada)
	r.must(400, "POST /simulator/reject-task", `{"agency":"101","code":"B"}`)
	r.merge(b, a)
	r.must(204, "DELETE /iswc/merge?agency=101&workcode=B&preferredIswc="+a, "")

	r.must(200, "POST /simulator/reject-task", `{"agency":"101","code":"B"}`)
	assert.Equal(t, a, r.held("B", "parentISWC"))
	r.must(200, "POST /simulator/reject-task", `{"agency":"101","iswc":"`+a+`"}`)
	assert.Empty(t, r.held("B", "parentISWC"))
	assert.Equal(t, `["DemergeApproval","MergeApproval"]`, r.must(200, created+"&status=Rejected", "").get("#.workflowType"))
}

func TestDecidingTheirTasks(t *testing.T) {
	r := start(t, simulator.Options{})
	iswc := r.add("A", "Aurora", ada)
	r.must(200, "POST /simulator/raise-task", `{"iswc":"`+iswc+`","title":"Theirs"}`)
	r.must(200, "POST /simulator/raise-task", `{"iswc":"`+iswc+`","mergeInto":"`+unseen+`"}`)
	assert.Equal(t, "THEIRS", r.held("A", "originalTitle"))
	assert.Equal(t, unseen, r.held("A", "parentISWC"))
	assert.Equal(t, `["052","052"]`, r.must(200, assigned, "").get("#.originatingSociety"))

	decide := func(agency string, id int, kind, status string) response {
		return r.must(207, "PATCH /iswc/workflowTasks?agency="+agency, fmt.Sprintf(`[{"taskId":%d,"workflowType":%q,"status":%q}]`, id, kind, status))
	}
	assert.Equal(t, "152", decide("101", 9, "UpdateApproval", "Approved").get("0.rejection.code"))
	assert.Equal(t, "152", decide("101", 1, "MergeApproval", "Approved").get("0.rejection.code"))
	assert.Equal(t, "152", decide("052", 1, "UpdateApproval", "Approved").get("0.rejection.code"))

	assert.Equal(t, "Rejected", decide("101", 1, "UpdateApproval", "Rejected").get("0.status"))
	assert.Equal(t, "AURORA", r.held("A", "originalTitle"))
	assert.Equal(t, "Approved", decide("101", 2, "MergeApproval", "Approved").get("0.status"))
	assert.Equal(t, "152", decide("101", 2, "MergeApproval", "Rejected").get("0.rejection.code"))
	assert.Equal(t, unseen, r.held("A", "parentISWC"))
}

func TestAnotherSocietyActs(t *testing.T) {
	r := start(t, simulator.Options{})
	iswc := r.add("A", "Aurora", ada, `"performers":[{"lastName":"Lanterns"}]`)
	const ours, submissions = `"agency":"101","code":"A"`, "GET /simulator/submissions?agency=101"

	r.must(204, "POST /simulator/edit", `{`+ours+`,"title":"Dawn","performers":[],"isrcs":["CAAAA2600001"]}`)
	r.must(204, "POST /simulator/merge", `{"duplicate":"`+iswc+`","preferred":"`+unseen+`"}`)
	assert.JSONEq(t, `[{"code":"A","iswc":"`+iswc+`","parent":"`+unseen+`","submission":`+
		work("A", "DAWN", `{"nameNumber":199,"role":"C"}`, `"additionalIdentifiers":{"isrcs":["CAAAA2600001"]}`)+`}]`,
		r.must(200, submissions, "").body)

	r.must(204, "POST /simulator/demerge", `{"duplicate":"`+iswc+`"}`)
	assert.Empty(t, r.held("A", "parentISWC"))
	moved := r.must(200, "POST /simulator/move", `{`+ours+`}`).get("iswc")
	assert.JSONEq(t, `["`+iswc+`","`+moved+`"]`, r.must(200, "GET /simulator/iswcs?agency=101&code=A", "").body)

	r.must(204, "POST /simulator/reject-next", `{`+ours+`,"error":155,"count":2}`)
	r.rejects("155", "POST /submission", work("A", "Aurora", ada))
	r.rejects("155", "PUT /submission", work("A", "Aurora", ada, preferring(moved)))
	assert.Equal(t, moved, r.add("A", "Aurora", ada))

	r.must(204, "POST /simulator/delete", `{`+ours+`}`)
	assert.Equal(t, "[]", r.must(200, submissions, "").body)
	r.must(400, "POST /simulator/edit", `{`+ours+`,"title":"Gone"}`)
	r.must(400, "POST /simulator/merge", `{"duplicates":[]}`)
}
