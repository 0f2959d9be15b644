package planner

import (
	"context"
	"fmt"
	"strings"

	"cantus/internal/codes"
	"cantus/schema"
)

func (d *draft) planDecisions(ctx context.Context, a *account) (changes []*Change, _ error) {
	var open []*schema.Decision
	for _, decision := range d.Catalog.Decisions {
		switch recorded, ok := a.ledger.Decision(decision.Task); {
		case !d.selection.hasBlock(decision.Address()):
		case !ok:
			open = append(open, decision)
		case recorded.Status != decision.Status:
			d.problems = append(d.problems, decision.Place.At("status").Errorf("Decision cannot be changed",
				"Task %d was %s on %s, and a closed task cannot be reopened.", decision.Task, recorded.Status, recorded.At.Format("2006-01-02")))
		}
	}
	var tasks map[int64]Task
	if d.refresh != RefreshNone {
		var err error
		if tasks, err = a.findTasks(ctx, open); err != nil {
			return nil, err
		}
	}
	for _, decision := range open {
		if c := d.planDecision(a, decision, tasks); c != nil {
			changes = append(changes, c)
		}
	}
	return changes, nil
}

func (d *draft) planDecision(a *account, decision *schema.Decision, tasks map[int64]Task) *Change {
	task, found := tasks[decision.Task]
	c := &Change{
		Address: decision.Address(), Action: Decide, Sends: true, Place: decision.Place, verdict: &Verdict{Task: task, Decision: decision},
		Differences: []schema.Difference{{Path: "status", Before: taskOutstanding, After: decision.Status}},
	}
	if decision.Reason != "" {
		c.Differences = append(c.Differences, schema.Difference{Path: "reason", After: decision.Reason})
	}
	switch {
	case d.refresh == RefreshNone:
	case !found:
		whose := "assigned to us (only those can be approved or rejected)"
		if decision.Status == taskCancelled {
			whose = "raised by us (only those can be cancelled)"
		}
		d.problems = append(d.problems, decision.Place.At("task").Errorf("Unknown task",
			"%s has no task %d %s. `cantus tasks` lists them.", a.registry.Title, decision.Task, whose))
		return nil
	case task.Status == decision.Status:
		c.Action = Adopt
		c.Sends = false
		c.Note = "The task is already " + task.Status + "."
	case task.Status != taskOutstanding:
		d.problems = append(d.problems, decision.Place.At("status").Errorf("Task is closed",
			"Task %d is already %s, and a closed task cannot be reopened. Delete this block.", decision.Task, task.Status))
		return nil
	default:
		c.Title = task.Title
		c.Note = d.describeTask(task)
	}
	return c
}

// findTasks finds the tasks that decisions answer. It lists closed tasks, of
// which there may be many pages, only for one that is not outstanding.
func (a *account) findTasks(ctx context.Context, decisions []*schema.Decision) (map[int64]Task, error) {
	// The key says whether we raised the task. We can cancel only those that we
	// raised, and approve or reject only those that are assigned to us.
	missing := map[bool]map[int64]bool{false: {}, true: {}}
	for _, decision := range decisions {
		missing[decision.Status == taskCancelled][decision.Task] = true
	}
	found := map[int64]Task{}
	for _, statuses := range [][]string{{taskOutstanding}, codes.DecisionStatuses.Codes} {
		for _, ours := range []bool{false, true} {
			if len(missing[ours]) == 0 {
				continue
			}
			tasks, err := Tasks(ctx, a.database, TaskQuery{Ours: ours, Statuses: statuses})
			if err != nil {
				return nil, err
			}
			for _, task := range tasks {
				if missing[ours][task.ID] {
					found[task.ID] = task
					delete(missing[ours], task.ID)
				}
			}
		}
	}
	return found, nil
}

// describeTask says who asks what, and of which works of ours.
func (d *draft) describeTask(task Task) string {
	var subjects []string
	for _, code := range task.Codes {
		if w := d.Catalog.WorkAnyCase(code); w != nil {
			code = w.Address()
		}
		subjects = append(subjects, code)
	}
	for _, iswc := range task.ISWCs {
		subjects = append(subjects, string(iswc))
	}
	return fmt.Sprintf("%s by society %s, concerning %s.", task.Type, task.From, strings.Join(subjects, ", "))
}
