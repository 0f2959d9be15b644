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

func TestTasks(t *testing.T) {
	about := under(second, fromFirst, held("021", "W1"), held("052", "X1"))
	p, w := connect(t, reply(200, `[
		{"workflowTaskId": 41, "workflowType": "MergeApproval", "status": "Outstanding", "createdDate": "2030-01-02T03:04:05Z",
			"originatingSociety": 52, "assignedSociety": "021", "iswcMetadata": `+about+`},
		{"workflowTaskId": "42", "workflowType": "UpdateApproval", "status": "Rejected", "createdDate": "2030-01-02T03:04:05.5",
			"workflowMessage": "Not\nours", "iswcMetadata": [`+about+`]}]`, "Date", "Wed, 30 Jan 2030 04:00:00 GMT"))
	tasks, more, err := p.Tasks(t.Context(), planner.TaskQuery{Ours: true, Statuses: []string{"outstanding", "rejected"}, Offset: 200})
	require.NoError(t, err)
	sent(t, w, "GET", "/iswc/workflowTasks?agency=021&pageLength=100&showWorkflows=CreatedByMe&startIndex=200&status=Outstanding&status=Rejected", "")
	assert.True(t, more, "a short page may not be the last")
	created, iswcs := time.Date(2030, 1, 2, 3, 4, 5, 0, time.UTC), []schema.ISWC{second, first}
	later, listed := created.Add(time.Second/2), time.Date(2030, 1, 30, 4, 0, 0, 0, time.UTC)
	assert.Equal(t, []planner.Task{
		{
			ID: 41, Type: "MergeApproval", Merge: true, Status: "outstanding", Created: created, Expires: created.AddDate(0, 0, 30), Listed: listed,
			From: "052", To: "021", Title: "EVERYBODY'S THAW", ISWCs: iswcs, Codes: []string{"W1"},
		},
		{
			ID: 42, Type: "UpdateApproval", Update: true, Status: "rejected", Created: later, Expires: later.AddDate(0, 0, 30), Listed: listed,
			Message: "Not ours", Title: "EVERYBODY'S THAW", ISWCs: iswcs, Codes: []string{"W1"},
		},
	}, tasks)
	days, known := tasks[0].DaysLeft()
	assert.True(t, known)
	assert.Equal(t, 2, days, "by the registry's clock, though ours says March")
	_, known = tasks[1].DaysLeft()
	assert.False(t, known)
}

func TestOnlyAnEmptyPageOfTasksIsTheLast(t *testing.T) {
	for _, end := range []transporttest.Answer{reply(200, `[]`), reply(404, `Workflow Task not found`)} {
		p, w := connect(t, reply(200, `[{"workflowTaskId": 1, "status": "Outstanding"}]`))
		w.Answers = append(w.Answers, reply(200, `[{"workflowTaskId": 2, "status": "Outstanding"}]`), end)
		tasks, err := planner.Tasks(t.Context(), p, planner.TaskQuery{})
		require.NoError(t, err)
		assert.Len(t, tasks, 2)
		assert.Equal(t, "2", w.Requests[2].URL.Query().Get("startIndex"))
	}
}

func TestATaskNeedsANumberAndAStatus(t *testing.T) {
	for _, body := range []string{`[{"status": "Outstanding"}]`, `[{"workflowTaskId": 1}]`} {
		p, _ := connect(t, reply(200, body))
		_, _, err := p.Tasks(t.Context(), planner.TaskQuery{})
		assert.ErrorContains(t, err, "cannot be understood")
	}
}

func verdict(id int64, status, reason string) planner.Verdict {
	return planner.Verdict{Task: planner.Task{ID: id, Type: "UpdateApproval"}, Decision: &schema.Decision{Task: id, Status: status, Reason: reason}}
}

func TestDecide(t *testing.T) {
	p, w := connect(t, reply(207, `[{"taskId": 2, "rejection": {"code": "152", "message": "Gone"}}, {"workflowTaskId": 9, "status": "Approved"},
		{"workflowTaskId": 1, "status": "Approved"}, {"workflowTaskId": 3, "status": "Outstanding"}]`))
	results, err := p.Decide(t.Context(), []planner.Verdict{verdict(1, "approved", "Agreed"), verdict(2, "rejected", ""), verdict(3, "cancelled", "")})
	require.NoError(t, err)
	sent(t, w, "PATCH", "/iswc/workflowTasks?agency=021", `[
		{"taskId": 1, "workflowType": "UpdateApproval", "status": "Approved", "workflowMessage": "Agreed"},
		{"taskId": 2, "workflowType": "UpdateApproval", "status": "Rejected"}, {"taskId": 3, "workflowType": "UpdateApproval", "status": "Cancelled"}]`)
	assert.True(t, results[0].Accepted)
	assert.Equal(t, "152", results[1].Rejection.Code)
	assert.Zero(t, results[2])
}

func TestAnUnknownTaskFailsItsBatchAsMalformed(t *testing.T) {
	for _, body := range []string{``, `Workflow Task not found`, `{"code": "152", "message": "Gone"}`} {
		p, _ := connect(t, reply(404, body))
		_, err := p.Decide(t.Context(), []planner.Verdict{verdict(1, "approved", "")})
		assert.Equal(t, planner.Malformed, transporttest.Fault(t, err), body)
	}
}
