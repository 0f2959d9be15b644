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

// tasks reads the tasks of ours that other societies have rejected. A search
// shows that an update was rolled back only if the rollback reaches our own
// submission, and never shows who rejected it, or why.
func (c *driftCheck) tasks(ctx context.Context, offset int) error {
	updated, err := c.updatedCodes()
	if err != nil || len(updated) == 0 && len(c.ledger.Links()) == 0 {
		return err
	}
	if err := c.Ready(); err != nil {
		return err
	}
	for more := true; more && offset < maxTasks; {
		var page []Task
		if page, more, err = c.account.database.Tasks(ctx, TaskQuery{Ours: true, Statuses: []string{taskRejected}, Offset: offset}); err != nil {
			return err
		}
		var entry state.Entry
		for _, task := range page {
			if err := c.addRejection(&entry, task, updated); err != nil {
				return err
			}
		}
		offset = offset + len(page)
		more = more && len(page) > 0
		if err := c.recordProgress(ctx, entry, partTasks, strconv.Itoa(offset), more); err != nil {
			return err
		}
	}
	return nil
}

// updatedCodes lists, by ISWC, the works whose last request was an update.
func (c *driftCheck) updatedCodes() (map[schema.ISWC][]string, error) {
	updated := map[schema.ISWC][]string{}
	for _, code := range c.ledger.Codes() {
		record, err := c.ledger.Record(code)
		if err != nil {
			return nil, err
		}
		if record.Replaced != "" {
			iswc := cmp.Or(record.Held, record.ISWC)
			updated[iswc] = append(updated[iswc], code)
		}
	}
	return updated, nil
}

func (c *driftCheck) addRejection(entry *state.Entry, task Task, updated map[schema.ISWC][]string) error {
	if task.Status != taskRejected {
		return nil
	}
	note := fmt.Sprintf("Society %s rejected task %d.", task.To, task.ID)
	if task.Message != "" {
		note += ` It said: "` + task.Message + `"`
	}
	// An older task is about something that we have since sent again.
	concerns := func(sent time.Time) bool { return !task.Created.Before(sent) }
	if task.Merge {
		for _, link := range c.ledger.Links() {
			if link.Drift != nil && link.Drift.Note == "" && concerns(link.At) &&
				(slices.Contains(task.ISWCs, link.Duplicate.ISWC) || slices.Contains(task.ISWCs, link.Preferred.ISWC)) {
				link.Drift.Note = note
				entry.Links = append(entry.Links, link)
			}
		}
	}
	if !task.Update || len(task.ISWCs) == 0 {
		return nil
	}
	for _, code := range updated[task.ISWCs[0]] {
		record, err := c.ledger.Record(code)
		if err != nil {
			return err
		}
		// Drift of another kind, and a rejection that has its explanation, are left as they are.
		if known := record.Drift; concerns(record.At) && (known == nil || known.Kind == state.Rejected && known.Note == "") {
			remote := cmp.Or(record.Seen, record.Sent)
			if known != nil {
				remote = known.Remote
			}
			c.addWorkDrift(entry, record, &state.Drift{Kind: state.Rejected, Remote: remote, Note: note})
		}
	}
	return nil
}
