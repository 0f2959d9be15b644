package iswc

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"cantus/planner"
)

const (
	tasksPath = "/iswc/workflowTasks"
	// taskPage is the page length asked for. Assumed: the service gives as
	// many, and counts startIndex from zero.
	taskPage = 100
	// unknownTask is the error code for a task that is not outstanding.
	unknownTask = "152"
)

// Tasks implements [planner.Database].
func (p *Provider) Tasks(ctx context.Context, query planner.TaskQuery) ([]planner.Task, bool, error) {
	values := url.Values{
		"agency": {p.agency}, "showWorkflows": {"AssignedToMe"},
		"startIndex": {strconv.Itoa(query.Offset)}, "pageLength": {strconv.Itoa(taskPage)},
	}
	if query.Ours {
		values.Set("showWorkflows", "CreatedByMe")
	}
	for _, status := range query.Statuses {
		values.Add("status", wireStatus(status))
	}
	page, err := ask[[]task](ctx, p, call{http.MethodGet, tasksPath, values}, noBody{})
	if err != nil {
		return nil, false, err
	}
	tasks := make([]planner.Task, len(page))
	for i, t := range page {
		if tasks[i] = p.task(t); tasks[i].ID == 0 || tasks[i].Status == "" {
			return nil, false, p.unintelligible(errors.New("a task has no number or no status"))
		}
	}
	return tasks, len(page) >= taskPage, nil
}

func wireStatus(status string) string { return strings.ToUpper(status[:1]) + status[1:] }

func (p *Provider) task(t task) planner.Task {
	read := planner.Task{
		ID: int64(cmp.Or(t.WorkflowTaskID, t.TaskID)), Type: t.WorkflowType, Status: strings.ToLower(t.Status),
		Update: strings.EqualFold(t.WorkflowType, "UpdateApproval"), Merge: strings.EqualFold(t.WorkflowType, "MergeApproval"),
		From: string(society(t.OriginatingSociety)), To: string(society(t.AssignedSociety)), Message: p.client.Excerpt(t.WorkflowMessage),
	}
	// Assumed: a time without a zone is in UTC.
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05"} {
		if created, err := time.Parse(layout, t.CreatedDate); err == nil {
			read.Created = created
		}
	}
	for _, m := range t.Metadata {
		read.Title = cmp.Or(read.Title, m.OriginalTitle)
		for _, text := range slices.Concat([]string{m.ISWC, m.ParentISWC}, m.LinkedISWC) {
			if iswc := lenientISWC(text); iswc != "" && !slices.Contains(read.ISWCs, iswc) {
				read.ISWCs = append(read.ISWCs, iswc)
			}
		}
		for _, w := range m.Works {
			if p.owns(&w) {
				read.Codes = append(read.Codes, w.code())
			}
		}
	}
	return read
}

// Decide implements [planner.Database].
func (p *Provider) Decide(ctx context.Context, verdicts []planner.Verdict) ([]planner.Result, error) {
	updates := make([]taskUpdate, len(verdicts))
	for i, v := range verdicts {
		updates[i] = taskUpdate{TaskID: v.Decision.Task, WorkflowType: v.Task.Type, Status: wireStatus(v.Decision.Status), WorkflowMessage: v.Decision.Reason}
	}
	reply, err := send(ctx, p, call{http.MethodPatch, tasksPath, url.Values{"agency": {p.agency}}}, updates)
	if err != nil {
		return nil, err
	}
	if body, _ := readProblem(reply); notFound(reply) || reply.Status == http.StatusNotFound && body.Code == unknownTask {
		// One unknown task fails the batch, and halving finds which.
		return nil, &planner.RequestError{Fault: planner.Malformed, Err: p.declined(reply)}
	}
	answers, err := decode[[]task](p, reply)
	if err != nil {
		return nil, err
	}
	results := make([]planner.Result, len(verdicts))
	for _, answer := range answers {
		read := p.task(answer)
		switch i := slices.IndexFunc(updates, func(u taskUpdate) bool { return u.TaskID == read.ID }); {
		case i < 0:
		case answer.Rejection.given():
			results[i].Rejection = p.explain(answer.Rejection)
		default:
			results[i].Accepted = read.Status == verdicts[i].Decision.Status
		}
	}
	return results, nil
}
