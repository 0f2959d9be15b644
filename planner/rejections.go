package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"cantus/schema"
	"cantus/state"
)

// clockTolerance is how much earlier than a request the task that it raised may be dated.
const clockTolerance = 10 * time.Minute

func rejectedTasks(offset int) TaskQuery {
	return TaskQuery{Ours: true, Statuses: []string{taskRejected}, Offset: offset}
}

// registryTime converts a time on our clock to the clock of a task's registry.
func (a *account) registryTime(task Task, at time.Time) time.Time {
	if task.Listed.IsZero() || at.IsZero() {
		return at
	}
	return at.Add(task.Listed.Sub(a.clock.Now()))
}

// rejects reports whether a task is a rejection that may have been raised by the
// request at a time, and not by the previous one. Both are on the registry's clock.
func rejects(task Task, at, previous time.Time) bool {
	// A task between two requests belongs to the nearer.
	margin := min(clockTolerance, at.Sub(previous)/2)
	return task.Status == taskRejected && !task.Created.Before(at.Add(-margin))
}

// rejectsUpdate reports whether a task is the rejection of a work's last update.
func (a *account) rejectsUpdate(task Task, record *state.Record) bool {
	if !task.Update || record.Replaced == "" || len(task.ISWCs) == 0 || task.ISWCs[0] != cmp.Or(record.Held, record.ISWC) {
		return false
	}
	at := cmp.Or(record.Modified, a.registryTime(task, record.At))
	return rejects(task, at, cmp.Or(record.PreviousModified, a.registryTime(task, record.Previous)))
}

// rejectsLink reports whether a task may be the rejection of a merge or a demerge.
// A task does not say which duplicate it is about, so a search must agree.
func (a *account) rejectsLink(task Task, link state.Link) bool {
	return (slices.Contains(task.ISWCs, link.Duplicate.ISWC) || slices.Contains(task.ISWCs, link.Preferred.ISWC)) &&
		task.ID > link.Task && rejects(task, a.registryTime(task, link.At), a.registryTime(task, link.Previous))
}

// tasks reads the tasks of ours that other societies have rejected. A search
// shows that an update was rolled back only if the rollback reaches our own
// submission, and never shows who rejected it, or why.
func (c *driftCheck) tasks(ctx context.Context, offset int) error {
	rejectable, err := c.rejectableCodes()
	if err != nil || len(rejectable) == 0 && len(c.ledger.Links()) == 0 {
		return err
	}
	if err := c.Ready(); err != nil {
		return err
	}
	listed := map[int64]bool{}
	for more := true; more && offset < maxTasks; {
		var page []Task
		if page, more, err = c.account.database.Tasks(ctx, rejectedTasks(offset)); err != nil {
			return err
		}
		var entry state.Entry
		known := len(listed)
		for _, task := range page {
			listed[task.ID] = true
			if err := c.addRejection(&entry, task, rejectable); err != nil {
				return err
			}
		}
		offset += len(page)
		// A registry that ignores the paging gives the same tasks again.
		more = more && len(listed) > known
		if err := c.recordProgress(ctx, entry, partTasks, strconv.Itoa(offset), more && (c.limited || offset > maxUnrecordedTasks)); err != nil {
			return err
		}
	}
	return nil
}

// checkRejections is a drift check of only the works and merges that some rejected
// tasks may be about, and whose rejection state lacks. If there are none, it makes no request.
func (p *Planner) checkRejections(ctx context.Context, a *account, tasks []Task) error {
	// The last request of an interrupted apply would look like drift.
	if len(tasks) == 0 || a.ledger.Intent() != nil {
		return nil
	}
	c := p.newDriftCheck(a)
	c.report.Selection = new(DriftSelection)
	rejectable, err := c.rejectableCodes()
	if err != nil {
		return err
	}
	if err := c.selectRejected(tasks, rejectable); err != nil {
		return err
	}
	if err := c.works(ctx, "", 0); err != nil {
		return err
	}
	if err := c.links(ctx, ""); err != nil {
		return err
	}
	var entry state.Entry
	for _, task := range tasks {
		if err := c.addRejection(&entry, task, rejectable); err != nil {
			return err
		}
	}
	return c.recordProgress(ctx, entry, partTasks, "", false)
}

// selectRejected limits a check to what the tasks may have rolled back, unknown to state.
func (c *driftCheck) selectRejected(tasks []Task, rejectable map[schema.ISWC][]string) error {
	unexplained := func(drift *state.Drift) bool { return drift == nil || drift.Note == "" }
	c.merges = slices.DeleteFunc(c.merges, func(link state.Link) bool {
		return !unexplained(link.Drift) || !slices.ContainsFunc(tasks, func(task Task) bool { return task.Merge && c.rejectsLink(task, link) })
	})
	selected := map[string]bool{}
	for _, link := range c.merges {
		selected[link.Duplicate.Code] = true
	}
	for _, task := range tasks {
		for _, code := range codesUnder(task, rejectable) {
			record, err := c.ledger.Record(code)
			if err != nil {
				return err
			}
			demergeRejected := task.Demerge && record.Demerged != nil && c.rejectsLink(task, *record.Demerged)
			if unexplained(record.Drift) && (demergeRejected || c.rejectsUpdate(task, record)) {
				selected[code] = true
			}
		}
	}
	c.codes = slices.DeleteFunc(c.codes, func(code string) bool { return !selected[code] })
	return nil
}

