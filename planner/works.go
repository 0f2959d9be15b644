package planner

import (
	"cmp"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// threeViews is one work as declared, recorded and observed at a database.
type threeViews struct {
	declared *schema.Work
	// appendEntry is nil for a work that is new to state.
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
	for i := range all {
		if c := d.planWork(a, &all[i]); c != nil {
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
		for _, old := range append([]schema.ISWC{t.iswc}, t.observed.aliases...) {
			if old != "" && !slices.Contains(t.former, old) {
				t.former = append(t.former, old)
			}
		}
		t.iswc = t.observed.work.ISWC
		t.former = nilIfEmpty(slices.DeleteFunc(t.former, func(old schema.ISWC) bool { return old == t.iswc }))
	}
	will := cmp.Or(w.ISWC, t.iswc, schema.PendingISWC)
	if slices.Contains(t.former, w.ISWC) {
		will = t.iswc
		d.warn(w.At("iswc"), "Declared ISWC has been replaced",
			"%s now knows %s as %s. To say so in the catalogue, run `cantus drift --accept %s`.", a.registry.Title, w.Address(), t.iswc, w.Address())
	}
	if a == d.iswcSource && (t.record == nil || t.absent() || will != t.record.ISWC) {
		d.assigned[w.Code] = will
	}
}

// planSeparation plans the demerge that gives a work an ISWC of its own, where it is
// declared to be distinct from the one that the registry attached it to.
func (d *draft) planSeparation(a *account, t *threeViews) *Change {
	w := t.declared
	if a != d.iswcSource || t.iswc == "" || w.ISWC != "" || w.Disambiguation == nil ||
		!slices.ContainsFunc(w.Disambiguation.From, func(ref schema.Ref) bool { return d.ref(a, ref).ISWC == t.iswc }) {
		return nil
	}
	if t.record == nil {
		d.warn(w.At("disambiguation"), "Work shares its ISWC",
			"%s has the ISWC of a work that it is declared to be distinct from. Once it is adopted, the next plan gives it its own.", w.Address())
		return nil
	}
	return &Change{
		Address: w.Address(), Code: w.Code, Title: w.Title, Action: Demerge, Sends: true, Place: w.Place,
		Differences: []schema.Difference{iswcDifference(t.iswc, schema.PendingISWC)},
		Note:        "The work shares its ISWC with one that it is declared to be distinct from, so it is taken out and given its own.",
		links:       []state.Link{{Duplicate: schema.Ref{Code: w.Code, ISWC: t.iswc}, Preferred: schema.Ref{ISWC: t.iswc}, Address: w.Address()}},
	}
}

func (d *draft) planWork(a *account, t *threeViews) *Change {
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

// planRecorded plans a work that is in state and in the registry, and reports
// whether it needs anything.
func (d *draft) planRecorded(a *account, t *threeViews, c *Change) bool {
	// What the registry has done to the ISWC is drift, not a change of ours.
	sent := *t.record.Sent
	sent.ISWC = t.iswc
	edits := schema.Diff(&sent, c.View)
	if c.Drift == nil && len(edits) == 0 && t.record.Drift != nil {
		c.Action, c.Note = Adopt, "The drift that state remembers has gone, and nothing is sent."
		return true
	}
	if c.Drift == nil {
		c.Action, c.Sends, c.Differences = Update, true, edits
		return len(edits) > 0
	}
	remaining := a.differencesFromRemote(t.observed.work, c.View)
	rejected := c.Drift.Kind == state.Rejected
	edited := !a.matchesRecord(t.record, t.observed.work, c.View)
	switch {
	case rejected && len(edits) == 0 && !d.selection.names(c.Address) && !d.replaced[c.Code]:
		d.warn(c.Place, "Update rejected by another society",
			"The last update of %s was rolled back, and is not sent again until the work changes. To insist, use --target %s; to take the registry's side, run `cantus drift --accept %s`.",
			c.Address, c.Address, c.Address)
		c.Action = Adopt
		c.record.Drift = &state.Drift{Kind: state.Rejected, Remote: t.observed.work, Note: c.Drift.Note}
		return t.iswc != t.record.ISWC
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
	} else if !c.Sends && t.record != nil && c.record.Drift == nil && len(a.database.Compare(c.View, before)) > 0 {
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

func nilIfEmpty[T any](items []T) []T {
	if len(items) == 0 {
		return nil
	}
	return items
}
