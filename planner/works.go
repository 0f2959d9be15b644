package planner

import (
	"cmp"
	"slices"

	"cantus/internal/generic/lists"
	"cantus/schema"
	"cantus/state"
)

// threeViews is one work as declared, recorded and observed at a database.
type threeViews struct {
	declared *schema.Work
	// record is nil for a work that is new to state.
	record *state.Record
	// observed is nil for a work that has not been read.
	observed *observation
	// iswc is the work's ISWC as the registry has it, before any change of ours.
	iswc schema.ISWC
	// former are the ISWCs that the registry has replaced with that one.
	former []schema.ISWC
}

// absent reports whether the registry is taken not to hold the work.
func (t *threeViews) absent() bool {
	if t.observed != nil {
		return t.observed.work == nil
	}
	return t.record == nil
}

// planWorks plans a database's works. All their ISWCs are resolved first,
// because each work's view holds those of the works that it refers to.
func (d *draft) planWorks(a *account, works []*schema.Work, seen readings) ([]*Change, error) {
	all := make([]threeViews, len(works))
	for i, w := range works {
		record, err := a.ledger.Record(w.Code)
		if err != nil {
			return nil, err
		}
		all[i] = threeViews{declared: w, record: record, observed: cmp.Or(seen.works[w.Code], recordedObservation(record))}
		d.resolveISWC(a, &all[i])
	}
	var changes []*Change
	for i := range all {
		if c := d.planSeparation(a, &all[i]); c != nil {
			changes = append(changes, c)
		}
	}
	// This waits until every separation is planned, so that the order of the works
	// does not decide which of them are separated.
	for _, c := range changes {
		d.assigned[c.Code] = schema.PendingISWC
	}
	returned := returnersIn(d.accounts, a.realm())
	for i := range all {
		if c := d.planDemergeAgain(&all[i]); c != nil {
			changes = append(changes, c)
		}
		if c := d.planWork(a, &all[i], returned); c != nil {
			changes = append(changes, c)
		}
	}
	return changes, nil
}

// resolveISWC works out which ISWC a work has and which it will have.
func (d *draft) resolveISWC(a *account, t *threeViews) {
	w := t.declared
	if t.record != nil && !t.absent() {
		t.iswc, t.former = t.record.ISWC, t.record.Former
	}
	if t.observed != nil && !t.absent() {
		for _, old := range slices.Concat([]schema.ISWC{t.iswc, t.observed.remote.Archived}, t.observed.aliases) {
			if old != "" && !slices.Contains(t.former, old) {
				t.former = append(t.former, old)
			}
		}
		t.iswc = t.observed.work.ISWC
		t.former = lists.NilIfEmpty(slices.DeleteFunc(t.former, func(old schema.ISWC) bool { return old == t.iswc }))
	}
	if a.strayed[w.Code] {
		t.former = lists.NilIfEmpty(slices.DeleteFunc(t.former, func(old schema.ISWC) bool { return old == w.ISWC }))
	}
	will := cmp.Or(w.ISWC, t.iswc, schema.PendingISWC)
	if slices.Contains(t.former, w.ISWC) {
		will = t.iswc
		d.warn(w.At("iswc"), "Declared ISWC has been replaced",
			"%s now knows %s as %s. To say so in the catalogue, run `cantus drift --accept %s`.", a.registry.Title, w.Address(), t.iswc, w.Address())
	}
	if a == d.iswcSource && (t.record == nil || t.absent() || will != t.record.ISWC || slices.Contains(t.former, w.ISWC) || a.strayed[w.Code]) {
		d.assigned[w.Code] = will
	}
}

func (d *draft) planWork(a *account, t *threeViews, returned returners) *Change {
	w := t.declared
	view := d.view(a, w)
	c := &Change{
		Address: w.Address(), Code: w.Code, Title: w.Title, View: view, Place: w.Place, needs: d.needs(w.Refs()),
		record: &state.Record{Code: w.Code, Address: w.Address(), Former: t.former},
	}
	if t.record != nil && t.observed != nil {
		c.Drift = a.findDrift(t.record, t.observed, view)
		if c.Drift != nil {
			c.Drift.Address = w.Address()
			d.result.Findings = append(d.result.Findings, *c.Drift)
		}
	}
	if view.ISWC == schema.PendingISWC && !t.absent() {
		c.needs = append(c.needs, demergeKey(schema.Ref{Code: w.Code}))
	}
	switch {
	case t.absent():
		c.Action, c.Sends = Create, true
		d.warnOfSecondISWC(a, t)
		t.markKnownISWCs(a, c, returned)
	case t.record == nil:
		c.Action = Adopt
		c.Differences = a.differencesFromRemote(t.observed.work, view)
		c.Sends = len(c.Differences) > 0
		c.Note = "Already registered as " + string(t.iswc) + "."
	case !d.planRecorded(a, t, c) && !d.replaced[w.Code]:
		return nil
	}
	if d.replaced[w.Code] && (!c.Sends || c.Action == Update && c.Differences == nil) {
		sendAgain(c)
	}
	t.fillRecord(a, c)
	return c
}