// codesUnder returns the rejectable works under a task's ISWCs, in order.
func codesUnder(task Task, rejectable map[schema.ISWC][]string) (codes []string) {
	for _, iswc := range task.ISWCs {
		codes = append(codes, rejectable[iswc]...)
	}
	slices.Sort(codes)
	return slices.Compact(codes)
}

// maxUnrecordedTasks is how many tasks a check lists before it records its progress.
const maxUnrecordedTasks = 100

// rejectableCodes lists, by the ISWCs that a task would name, the works whose last
// request was an update, and those that have been demerged.
func (c *driftCheck) rejectableCodes() (map[schema.ISWC][]string, error) {
	rejectable := map[schema.ISWC][]string{}
	for _, code := range c.codes {
		record, err := c.ledger.Record(code)
		if err != nil {
			return nil, err
		}
		if record.Replaced == "" && record.Demerged == nil {
			continue
		}
		iswc := cmp.Or(record.Held, record.ISWC)
		rejectable[iswc] = append(rejectable[iswc], code)
		if link := record.Demerged; link != nil && link.Preferred.ISWC != iswc {
			rejectable[link.Preferred.ISWC] = append(rejectable[link.Preferred.ISWC], code)
		}
	}
	return rejectable, nil
}

func rejectionNote(task Task) string {
	note := fmt.Sprintf("Society %s rejected task %d.", task.To, task.ID)
	if task.Message != "" {
		note += ` It said: "` + task.Message + `"`
	}
	return note
}

// explained takes out of the check's doubts, and returns, the one about a work or
// a duplicate, if a task explains it.
func (c *driftCheck) explained(task Task, code string, duplicate schema.ISWC) (doubt, bool) {
	at := slices.IndexFunc(c.inDoubt, func(d doubt) bool {
		return d.code == code && d.duplicate == duplicate && d.explicable() && d.explainedBy(task)
	})
	if at < 0 {
		return doubt{}, false
	}
	d := c.inDoubt[at]
	c.inDoubt = slices.Delete(c.inDoubt, at, at+1)
	return d, true
}

func (c *driftCheck) addRejection(entry *state.Entry, task Task, rejectable map[schema.ISWC][]string) error {
	if task.Merge {
		c.addMergeRejection(entry, task)
		return nil
	}
	for _, code := range codesUnder(task, rejectable) {
		record, err := c.ledger.Record(code)
		if err != nil {
			return err
		}
		if drift := c.rejectionOf(task, record); drift != nil {
			c.addWorkDrift(entry, record, drift)
		}
	}
	return nil
}

// rejectionOf returns the drift that a task shows a work to have, or nil. Drift of
// another kind, and a rejection that has its explanation, are left as they are.
func (c *driftCheck) rejectionOf(task Task, record *state.Record) *state.Drift {
	drift := &state.Drift{Kind: state.Rejected, Note: rejectionNote(task)}
	if task.Demerge {
		drift.Kind = state.DemergeRejected
	}
	known := record.Drift
	switch d, explained := c.explained(task, record.Code, ""); {
	case explained:
		drift.Remote = d.observed.work
	case task.Demerge && (known == nil || record.Demerged == nil || !c.rejectsLink(task, *record.Demerged)):
		return nil
	case !task.Demerge && !c.rejectsUpdate(task, record):
		return nil
	case known == nil:
		drift.Remote = cmp.Or(record.Seen, record.Sent)
	case known.Kind == drift.Kind && known.Note == "":
		drift.Remote = known.Remote
	default:
		return nil
	}
	if task.Demerge {
		record.Demerged.Task = task.ID
	}
	return drift
}

func (c *driftCheck) addMergeRejection(entry *state.Entry, task Task) {
	for _, link := range c.ledger.Links() {
		_, explained := c.explained(task, "", link.Duplicate.ISWC)
		if !explained && (link.Drift == nil || link.Drift.Note != "" || !c.rejectsLink(task, link)) {
			continue
		}
		link.Drift = &state.Drift{Kind: state.MergeRejected, Note: rejectionNote(task)}
		link.Task = task.ID
		entry.Links = append(entry.Links, link)
		if explained {
			entry.Events = append(entry.Events, c.driftEvent(link.Address, link.Duplicate.Code, link.Drift))
		}
	}
}
