package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"cantus/internal/generic/lists"
	"cantus/schema"
	"cantus/state"
)

// A database has no request that changes a code. The work is added under the new code
// to the ISWC that it has, exactly as the database holds it, since an add with other
// titles or parties is refused (PV/04). The old code is deleted after that.

// databaseMoves is the moves at one database being planned.
type databaseMoves struct {
	*draft
	// account's ledger takes each move as it is planned.
	account *account
	seen    readings
	doubted map[string]bool
	// tasks are our changes that other societies may still reject.
	tasks []Task
}

func (d *draft) planDatabaseMoves(ctx context.Context, a *account, works []*schema.Work) error {
	works = slices.DeleteFunc(works, func(w *schema.Work) bool { return !d.mayBeUnfinished(a, w) })
	m := &databaseMoves{draft: d, account: a}
	if err := m.read(ctx, works); err != nil {
		return err
	}
	a.movedObservations = map[string]*observation{}
	a.strayed = map[string]bool{}
	a.movedDoubts = m.seen.doubts
	for _, w := range works {
		if err := m.plan(w); err != nil {
			return err
		}
	}
	return nil
}

// mayBeUnfinished reports whether a move is worth a search. A block that is kept after
// its move must not cost every plan a request.
func (d *draft) mayBeUnfinished(a *account, w *schema.Work) bool {
	return !a.ledger.Has(w.Code) || a.recordedFormerCodes(w.Code) != nil || d.refresh == RefreshAll || d.alsoRead[w.Code]
}

func (m *databaseMoves) read(ctx context.Context, works []*schema.Work) error {
	if m.refresh == RefreshNone || len(works) == 0 {
		return nil
	}
	a := m.account
	var codes []string
	for _, w := range works {
		codes = append(append(codes, w.Code), m.Catalog.FormerCodes(w.Code)...)
	}
	progress := m.meter(a, "Reading", a.requestsFor(len(codes)))
	remotes, err := a.search(ctx, progress, codes)
	if err != nil {
		return err
	}
	progress.finish()
	if m.seen.works, err = a.observe(ctx, newOwnMerges(m.Catalog, a.ledger), remotes); err != nil {
		return err
	}
	if err := a.disregardLag(ctx, &m.seen); err != nil {
		return err
	}
	m.doubted = m.seen.doubtedCodes()
	// A recorded code that is wrongly taken for gone would stay registered for ever.
	recorded := slices.DeleteFunc(codes, func(code string) bool { return !a.ledger.Has(code) || m.doubted[code] })
	if err := a.confirmAbsences(ctx, recorded, remotes); err != nil {
		return err
	}
	if slices.ContainsFunc(works, func(w *schema.Work) bool { return slices.ContainsFunc(m.Catalog.FormerCodes(w.Code), m.isLive) }) {
		m.tasks, err = a.outstandingTasks(ctx)
	}
	return err
}

// registration is a code that state has, with what the database is known to hold under it.
type registration struct {
	record *state.Record
	// observed is nil if there is only the record to go by.
	observed *observation
}

func (r *registration) gone() bool { return r.observed != nil && r.observed.work == nil }

// iswcs returns the ISWC by which the work is known, and the one under which its
// submission is kept. They differ once another society has merged it away.
func (r *registration) iswcs() (known, kept schema.ISWC) {
	if r.observed == nil || r.gone() {
		return r.record.ISWC, cmp.Or(r.record.Held, r.record.ISWC)
	}
	return r.observed.work.ISWC, cmp.Or(r.observed.storedUnder(), r.observed.work.ISWC)
}

func (m *databaseMoves) isLive(code string) bool {
	if s := m.seen.works[code]; s != nil {
		return s.work != nil
	}
	return m.account.ledger.Has(code)
}

