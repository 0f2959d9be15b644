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
	if !plan.made || plan.Options.Refresh == RefreshNone {
		var err error
		if plan, err = p.confirm(ctx, plan); err != nil {
			return nil, err
		}
	}
	r := &run{Planner: p, report: &Report{}, outcomes: make(map[*Change]*Outcome, len(plan.Changes)), needed: map[string]*Outcome{}}
	byBook := map[string][]*Change{}
	for _, c := range plan.Changes {
		r.add(c)
		byBook[c.Provider] = append(byBook[c.Provider], c)
	}
	for _, b := range p.books {
		if slices.ContainsFunc(byBook[b.name()], func(c *Change) bool { return c.Sends }) {
			if err := b.Ready(); err != nil {
				return nil, fmt.Errorf("%s: %w", b.registry.Title, err)
			}
		}
	}
	var failures []error
	for _, b := range p.books {
		err := r.applyBook(ctx, b, plan, byBook[b.name()])
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", b.registry.Title, err))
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

// run is an apply under way.
type run struct {
	*Planner
	report   *Report
	outcomes map[*Change]*Outcome
	// needed holds the authority's outcomes by the keys that others need.
	needed map[string]*Outcome
}

func (r *run) add(c *Change) {
	outcome := &Outcome{Change: c, Fate: Stopped}
	r.outcomes[c], r.report.Outcomes = outcome, append(r.report.Outcomes, outcome)
	if b := authority(r.books); b != nil && c.Provider == b.name() && c.key() != "" {
		r.needed[c.key()] = outcome
	}
}

func (r *run) applyBook(ctx context.Context, b *book, plan *Plan, changes []*Change) error {
	if entry, ok := plan.recovered[b.name()]; ok {
		if err := r.record(ctx, b, entry); err != nil {
			return err
		}
	}
	s := &sender{run: r, book: b, size: b.registry.BatchSize, progress: r.meter(b, "Sending", b.requests(changes))}
	for _, step := range b.steps(changes) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := s.step(ctx, slices.DeleteFunc(slices.Clone(step), r.blocked)); err != nil {
			return err
		}
	}
	s.progress.finish()
	return nil
}

// blocked reports whether a change needs one that did not succeed.
func (r *run) blocked(c *Change) bool {
	for _, key := range c.needs {
		if needed := r.needed[key]; needed != nil && needed.Change != c && needed.Fate != Applied {
			outcome := r.outcomes[c]
			outcome.Fate, outcome.Answer = Blocked, fmt.Sprintf("it needs the %s of %s at %s", needed.Change.Action, needed.Change.Address, authority(r.books).registry.Title)
			return true
		}
	}
	return false
}

// known replaces a pending ISWC with the one that its work now has.
func (r *run) known(ref schema.Ref) schema.Ref {
	if ref.ISWC == schema.PendingISWC {
		summary, _ := authority(r.books).ledger.Peek(ref.Code)
		ref.ISWC = summary.ISWC
	}
	return ref
}

// recordOf returns the record that a work's change leaves if it succeeds, with
// the ISWCs that earlier waves have assigned.
func (r *run) recordOf(b *book, c *Change) state.Record {
	view := *c.View
	view.ISWC = r.known(schema.Ref{Code: c.Code, ISWC: view.ISWC}).ISWC
	if b.database != nil && c.Action == Create && c.View.ISWC == schema.PendingISWC {
		view.ISWC = "" // Not the one it had before it was deleted.
	}
	replaceRefs(&view, func(ref schema.Ref) schema.Ref { return bare(r.known(ref)) })
	record := *c.record
	record.ISWC, record.Sent, record.At = view.ISWC, &view, r.now()
	return record
}

func (r *run) linksOf(c *Change) []state.Link {
	links := make([]state.Link, len(c.links))
	for i, link := range c.links {
		links[i] = state.Link{Duplicate: r.known(link.Duplicate), Preferred: r.known(link.Preferred), Address: link.Address, At: r.now()}
	}
	return links
}

func (r *run) decisionOf(c *Change) state.Decision {
	return state.Decision{Task: c.verdict.Decision.Task, Status: c.verdict.Decision.Status, At: r.now()}
}

// event is the audit trail's line for a change.
func (r *run) event(c *Change, answer string) state.Event {
	event := state.Event{At: r.now(), Run: r.Run, Action: string(c.Action), Address: c.Address, Answer: answer}
	codes := []string{c.Code}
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

// entrySize bounds the changes in an entry that follows no request.
const entrySize = 1000

// recordOnly applies changes that send nothing.
func (r *run) recordOnly(ctx context.Context, b *book, changes []*Change) error {
	for chunk := range slices.Chunk(changes, entrySize) {
		var entry state.Entry
		for _, c := range chunk {
			switch {
			case c.View != nil:
				record := r.recordOf(b, c)
				entry.Records, r.outcomes[c].ISWC = append(entry.Records, record), record.ISWC
			case c.record != nil:
				entry.DropRecords = append(entry.DropRecords, c.Code)
			case c.verdict != nil:
				entry.Decisions = append(entry.Decisions, r.decisionOf(c))
			case c.Action == Adopt:
				entry.Links = append(entry.Links, r.linksOf(c)...)
			default:
				entry.DropLinks = append(entry.DropLinks, c.links[0].Duplicate.ISWC)
			}
			entry.Events = append(entry.Events, r.event(c, c.Note))
		}
		if err := r.record(ctx, b, entry); err != nil {
			return err
		}
		for _, c := range chunk {
			r.outcomes[c].Fate, r.outcomes[c].Answer = Applied, c.Note
		}
	}
	return nil
}
