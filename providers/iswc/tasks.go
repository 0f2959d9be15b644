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
	// taskPage is the page length asked for. The service may give fewer, so only
	// an empty page is the last. Assumed: it counts startIndex from zero.
	taskPage = 100
	// taskLifetime is how long a task waits before it approves itself (3.4.2).
	taskLifetime = 30 * 24 * time.Hour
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
	reply, err := send(ctx, p, call{http.MethodGet, tasksPath, values}, noBody{})
	// Assumed: a page past the last is empty, or not found.
	if err != nil || query.Offset > 0 && notFound(reply) {
		return nil, false, err
	}
	page, err := decode[[]task](p, reply)
	if err != nil {
		return nil, false, err
	}
	tasks := make([]planner.Task, len(page))
	for i, t := range page {
		if tasks[i] = p.task(t); tasks[i].ID == 0 || tasks[i].Status == "" {
			return nil, false, p.unintelligible(errors.New("a task has no number or no status"))
		}
		tasks[i].Listed = p.client.ServerTime(reply.Header)
	}
	return tasks, len(page) > 0, nil
}

func wireStatus(status string) string { return strings.ToUpper(status[:1]) + status[1:] }

func (p *Provider) task(t task) planner.Task {
	read := planner.Task{
		ID: int64(cmp.Or(t.WorkflowTaskID, t.TaskID)), Type: t.WorkflowType, Status: strings.ToLower(t.Status),
		Update: strings.EqualFold(t.WorkflowType, "UpdateApproval"), Merge: strings.EqualFold(t.WorkflowType, "MergeApproval"),
		Demerge: strings.EqualFold(t.WorkflowType, "DemergeApproval"), Created: t.CreatedDate.Time,
		From: string(society(t.OriginatingSociety)), To: string(society(t.AssignedSociety)), Message: p.client.Excerpt(t.WorkflowMessage),
	}
	if !read.Created.IsZero() {
		read.Expires = read.Created.Add(taskLifetime)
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
