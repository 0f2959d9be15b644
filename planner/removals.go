package planner

import (
	"cmp"
	"fmt"
	"strings"

	"cantus/schema"
	"cantus/state"
)

// ForgetNote is the note of a change that leaves a work registered, and the answer of its event.
const ForgetNote = "Cantus stops managing the work, and sends nothing."

// removals returns the selected removals of a provider. One whose work is not
// in state has most likely been carried out, but state may also have been lost,
// or the work forgotten.
func (d *draft) removals(a *account) (recorded, unrecorded []*schema.Removal) {
	for _, r := range d.Catalog.Removals {
		switch {
		case !r.AppliesTo(a.name()) || !d.selection.hasRemoval(r.Code):
		case a.ledger.Has(r.Code):
			recorded = append(recorded, r)
		default:
			unrecorded = append(unrecorded, r)
		}
	}
	return recorded, unrecorded
}

func codesToDelete(removals []*schema.Removal) (codes []string) {
	for _, r := range removals {
		if !r.Forget {
			codes = append(codes, r.Code)
		}
	}
	return codes
}

func (d *draft) planRemovals(a *account, removals []*schema.Removal, observations map[string]*observation) (changes []*Change, _ error) {
	var forgotten []*Change
	for _, r := range removals {
		record, err := a.ledger.Record(r.Code)
		if err != nil {
			return nil, err
		}
		if record == nil {
			s := observations[r.Code]
			if r.Forget || s == nil || s.work == nil {
				continue
			}
			record = &state.Record{Code: r.Code, Address: "removed." + r.Code, ISWC: s.work.ISWC, Sent: s.work}
		}
		c := &Change{Address: record.Address, Code: r.Code, Title: record.Sent.Title, Place: r.Place, record: record, reason: r.Reason}
		switch {
		case r.Forget:
			c.Action, c.Note = Forget, ForgetNote
			forgotten = append(forgotten, c)
		case a.inbox != nil:
			c.Action = Manual
			c.step = &state.Step{Kind: state.WithdrawStep, Subject: r.Code, Address: c.Address, Title: c.Title, Detail: "Give the reason: " + r.Reason + "."}
			c.Note = fmt.Sprintf("%s has no way to withdraw a work by file. Ask its staff to withdraw work %s, giving the reason: %s.", a.registry.Title, r.Code, r.Reason)
			if record.FormerCodes != nil {
				known := " It may be known there as " + strings.Join(record.FormerCodes, " or ") + "."
				c.step.Detail += known
				c.Note += known
			}
		default:
			s := cmp.Or(observations[r.Code], recordedObservation(record))
			if last, ok := a.unanswered(workKey(r.Code)); ok && Action(last.Request.Action) == Create && s != nil && s.work == nil {
				// The work may have been registered again, under an ISWC that is not yet known.
				continue
			}
			d.planDeletion(a, c, s)
		}
		changes = append(changes, c)
	}
	d.markUnfinished(a, forgotten)
	return changes, nil
}

func (d *draft) planDeletion(a *account, c *Change, s *observation) {
	if s != nil {
		c.Drift = a.findDrift(c.record, s, nil)
		if c.Drift != nil {
			d.result.Findings = append(d.result.Findings, *c.Drift)
		}
		if s.work == nil {
			c.Action, c.Note = Forget, "The registry has already deleted the work."
			return
		}
		c.record = &state.Record{Code: c.Code, Address: c.Address, ISWC: s.work.ISWC, Held: s.storedUnder(), Modified: s.remote.Modified, Sent: c.record.Sent}
		if s.remote.Work != nil {
			c.record.Held = s.remote.Work.ISWC
		}
	}
	c.Action = Delete
	c.Sends = true
	c.Note = "Reason: " + c.reason + "."
	c.Differences = []schema.Difference{iswcDifference(c.record.ISWC, "")}
	c.needs = []string{demergeKey(schema.Ref{Code: c.Code})}
}
