package planner

import (
	"cmp"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// earlierRegistration stands for the name of a file that a record does not have.
const earlierRegistration = "an earlier registration"

// ISWCOmitter is an inbox whose files may have no place for a work's ISWC.
type ISWCOmitter interface {
	Inbox
	// OmitsISWCs reports whether that is so. A work is then not sent again for its ISWC.
	OmitsISWCs() bool
}

func (a *account) omitsISWCs() bool {
	omitter, ok := a.inbox.(ISWCOmitter)
	return ok && omitter.OmitsISWCs()
}

// planInbox plans from the catalogue and state alone.
func (d *draft) planInbox(a *account) ([]*Change, error) {
	changed := d.changedWorks(a, d.works(a))
	changes := make([]*Change, 0, len(changed))
	recoding := a.openRecodings()
	for _, w := range changed {
		if recoding[w.Code] {
			d.warnOfWaitingRow(a, w)
			continue
		}
		record, err := a.ledger.Record(w.Code)
		if err != nil {
			return nil, err
		}
		changes = append(changes, d.planRow(a, w, record))
	}
	recorded, _ := d.removals(a)
	removals, err := d.planRemovals(a, recorded, nil)
	return slices.Concat(changes, removals, d.planDuplicateSteps(a)), err
}

func (d *draft) planRow(a *account, w *schema.Work, record *state.Record) *Change {
	c := &Change{
		Address: w.Address(), Code: w.Code, Title: w.Title, Action: Create, Sends: true, View: d.view(a, w), Place: w.Place,
		record: &state.Record{Code: w.Code, Address: w.Address()}, asked: d.replaced[w.Code],
	}
	// A row waits for its ISWC, and also for a declared one to be confirmed.
	if c.View.ISWC != "" {
		c.needs = d.needs([]schema.Ref{{Code: w.Code}})
	}
	switch {
	case record == nil && slices.Contains(w.AlreadyRegistered, a.name()) && !d.replaced[w.Code]:
		c.Action, c.Sends = Adopt, false
		c.Note = "Marked as already registered, so nothing is sent."
	case record == nil:
	case neverArrived(record):
	default:
		c.Action = Update
		c.before = record.Sent
		c.Differences = schema.Diff(record.Sent, c.View)
		if a.omitsISWCs() {
			c.Differences = slices.DeleteFunc(c.Differences, func(x schema.Difference) bool { return x.Path == "iswc" })
		}
		if len(c.Differences) == 0 && record.Drift == nil && !c.asked {
			// State follows the ISWC, because acknowledgements are compared with it.
			c.Action, c.Sends, c.record = Adopt, false, record
			c.Note = "Only its ISWC changes, for which the files have no place, so nothing is sent."
			return c
		}
		c.record.Replaced = cmp.Or(record.File, earlierRegistration)
		answers := a.answers(w.Code)
		c.record.EarlierRejected = answers.rejectedOutright() || record.Drift != nil && record.EarlierRejected
	}
	if d.replaced[w.Code] && c.Action == Update && len(c.Differences) == 0 {
		c.Note = replacedNote
	}
	if record != nil && record.ISWC != "" && c.View.ISWC == "" && !a.omitsISWCs() {
		d.warn(w.Place, "ISWC dropped from a registered work",
			"%s was sent %s with ISWC %s, and no provider now gives it one. To keep it, declare it as iswc.", a.registry.Title, w.Address(), record.ISWC)
	}
	if record != nil && record.Drift != nil {
		c.Drift = &Finding{Provider: a.name(), Address: c.Address, Code: w.Code, Title: w.Title, Kind: record.Drift.Kind, Note: record.Drift.Note}
		d.result.Findings = append(d.result.Findings, *c.Drift)
	}
	return c
}
