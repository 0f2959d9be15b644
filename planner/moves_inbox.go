package planner

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"cantus/internal/generic/lists"
	"cantus/schema"
	"cantus/state"
)

// An inbox knows a work by its code, so a file with the new one may register the work
// twice. A move sends it nothing: the record takes the new code, and a person asks the
// registry to do the same. Until that is done nobody knows which code the registry has,
// and so the work is not sent under either.

// neverArrived reports whether the only file that held a work has failed.
func neverArrived(record *state.Record) bool { return record.Drift != nil && record.Replaced == "" }

func (d *draft) planInboxMoves(a *account, works []*schema.Work) error {
	steps := a.recodeSteps()
	for _, w := range works {
		if err := d.planInboxMove(a, w, steps); err != nil {
			return err
		}
	}
	return nil
}

// planInboxMove is given the account's [account.recodeSteps].
func (d *draft) planInboxMove(a *account, w *schema.Work, steps map[string]state.Step) error {
	former := a.recordedFormerCodes(w.Code)
	if former == nil {
		if _, opened := steps[w.Code]; opened {
			return nil
		}
		return d.planUnrecordedMove(a, w)
	}
	var records []*state.Record
	for _, code := range append(slices.Clip(former), w.Code) {
		record, err := a.ledger.Record(code)
		if err != nil {
			return err
		}
		if record != nil {
			records = append(records, record)
		}
	}
	c := d.newMove(w, former[0])
	if !areOneRegistration(records) {
		d.problems = append(d.problems, c.Place.Errorf("Both codes have been sent",
			"%s was sent both %s and %s, so it may have two works. Delete this block, and withdraw %[2]s with a removed block.", a.registry.Title, former[0], w.Code))
		return nil
	}
	c.move.drops = former
	c.record = renamed(latestOf(records), w)
	c.record.FormerCodes = lists.AppendNew(c.record.FormerCodes, former...)
	if view := d.view(a, w); schema.AnotherSong(c.record.Sent, view) {
		c.Dangers = append(c.Dangers, Danger{Kind: AnotherSong, Former: c.record.Sent.Title, Note: "The two have no writer in common."})
	}
	known := former
	takesBack := false
	for _, code := range former {
		if step, ok := steps[code]; ok && step.Done.IsZero() {
			// The step of an earlier move is still open, so the registry may have any of the codes.
			c.move.replacedSteps = append(c.move.replacedSteps, step.Key())
			known = slices.DeleteFunc(slices.Clone(c.record.FormerCodes), func(code string) bool { return code == w.Code })
			takesBack = takesBack || step.Detail == recodeDetail([]string{w.Code}, code)
		}
	}
	switch {
	case neverArrived(c.record):
		c.Note = "The only file that held the work failed, so the registry has never had the old code."
	case takesBack:
		a.openRecodeStep(c, fmt.Sprintf(takenBackDetail, former[0], w.Code))
	default:
		a.openRecodeStep(c, recodeDetail(known, w.Code))
	}
	return d.addInboxMove(a, c)
}

// planUnrecordedMove opens the step for a work that the registry had before Cantus did.
func (d *draft) planUnrecordedMove(a *account, w *schema.Work) error {
	numbered := slices.ContainsFunc(w.WorkNumbers, func(n schema.WorkNumber) bool { return slices.Contains(a.societies, n.Society) })
	if a.ledger.Has(w.Code) || !numbered && !slices.Contains(w.AlreadyRegistered, a.name()) {
		return nil
	}
	former := d.Catalog.FormerCodes(w.Code)
	c := d.newMove(w, former[0])
	a.openRecodeStep(c, recodeDetail(former, w.Code))
	return d.addInboxMove(a, c)
}

func (d *draft) addInboxMove(a *account, c *Change) error {
	// Nobody is asked to change a code that the source of ISWCs has refused.
	c.needs = []string{moveKey(c.Code)}
	a.moves[c.Code] = c
	var entry state.Entry
	d.addMoveToEntry(&entry, c)
	return a.ledger.Assume(entry)
}

// areOneRegistration reports whether all but one of some records have been moved to
// another of them. State has several of those once two branches have been merged.
func areOneRegistration(records []*state.Record) bool {
	unmoved := 0
	for _, record := range records {
		if !slices.ContainsFunc(records, func(other *state.Record) bool {
			return other != record && slices.Contains(other.FormerCodes, record.Code)
		}) {
			unmoved++
		}
	}
	return unmoved <= 1
}

