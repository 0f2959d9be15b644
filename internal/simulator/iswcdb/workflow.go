package iswcdb

import (
	"cmp"
	"slices"
	"time"

	"cantus/internal/simulator/store"
)

const (
	updateApproval  = "UpdateApproval"
	mergeApproval   = "MergeApproval"
	demergeApproval = "DemergeApproval"

	// The two directions in which an agency lists tasks.
	assignedToMe = "AssignedToMe"
	createdByMe  = "CreatedByMe"

	outstanding = "Outstanding"
	approved    = "Approved"
	rejected    = "Rejected"
	cancelled   = "Cancelled"

	// A task that nobody answers is approved after this long (3.4.2).
	silentApproval = 30 * 24 * time.Hour
)

// change is an update, merge or demerge, with what it takes to roll it back.
type change struct {
	ID   int64     `json:"id"`
	Type string    `json:"type"`
	By   string    `json:"by"`
	At   time.Time `json:"at,omitzero"`
	// ISWCs holds the ISWC that changed and, for a merge or demerge, the preferred one.
	ISWCs []string `json:"iswcs"`
	// Before is the work as it was. If it is nil, ISWCs[0] had the parent Parent.
	Before     *work   `json:"before,omitempty"`
	Parent     string  `json:"parent,omitempty"`
	Tasks      []int64 `json:"tasks,omitempty"`
	RolledBack bool    `json:"rolledBack,omitempty"`
}

// task asks one agency to approve a change.
type task struct {
	ID       int64     `json:"id"`
	Change   int64     `json:"change"`
	Assigned string    `json:"assigned"`
	Status   string    `json:"status"`
	Created  time.Time `json:"created"`
	Message  string    `json:"message,omitempty"`
}

func changeKey(id int64) string { return "change/" + store.Ordinal(id) }
func taskKey(id int64) string   { return "task/" + store.Ordinal(id) }

func inboxPrefix(agency, direction string) string { return "inbox/" + agency + "/" + direction + "/" }

// historyPrefix indexes an agency's changes to an ISWC.
func historyPrefix(agency, iswc string) string { return "history/" + agency + "/" + iswc + "/" }

func (db *DB) change(id int64) change {
	c, _ := store.Get[change](db.tx, changeKey(id))
	return c
}

func (db *DB) task(id int64) (task, bool) {
	t, ok := store.Get[task](db.tx, taskKey(id))
	if t.Status == outstanding && db.now.Sub(t.Created) > silentApproval {
		t.Status = approved
	}
	return t, ok
}

// propose records a change that has been made, with a task for each other agency that it touches (PV/11).
func (db *DB) propose(c change, message string) change {
	c.ID, c.At = db.tx.Next("change"), db.now
	asked := []string{c.By}
	for _, iswc := range c.ISWCs {
		store.Put(db.tx, historyPrefix(c.By, iswc)+store.Ordinal(c.ID), c.ID)
		for _, w := range db.liveWorks(iswc) {
			if agency := w.Data.Agency; !slices.Contains(asked, agency) {
				asked = append(asked, agency)
				db.assign(&c, agency, message)
			}
		}
	}
	store.Put(db.tx, changeKey(c.ID), c)
	return c
}

func (db *DB) assign(c *change, agency, message string) {
	t := task{
		ID: db.tx.Next("task"), Change: c.ID, Assigned: agency, Status: outstanding, Created: cmp.Or(c.At, db.now),
		Message: cmp.Or(message, "Agency "+c.By+" changed "+c.ISWCs[0]),
	}
	c.Tasks = append(c.Tasks, t.ID)
	store.Put(db.tx, taskKey(t.ID), t)
	store.Put(db.tx, inboxPrefix(agency, assignedToMe)+store.Ordinal(t.ID), t.ID)
	store.Put(db.tx, inboxPrefix(c.By, createdByMe)+store.Ordinal(t.ID), t.ID)
}

// TaskQuery selects a page of an agency's tasks. No status means the outstanding ones.
type TaskQuery struct {
	Agency, Direction string
	Statuses          []string
	Start, Length     int
}

// Tasks lists tasks, oldest first.
func (db *DB) Tasks(q TaskQuery) []Task {
	if len(q.Statuses) == 0 {
		q.Statuses = []string{outstanding}
	}
	if db.rules.TaskPage > 0 {
		q.Length = min(q.Length, db.rules.TaskPage)
	}
	page, skip := []Task{}, q.Start
	for id := range store.Scan[int64](db.tx, inboxPrefix(q.Agency, q.Direction)) {
		switch t, _ := db.task(id); {
		case len(page) == q.Length:
			return page
		case !slices.Contains(q.Statuses, t.Status):
		case skip > 0:
			skip--
		default:
			page = append(page, db.present(t, q.Agency))
		}
	}
	return page
}

// present shows a task with the ISWC on which the reader has a work, where there is a choice.
func (db *DB) present(t task, reader string) Task {
	c := db.change(t.Change)
	shown := Task{
		ID: t.ID, Type: c.Type, Status: t.Status, Created: timestamp(t.Created),
		Originating: c.By, Assigned: t.Assigned, Message: t.Message,
	}
	iswcs := c.ISWCs
	if c.RolledBack && c.Before != nil {
		iswcs = append(iswcs, c.Before.ISWC)
	}
	if found := db.describeAll(iswcs); len(found) > 0 {
		shown.Metadata = &found[max(0, slices.IndexFunc(found, func(m Metadata) bool {
			return slices.ContainsFunc(m.Works, func(v Verified) bool { return v.Agency == reader })
		}))]
	}
	return shown
}

// Decide is the COA transaction. The agency that made a change may cancel its
// task, but only the one it is assigned to may approve or reject it.
func (db *DB) Decide(agency string, d Decision) Task {
	t, ok := db.task(d.TaskID)
	c := db.change(t.Change)
	entitled := agency == t.Assigned || agency == c.By && d.Status == cancelled
	if !ok || !entitled || c.Type != d.Type || t.Status != outstanding {
		return Task{ID: d.TaskID, Type: d.Type, Rejection: Reject(152)}
	}
	return db.present(db.settle(t, c, d.Status, d.Message), agency)
}

func (db *DB) settle(t task, c change, status, message string) task {
	t.Status, t.Message = status, cmp.Or(message, t.Message)
	store.Put(db.tx, taskKey(t.ID), t)
	if status == rejected && !c.RolledBack {
		db.rollBack(c, t.Assigned)
		c.RolledBack = true
		store.Put(db.tx, changeKey(c.ID), c)
	}
	return t
}

// rollBack undoes a change (3.4.2), as far as later ones have left it standing.
func (db *DB) rollBack(c change, by string) {
	changed := c.ISWCs[0]
	if c.Before != nil {
		w, gone := db.liveWork(db.refOf(c.Before.Data))
		if gone != nil || w.ID != c.Before.ID {
			return
		}
		if c.Type == updateApproval {
			w.Data = c.Before.Data
		}
		if w.ISWC == changed {
			w.ISWC = c.Before.ISWC
		}
		db.save(w, by)
		return
	}
	made := ""
	if c.Type == mergeApproval {
		made = c.ISWCs[1]
	}
	if e, _ := db.entry(changed); e.Parent == made && !db.within(c.Parent, changed) {
		db.link(changed, c.Parent, by)
	}
}
