package planner

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// Fate is what became of a change.
type Fate string

// The fates of a change.
const (
	Applied  Fate = "applied"
	Rejected Fate = "rejected"
	// Blocked is a change that needed another, which failed.
	Blocked Fate = "blocked"
	// Stopped is a change that the apply did not reach, or learn the end of.
	Stopped Fate = "stopped"
	// Unconfirmed is a change that was accepted, but whose result only a search can
	// tell, and none has yet.
	Unconfirmed Fate = "unconfirmed"
)

// Outcome is a change and what became of it.
type Outcome struct {
	Change *Change
	Fate   Fate
	// Answer is what the registry said, or why the change was blocked.
	Answer    string
	Rejection *Rejection
	// ISWC is the work's, and Matches the registered works that a new one
	// resembles. If ISWC is among them, the work was attached to that one.
	ISWC    schema.ISWC
	Matches []Match
	// Replaced is the ISWC that a database was sent, if it has answered with another.
	Replaced schema.ISWC
	// Altered leads from an accepted work as it was sent to what the registry made of it.
	Altered []schema.Difference
	// Ineligible is as in [Result].
	Ineligible bool
}

// noteReplacedISWC fills in Replaced, for a change that a database has dealt with.
func (o *Outcome) noteReplacedISWC() {
	if view := o.Change.View; o.Fate == Applied && o.Change.Action != Move && view != nil && view.ISWC != schema.PendingISWC && view.ISWC != o.ISWC {
		o.Replaced = view.ISWC
	}
}

// Report is what an apply did.
type Report struct {
	// Outcomes are in the order of the plan's changes.
	Outcomes []*Outcome
	// Submissions are the files that were sent.
	Submissions []state.Submission
}

// Apply carries out a plan. One that was saved, or made without a refresh, is
// first confirmed against the registries, and refused with [ErrStale] if
// anything that it rests on has changed.
//
// A rejected change is no error: it blocks what needs it, and the report says
// so. An error stops one provider, or all if state cannot be written. When
// the context ends, the request in flight is finished and recorded. The report
// is nil only if nothing was sent.
func (p *Planner) Apply(ctx context.Context, plan *Plan) (*Report, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	if !plan.fresh || plan.Options.Refresh == RefreshNone {
		var err error
		if plan, err = p.confirm(ctx, plan); err != nil {
			return nil, err
		}
	}
	if err := plan.CheckFiles(); err != nil {
		return nil, err
	}
	r := &applyRun{Planner: p, report: &Report{}, outcomes: make(map[*Change]*Outcome, len(plan.Changes)), needed: map[string]*Outcome{}}
	byProvider := map[string][]*Change{}
	for _, c := range plan.Changes {
		r.add(c)
		byProvider[c.Provider] = append(byProvider[c.Provider], c)
	}
	for _, a := range p.accounts {
		if slices.ContainsFunc(byProvider[a.name()], func(c *Change) bool { return c.Sends }) {
			if err := a.Ready(); err != nil {
				return nil, fmt.Errorf("%s: %w", a.registry.Title, err)
			}
		}
	}
	var failures []error
	for _, a := range p.accounts {
		err := r.applyAccount(ctx, a, plan, byProvider[a.name()])
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", a.registry.Title, err))
		}
		if _, unwritable := errors.AsType[*stateError](err); unwritable {
			return r.report, errors.Join(failures...)
		}
		if ctx.Err() != nil {
			break
		}
	}
	return r.report, errors.Join(append(failures, p.checkpoint(ctx))...)
}

// applyRun is an apply under way.
type applyRun struct {
	*Planner
	report   *Report
	outcomes map[*Change]*Outcome
	// needed holds the outcomes at the source of ISWCs, by the keys with which
	// other changes depend on them.
	needed map[string]*Outcome
}

func (r *applyRun) add(c *Change) {
	outcome := &Outcome{Change: c, Fate: Stopped}
	r.outcomes[c] = outcome
	r.report.Outcomes = append(r.report.Outcomes, outcome)
	if a := iswcSource(r.accounts); a != nil && c.Provider == a.name() && c.key() != "" {
		r.needed[c.key()] = outcome
	}
}