// registration returns nil for a code that neither state nor the database has. One that
// only the database has is taken into state first, so that no crash can lose sight of it.
func (m *databaseMoves) registration(w *schema.Work, code string) (*registration, error) {
	a, observed := m.account, m.seen.works[code]
	record, err := a.ledger.Record(code)
	if record != nil {
		return &registration{record, cmp.Or(observed, recordedObservation(record))}, nil
	}
	if err != nil || observed == nil || observed.work == nil {
		return nil, err
	}
	view := m.view(a, w)
	if code != w.Code && !schema.SameSong(observed.work, view) {
		m.warn(m.Catalog.MoveTo(w.Code).Place, "Old code names another work",
			"%s has %q under the code %s, as %s, and state does not. It is left alone, since its title or its writers are not those of %s. If it is that work, declare its ISWC and withdraw the code with a removed block.",
			a.registry.Title, observed.work.Title, code, observed.work.ISWC, w.Address())
		return nil, nil
	}
	record = &state.Record{
		Code: code, Address: w.Address(), At: m.now(), ISWC: observed.work.ISWC, Held: observed.storedUnder(), Former: observed.aliases,
		Modified: observed.remote.Modified, Sent: a.asHeld(view, observed.work), FormerCodes: a.formerCodesOf(code),
	}
	event := state.Event{At: m.now(), Run: m.Run, Action: string(Adopt), Address: w.Address(), Codes: []string{code}, Answer: "Already registered as " + string(record.ISWC) + "."}
	entry := state.Entry{Records: []state.Record{*record}, Events: []state.Event{event}}
	m.result.recovered[a.name()] = append(m.result.recovered[a.name()], entry)
	return &registration{record, observed}, m.assume(a, entry)
}

// asHeld returns a work as the database holds it, in our spelling as far as that goes.
func (a *account) asHeld(ours, theirs *schema.Work) *schema.Work {
	held := *theirs
	if len(a.database.Compare(ours, theirs)) == 0 {
		held = *ours
	} else if aligner, ok := a.database.(Aligner); ok {
		held = *aligner.Align(ours, theirs)
	}
	held.ISWC = theirs.ISWC
	return &held
}

func (m *databaseMoves) plan(w *schema.Work) error {
	var olds []*registration
	for _, code := range m.Catalog.FormerCodes(w.Code) {
		if m.iswcIsAwaited(code) {
			m.problems = append(m.problems, m.Catalog.MoveTo(w.Code).Place.Errorf("Move must wait",
				"%s does not show yet what became of the last request for %s, so the work's ISWC is not known. Try again once %.0f minutes have passed since that request.",
				m.account.registry.Title, code, SearchLag.Minutes()))
			return nil
		}
		old, err := m.registration(w, code)
		if err != nil {
			return err
		}
		if old != nil {
			olds = append(olds, old)
		}
	}
	if olds == nil {
		m.keepDeletion(w)
		return nil
	}
	current, err := m.registration(w, w.Code)
	if err != nil {
		return err
	}
	// The new code joins the latest old one that is still registered.
	source := olds[max(0, slices.IndexFunc(olds, func(old *registration) bool { return !old.gone() }))]
	c := m.newMove(w, source.record.Code)
	if current == nil || current.gone() && !source.gone() {
		if err := m.planAdd(c, w, source); err != nil {
			return err
		}
		current = source
	}
	for _, old := range olds {
		m.planWithdrawal(c, w, current, old)
	}
	c.Sends = c.View != nil || c.move.withdrawals != nil
	c.Note = strings.TrimSpace(c.Note)
	if c.Sends || c.move.drops != nil {
		m.account.moves[w.Code] = c
	}
	return nil
}

// iswcIsAwaited reports whether a request may have given a code an ISWC that state lacks.
func (m *databaseMoves) iswcIsAwaited(code string) bool {
	last, unanswered := m.account.unanswered(workKey(code))
	_, separating := m.account.ledger.Unconfirmed(separationSubject(code))
	return separating || unanswered && Action(last.Request.Action) == Create
}

// keepDeletion lets the plan warn that a work which is new to state was once deleted under an old code.
func (m *databaseMoves) keepDeletion(w *schema.Work) {
	for _, code := range m.Catalog.FormerCodes(w.Code) {
		if s := m.seen.works[code]; s != nil && s.remote.deleted() && !m.isLive(w.Code) && !m.account.ledger.Has(w.Code) {
			m.account.movedObservations[w.Code] = s
			return
		}
	}
}

