package planner

import (
	"context"
	"fmt"
	"slices"

	"cantus/schema"
)

func (d *draft) planDecisions(ctx context.Context, b *book) (changes []*Change, _ error) {
	var open []*schema.Decision
	for _, decision := range d.Catalog.Decisions {
		switch recorded, ok := b.ledger.Decision(decision.Task); {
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
		if tasks, err = b.findTasks(ctx, open); err != nil {
			return nil, err
		}
	}
	for _, decision := range open {
		if c := d.planDecision(b, decision, tasks); c != nil {
			changes = append(changes, c)
		}
	}
	return changes, nil
}

func (d *draft) planDecision(b *book, decision *schema.Decision, tasks map[int64]Task) *Change {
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
			"%s has no task %d %s. `cantus tasks` lists them.", b.registry.Title, decision.Task, whose))
		return nil
	case task.Status == decision.Status:
		c.Action, c.Sends, c.Note = Adopt, false, "The task is already "+task.Status+"."
	case task.Status != taskOutstanding:
		d.problems = append(d.problems, decision.Place.At("status").Errorf("Task is closed",
			"Task %d is already %s, and a closed task cannot be reopened. Delete this block.", decision.Task, task.Status))
		return nil
	default:
		c.Title, c.Note = task.Title, fmt.Sprintf("%s by society %s, concerning %v.", task.Type, task.From, task.ISWCs)
	}
	return c
}

// findTasks finds the tasks that decisions answer. It lists closed tasks, of
// which there may be many pages, only for one that is not outstanding.
func (b *book) findTasks(ctx context.Context, decisions []*schema.Decision) (map[int64]Task, error) {
	found := map[int64]Task{}
	for _, statuses := range [][]string{{taskOutstanding}, {"approved", taskRejected, taskCancelled}} {
		for _, ours := range []bool{false, true} {
			wanted := func(id int64) bool {
				return slices.ContainsFunc(decisions, func(d *schema.Decision) bool { return d.Task == id && ours == (d.Status == taskCancelled) })
			}
			if !slices.ContainsFunc(decisions, func(d *schema.Decision) bool { return wanted(d.Task) && found[d.Task].ID == 0 }) {
				continue
			}
			tasks, err := Tasks(ctx, b.database, TaskQuery{Ours: ours, Statuses: statuses})
			if err != nil {
				return nil, err
			}
			for _, task := range tasks {
				if wanted(task.ID) {
					found[task.ID] = task
				}
			}
		}
	}
	return found, nil
}