// latestOf returns the record that was sent last, with every answer to that sending.
func latestOf(records []*state.Record) *state.Record {
	latest := slices.MaxFunc(records, func(x, y *state.Record) int { return x.At.Compare(y.At) })
	for _, other := range records {
		if other == latest || !other.At.Equal(latest.At) {
			continue
		}
		latest.Drift = cmp.Or(latest.Drift, other.Drift)
		latest.OtherAcks = append(latest.OtherAcks, other.OtherAcks...)
		if other.Ack != nil {
			latest.OtherAcks = append(latest.OtherAcks, *other.Ack)
		}
	}
	return latest
}

func recodeDetail(former []string, code string) string {
	return fmt.Sprintf("Have %s changed to %s.", strings.Join(former, " or "), code)
}

// takenBackDetail is for a move that undoes one whose step is open. The step is still
// needed, because a person may have asked for the change and not yet marked it as done.
const takenBackDetail = "That is needed only if you already asked for the change to %s: cancel it, so that the code is %s. Otherwise just mark this step as done."

// openRecodeStep gives a move its manual step.
func (a *account) openRecodeStep(c *Change, detail string) {
	c.step = &state.Step{Kind: state.RecodeStep, Subject: c.Code, Address: c.Address, Title: c.Title, Detail: detail}
	step := a.manualStep(*c.step)
	c.Note = fmt.Sprintf("%s %s Then run `cantus done %s`; until then the work is not sent there.", step.Instruction, detail, step.Name)
	c.Dangers = append(c.Dangers, Danger{Kind: ByHand})
}

// recodeSteps returns, by work code, the steps that change a code, open or done.
func (a *account) recodeSteps() map[string]state.Step {
	steps := map[string]state.Step{}
	for _, step := range a.ledger.Steps() {
		if step.Kind == state.RecodeStep {
			steps[step.Subject] = step
		}
	}
	return steps
}

// openRecodings returns the codes of the works whose steps to change a code are open.
func (a *account) openRecodings() map[string]bool {
	open := map[string]bool{}
	for code, step := range a.recodeSteps() {
		open[code] = step.Done.IsZero() && !a.recodingIsMoot(code)
	}
	return open
}

// recodingIsMoot reports whether a work's file has failed since its move, and no other held it.
func (a *account) recodingIsMoot(code string) bool {
	// A record that cannot be decoded is reported by the plan that next needs it.
	record, _ := a.ledger.Record(code)
	return record != nil && neverArrived(record)
}

// warnOfWaitingRow says that a work's changes are left out of the plan.
func (d *draft) warnOfWaitingRow(a *account, w *schema.Work) {
	d.noteWaiting(a, w)
	d.warn(w.Place, "Work waits for its new code",
		"%s has changes for %s, which may still know it by an old code and would register it twice. Once its staff have changed the code, run `cantus done %s` and apply again.",
		w.Address(), a.registry.Title, a.manualStep(state.Step{Kind: state.RecodeStep, Subject: w.Code}).Name)
}

func (p *Planner) addMoveToEntry(entry *state.Entry, c *Change) {
	if c.record != nil {
		entry.Records = append(entry.Records, *c.record)
	}
	entry.DropRecords = append(entry.DropRecords, c.move.drops...)
	entry.DropSteps = append(entry.DropSteps, c.move.replacedSteps...)
	if c.step != nil {
		step := *c.step
		step.At = p.now()
		entry.Steps = append(entry.Steps, step)
	}
}

func (s *sender) recordInboxMoves(ctx context.Context, moves []*Change) error {
	for chunk := range slices.Chunk(moves, maxEntryChanges) {
		var entry state.Entry
		for _, c := range chunk {
			s.addMoveToEntry(&entry, c)
			entry.Events = append(entry.Events, s.event(c, c.Note))
		}
		if err := s.appendEntry(ctx, s.account, entry); err != nil {
			return err
		}
		for _, c := range chunk {
			s.outcomes[c].Fate, s.outcomes[c].Answer = Applied, c.Note
		}
	}
	return nil
}

// underPresentCodes files steps under the codes that their works have been moved to.
func (a *account) underPresentCodes(steps map[string]state.Step) map[string]state.Step {
	present := sync.OnceValue(a.codesByFormer)
	filed := maps.Clone(steps)
	for code, step := range steps {
		if a.ledger.Has(code) {
			continue
		}
		if moved, ok := present()[strings.ToUpper(code)]; ok && step.Done.After(filed[moved].Done) {
			delete(filed, code)
			filed[moved] = step
		}
	}
	return filed
}

// codesByFormer maps the old codes that state remembers, in upper case, to the present ones.
func (a *account) codesByFormer() map[string]string {
	present := map[string]string{}
	for _, code := range a.ledger.Codes() {
		for _, former := range a.ledger.Outline(code).FormerCodes {
			present[strings.ToUpper(former)] = code
		}
	}
	return present
}