// planAdd has a move register the new code. The rest of the plan then sees under that
// code what state and the database have under the old one, drift included.
func (m *databaseMoves) planAdd(c *Change, w *schema.Work, source *registration) error {
	a := m.account
	assumed := renamed(source.record, w)
	known, kept := source.iswcs()
	view := *source.record.Sent
	a.movedObservations[w.Code] = nil
	if s := source.observed; source.gone() {
		assumed.Drift, assumed.Seen = nil, nil
	} else if s != nil {
		view = *a.asHeld(source.record.Sent, s.work)
		a.movedObservations[w.Code] = s.under(w.Code)
	}
	view.Code = w.Code
	view.ISWC = kept
	c.View = &view
	c.Note = fmt.Sprintf("The new code is added to %s.", kept)
	c.record = &state.Record{Code: w.Code, Address: c.Address, ISWC: known, Sent: c.View, FormerCodes: assumed.FormerCodes, Former: source.record.Former, Demerged: source.record.Demerged}
	if kept != known {
		c.record.Held = kept
		c.record.Former = lists.AppendNew(slices.Clone(c.record.Former), kept)
	}
	return m.assume(a, state.Entry{Records: []state.Record{*assumed}})
}

// under returns an observation as it will be under another code.
func (s *observation) under(code string) *observation {
	next := *s
	next.work = new(*s.work)
	next.work.Code = code
	// The registry's time belongs to the old submission.
	next.remote.Modified = time.Time{}
	return &next
}

// planWithdrawal has a move delete an old code, if the work is safe under the current one.
func (m *databaseMoves) planWithdrawal(c *Change, w *schema.Work, current, old *registration) {
	code := old.record.Code
	before, kept := old.iswcs()
	now, _ := current.iswcs()
	wait := func(format string, args ...any) {
		m.noteWaiting(m.account, w)
		m.warn(c.Place, "Old code is not withdrawn yet", "%s keeps %s under %s as well, %s.", m.account.registry.Title, w.Address(), code, fmt.Sprintf(format, args...))
	}
	task := pendingTask(m.tasks, before, kept, now)
	switch {
	case old.gone():
		c.move.drops = append(c.move.drops, code)
		c.Note += fmt.Sprintf(" The registry has already deleted %s.", code)
	case now != before && w.ISWC == "":
		m.problems = append(m.problems, c.Place.Errorf("Old and new code have different ISWCs",
			"%s has %s as %s and %s as %s, so %[2]s is not withdrawn. If they are one work, declare iswc = %[3]q in %[6]s to bring it back to that ISWC, or iswc = %[5]q to give that one up. If they are two, delete this block.",
			m.account.registry.Title, code, before, current.record.Code, now, w.Address()))
	case now != before && now != w.ISWC:
		m.account.strayed[w.Code] = before == w.ISWC
		wait("until the new code has the declared ISWC. Apply again after that")
	case c.View == nil && (m.doubted[w.Code] || m.account.awaits(w.Code)):
		wait("until its searches confirm the new code. Apply again later")
	case task != nil:
		wait("until task %d is approved, since a rejection would roll back a change to the work. Apply again after that", task.ID)
	default:
		record := &state.Record{Code: code, Address: c.Address, ISWC: before, Held: kept, Modified: old.record.Modified, Sent: old.record.Sent}
		if s := old.observed; s != nil && s.remote.Work != nil {
			record.Held, record.Modified = s.remote.Work.ISWC, s.remote.Modified
		}
		c.move.withdrawals = append(c.move.withdrawals, &Change{
			Provider: m.account.name(), Address: c.Address, Code: code, Action: Delete, Sends: true, record: record, reason: "work code changed to " + w.Code,
		})
		if c.View != nil {
			c.Note += fmt.Sprintf(" Once it is accepted there, %s is deleted.", code)
		} else {
			c.Note += fmt.Sprintf(" The new code is registered as %s, so %s is deleted.", now, code)
		}
	}
}

func (a *account) outstandingTasks(ctx context.Context) ([]Task, error) {
	return Tasks(ctx, a.database, TaskQuery{Ours: true, Statuses: []string{taskOutstanding}})
}

// pendingTask returns an outstanding task about any of some ISWCs, or nil.
func pendingTask(tasks []Task, iswcs ...schema.ISWC) *Task {
	for i, task := range tasks {
		if task.Status == taskOutstanding && slices.ContainsFunc(task.ISWCs, func(iswc schema.ISWC) bool { return slices.Contains(iswcs, iswc) }) {
			return &tasks[i]
		}
	}
	return nil
}