func (r *applyRun) applyAccount(ctx context.Context, a *account, plan *Plan, changes []*Change) error {
	for _, entry := range plan.recovered[a.name()] {
		if err := r.appendEntry(ctx, a, entry); err != nil {
			return err
		}
	}
	if err := r.recordRejections(ctx, a, plan.Findings, changes); err != nil {
		return err
	}
	if len(changes) > 0 {
		if err := r.dropOldRemovals(ctx, a); err != nil {
			return err
		}
		// Once a work is sent again, nothing shows that its failed file has overtaken a step.
		if err := r.dropSuperseded(ctx, a); err != nil {
			return err
		}
	}
	s := &sender{applyRun: r, account: a, size: a.registry.BatchSize, progress: r.meter(a, "Sending", a.requests(changes))}
	for _, step := range a.steps(changes) {
		if err := ctx.Err(); err != nil {
			return err
		}
		err := s.step(ctx, slices.DeleteFunc(slices.Clone(step), r.blocked))
		if a.database != nil {
			// The other providers go on even if this one stops, so they must learn of these.
			for _, c := range step {
				r.outcomes[c].noteReplacedISWC()
			}
		}
		if err != nil {
			return err
		}
	}
	s.progress.finish()
	return r.dropSuperseded(ctx, a)
}

// blocked reports whether a change needs one that did not succeed.
func (r *applyRun) blocked(c *Change) bool {
	var needs []*Outcome
	for _, earlier := range c.after {
		needs = append(needs, r.outcomes[earlier])
	}
	for _, key := range c.needs {
		needs = append(needs, r.needed[key])
	}
	for _, needed := range needs {
		if needed != nil && needed.Change != c && needed.Fate != Applied {
			outcome := r.outcomes[c]
			outcome.Fate = Blocked
			outcome.Answer = fmt.Sprintf("it needs the %s of %s at %s", needed.Change.Action, needed.Change.Address, r.titleOf(needed.Change.Provider))
			return true
		}
	}
	return false
}

func (r *applyRun) titleOf(provider string) string {
	return r.accounts[slices.IndexFunc(r.accounts, func(a *account) bool { return a.name() == provider })].registry.Title
}

// withAssignedISWC gives a reference the ISWC that its work now has at an account,
// if the plan's was pending or the source has since answered it with another.
func (r *applyRun) withAssignedISWC(a *account, ref schema.Ref) schema.Ref {
	switch outcome := r.needed[workKey(ref.Code)]; {
	case ref.ISWC == schema.PendingISWC:
		summary, _ := iswcSource(r.accounts).ledger.Peek(ref.Code)
		ref.ISWC = summary.ISWC
	case outcome != nil && ref.ISWC != "" && ref.ISWC == outcome.Replaced:
		// The resolver keeps a rehearsal's ISWC from a registry that is more real.
		offline := resolver{catalog: r.Catalog, iswcSource: iswcSource(r.accounts)}
		ref = offline.ref(a, ref)
	}
	return ref
}

// withAssignedISWCs returns a change's view with the ISWCs that earlier waves have assigned.
func (r *applyRun) withAssignedISWCs(a *account, c *Change) schema.Work {
	view := *c.View
	view.ISWC = r.withAssignedISWC(a, schema.Ref{Code: c.Code, ISWC: view.ISWC}).ISWC
	if a.database != nil && c.Action == Create && c.View.ISWC == schema.PendingISWC {
		view.ISWC = "" // The ledger still has the ISWC from before the work was deleted.
	}
	replaceRefs(&view, func(ref schema.Ref) schema.Ref {
		// A view names a work by its ISWC alone, unless that is pending.
		for _, declared := range r.Catalog.Work(c.Code).Refs() {
			if outcome := r.needed[workKey(declared.Code)]; outcome != nil && ref.Code == "" && outcome.Change.View.ISWC == ref.ISWC {
				ref.Code = declared.Code
			}
		}
		return withoutCode(r.withAssignedISWC(a, ref))
	})
	return view
}