// warnOfSecondISWC warns of a creation whose work code the registry knows already.
func (d *draft) warnOfSecondISWC(a *account, t *threeViews) {
	w := t.declared
	if t.observed == nil || t.observed.foreignNote() == "" || w.ISWC != "" {
		return
	}
	d.warn(w.At("code"), "Work code registered by another source",
		"%s has no submission of ours for %s. %s If that is the same work, declare its ISWC or correct the provider block, so that it gets no second one.",
		a.registry.Title, w.Address(), t.observed.foreignNote())
}

// notSentAgain words the drift that would only recur if the same work were sent again.
var notSentAgain = map[state.DriftKind]struct{ summary, cause string }{
	state.Rejected: {"Update rejected by another society", "The last update of %[1]s was rolled back"},
	state.Altered:  {"Work altered by the registry", "%[1]s was accepted, but not stored as it was sent"},
}

// planRecorded plans a work that is in state and in the registry, and reports
// whether it needs anything.
func (d *draft) planRecorded(a *account, t *threeViews, c *Change) bool {
	// What the registry has done to the ISWC is drift, not a change of ours.
	sent := *t.record.Sent
	sent.ISWC = t.iswc
	edits := schema.Diff(&sent, c.View)
	if c.Drift == nil && len(edits) == 0 && t.record.KnownDrift() != nil {
		c.Action, c.Note = Adopt, "The drift that state remembers has gone, and nothing is sent."
		return true
	}
	if c.Drift == nil {
		c.Action, c.Sends, c.Differences = Update, true, edits
		return len(edits) > 0
	}
	if c.Drift.Kind == state.DemergeRejected {
		return d.planRejectedDemerge(t, c, edits)
	}
	remaining := a.differencesFromRemote(t.observed.work, c.View)
	warning, rejected := notSentAgain[c.Drift.Kind]
	edited := c.Drift.Kind == state.Altered || !a.matchesRecord(t.record, t.observed.work, c.View)
	switch {
	case rejected && len(edits) == 0 && !d.selection.names(c.Address) && !d.replaced[c.Code]:
		d.warn(c.Place, warning.summary,
			warning.cause+", and is not sent again until the work changes. To insist, use --target %[1]s; to take the registry's side, run `cantus drift --accept %[1]s`.",
			c.Address)
		c.Action = Adopt
		c.record.Drift = &state.Drift{Kind: c.Drift.Kind, Remote: t.observed.work, Note: c.Drift.Note}
		// A move leaves a record without the drift, and the work would then be sent again.
		return t.iswc != t.record.ISWC || a.moves[c.Code] != nil
	case !edited && !rejected && len(edits) > 0:
		c.Action, c.Sends, c.Differences = Update, true, edits
	case !edited && !rejected, edited && len(remaining) == 0:
		c.Action = Adopt
		c.Differences = schema.Diff(t.record.Sent, c.View)
		c.Note = "State follows the registry, and nothing is sent."
	case len(edits) > 0:
		c.Action, c.Sends, c.Differences = Update, true, edits
		c.Note = "The update also replaces what the drift shows."
	default:
		c.Action, c.Sends, c.Differences = Update, true, remaining
		c.Note = "The declared work is sent again, which undoes the drift."
	}
	return true
}

// fillRecord fills in the record that the change will leave.
func (t *threeViews) fillRecord(a *account, c *Change) {
	var before *schema.Work
	switch {
	case t.observed != nil:
		before = t.observed.work
		c.record.Held = t.observed.storedUnder()
		c.record.Modified = t.observed.remote.Modified
	case t.record != nil:
		before = cmp.Or(t.record.Seen, t.record.Sent)
		c.record.Held = t.record.Held
	}
	if before == nil {
		return
	}
	c.before = before
	if c.View.ISWC != t.iswc {
		c.record.Held, c.record.Former = "", nil
	}
	if digest := a.database.Digest(before); c.Sends && digest != a.database.Digest(c.View) {
		c.record.Replaced = digest
	} else if !c.Sends && cmp.Or(c.record.Drift, &state.Drift{}).Kind == state.Altered {
		c.record.Seen = before
	}
}

// differencesFromRemote returns what sending a view would alter at the registry.
func (a *account) differencesFromRemote(remote, view *schema.Work) []schema.Difference {
	differences := a.database.Compare(view, remote)
	for i := range differences {
		x := &differences[i]
		x.Before, x.After = x.After, x.Before
	}
	if view.ISWC != remote.ISWC {
		differences = slices.Insert(differences, 0, iswcDifference(remote.ISWC, view.ISWC))
	}
	return differences
}

// needs returns the keys of the changes that give these works their ISWCs.
func (d *draft) needs(refs []schema.Ref) (keys []string) {
	for _, ref := range refs {
		if _, ok := d.assigned[ref.Code]; ok {
			keys = append(keys, workKey(ref.Code))
		}
	}
	return keys
}