// recordOf returns the record that a work's change leaves if it succeeds.
func (r *applyRun) recordOf(a *account, c *Change) state.Record {
	record := *c.record
	view := *c.View
	// A move sends the work as the registry has it, so its ISWCs are settled.
	if c.Action != Move {
		view = r.withAssignedISWCs(a, c)
		record.ISWC = view.ISWC
		record.FormerCodes = a.formerCodesOf(c.Code)
	}
	record.Sent = &view
	// A change that sends nothing may keep the time at which the work was sent.
	if record.At.IsZero() {
		record.At = r.now()
	}
	switch {
	case a.database != nil:
		a.continueRecord(&record, c)
	case c.Sends:
		record.OtherAcks = append(a.pastAnswers(c.Code), a.lastingISWCs(c.Code, view.ISWC)...)
	}
	if drift := record.Drift; drift != nil && drift.Kind == state.DemergeRejected {
		record.Drift = &state.Drift{Kind: drift.Kind, Remote: &view, Note: drift.Note}
	}
	return record
}

func (r *applyRun) linksOf(c *Change) []state.Link {
	source := iswcSource(r.accounts)
	links := make([]state.Link, len(c.links))
	for i, link := range c.links {
		links[i] = state.Link{Duplicate: r.withAssignedISWC(source, link.Duplicate), Preferred: r.withAssignedISWC(source, link.Preferred), Address: link.Address, At: r.now()}
		source.continueLink(&links[i])
	}
	return links
}

func (r *applyRun) decisionOf(c *Change) state.Decision {
	return state.Decision{Task: c.verdict.Decision.Task, Status: c.verdict.Decision.Status, At: r.now()}
}

// event is the audit trail's line for a change.
func (r *applyRun) event(c *Change, answer string) state.Event {
	event := state.Event{At: r.now(), Run: r.Run, Action: string(c.Action), Address: c.Address, Answer: answer}
	codes := []string{c.Code, c.FormerCode()}
	for _, link := range c.links {
		codes = append(codes, link.Duplicate.Code, link.Preferred.Code)
	}
	if c.verdict != nil {
		codes = append(codes, c.verdict.Task.Codes...)
	}
	for _, code := range codes {
		if code != "" && !slices.Contains(event.Codes, code) {
			event.Codes = append(event.Codes, code)
		}
	}
	return event
}

// maxEntryChanges bounds a state entry whose size no request decides.
const maxEntryChanges = 1000

// recordOnly applies changes that send nothing.
func (r *applyRun) recordOnly(ctx context.Context, a *account, changes []*Change) error {
	for chunk := range slices.Chunk(changes, maxEntryChanges) {
		var entry state.Entry
		for _, c := range chunk {
			switch {
			case c.View != nil:
				record := r.recordOf(a, c)
				entry.Records = append(entry.Records, record)
				r.outcomes[c].ISWC = record.ISWC
			case c.Follows != "":
				continue // The step follows from the merge, which state has already.
			case c.record != nil:
				entry.DropRecords = append(entry.DropRecords, c.Code)
			case c.verdict != nil:
				entry.Decisions = append(entry.Decisions, r.decisionOf(c))
			case c.Action == Adopt:
				entry.Links = append(entry.Links, r.linksOf(c)...)
			default:
				entry.DropLinks = append(entry.DropLinks, c.links[0].Duplicate.ISWC)
				a.keepRecentLink(&entry, c.links[0])
			}
			if c.Action == Manual && c.step != nil {
				step := *c.step
				step.At = r.now()
				entry.Steps = append(entry.Steps, step)
			}
			a.supersedeAll(&entry, c)
			entry.Events = append(entry.Events, r.event(c, c.Note))
		}
		if entry.Events != nil {
			if err := r.appendEntry(ctx, a, entry); err != nil {
				return err
			}
		}
		for _, c := range chunk {
			r.outcomes[c].Fate, r.outcomes[c].Answer = Applied, c.Note
		}
	}
	return nil
}
