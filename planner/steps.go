package planner

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cantus/internal/suggest"
	"cantus/schema"
	"cantus/state"
)

// ManualStep is something that a person must do at a registry.
type ManualStep struct {
	state.Step
	// Name is what [Planner.MarkDone] takes: the provider, the kind and the subject.
	Name string `json:"name"`
	// Instruction is the same for all steps of one kind at one registry.
	Instruction string `json:"instruction"`
}

// KindName is the name that stands for all open steps of this kind at this registry.
func (s ManualStep) KindName() string { return strings.TrimSuffix(s.Name, "/"+s.Subject) }

var stepInstructions = map[state.StepKind]string{
	state.WithdrawStep:  "%s has no way to withdraw a work by file, so ask its staff to.",
	state.DuplicateStep: "%s is not told of a merge, and still has the duplicate as a work of its own. Ask its staff to merge it.",
	state.SeparateStep:  "%s was told of a merge that has since been taken apart. Ask its staff to separate the works again.",
	state.RecodeStep:    "%s may register a work twice if it is sent under another code, so ask its staff to change the code.",
	state.DemergeStep:   "%s takes a merge apart by API only if we have a work under the duplicate, so use its web portal.",
}

func (a *account) manualStep(step state.Step) ManualStep {
	return ManualStep{Step: step, Name: a.name() + "/" + step.Key(), Instruction: fmt.Sprintf(stepInstructions[step.Kind], a.registry.Title)}
}

// overtakenSteps returns a test for the steps that a later apply has made wrong,
// by sending the work or the merge again, and those that a failed file has.
func (a *account) overtakenSteps() func(state.Step) bool {
	merged := map[string]bool{}
	for _, link := range a.ledger.Links() {
		merged[string(link.Duplicate.ISWC)] = true
	}
	return func(step state.Step) bool {
		switch step.Kind {
		case state.WithdrawStep:
			return a.ledger.Has(step.Subject)
		case state.DemergeStep:
			return merged[step.Subject]
		case state.RecodeStep:
			return a.recodingIsMoot(step.Subject)
		default:
			return false
		}
	}
}

// untakenSteps returns the steps at an account that nobody has marked as done, whether
// or not the catalogue still has their works.
func (r *resolver) untakenSteps(a *account) (untaken []state.Step) {
	stored := a.ledger.Steps()
	overtaken := a.overtakenSteps()
	done := map[string]state.Step{}
	for _, step := range stored {
		switch {
		case !step.Done.IsZero():
			done[step.Key()] = step
		case !overtaken(step):
			untaken = append(untaken, step)
		}
	}
	for _, step := range r.mergeSteps(a, stored) {
		if was, ok := done[step.Key()]; !ok || !was.At.Equal(step.At) {
			untaken = append(untaken, step)
		}
	}
	return untaken
}

// openSteps returns the untaken steps that the catalogue still calls for.
func (r *resolver) openSteps(a *account) (open []ManualStep) {
	for _, step := range r.untakenSteps(a) {
		w := r.catalog.Work(step.Subject)
		switch {
		case step.Kind == state.WithdrawStep && w != nil && w.RegistersWith(a.name()):
			// The work is declared again, so nobody should have it withdrawn.
		case step.Kind == state.RecodeStep && (w == nil || !w.RegistersWith(a.name())), step.Kind == state.DuplicateStep && w == nil:
			// The work has left or moved on. If it comes back, so does the step.
		default:
			open = append(open, a.manualStep(step))
		}
	}
	slices.SortFunc(open, func(x, y ManualStep) int { return cmp.Compare(x.Name, y.Name) })
	return open
}

// learnsOfMerges reports whether somebody must tell an account of the source's
// merges. A merge in a rehearsal is nothing to a real society.
func (r *resolver) learnsOfMerges(a *account) bool {
	return a.inbox != nil && r.iswcSource != nil && r.iswcSource.registry.Realm >= a.registry.Realm
}

// mergeSteps returns the steps that the recorded merges call for at an inbox. They
// are stored only once they are done, so no crash can lose one, and a merge that
// is taken apart in time leaves none.
func (r *resolver) mergeSteps(a *account, stored []state.Step) (steps []state.Step) {
	if !r.learnsOfMerges(a) {
		return nil
	}
	links := slices.DeleteFunc(r.iswcSource.ledger.Links(), func(link state.Link) bool { return link.Drift != nil && link.Drift.Kind == state.MergeRejected })
	duplicates := a.duplicatesIn(links)
	told := a.toldMerges(stored)
	for code, link := range duplicates {
		if !a.ledger.Has(code) || r.tellsOf(told[code], link) {
			continue
		}
		step := state.Step{Kind: state.DuplicateStep, Subject: code, Detail: r.duplicateDetail(link), At: link.At}
		if w := r.catalog.Work(code); w != nil {
			step.Address = w.Address()
			step.Title = w.Title
		}
		steps = append(steps, step)
	}
	for code, step := range told {
		_, merged := duplicates[code]
		if !merged && a.ledger.Has(code) && r.staysApart(code) {
			steps = append(steps, state.Step{Kind: state.SeparateStep, Subject: code, Address: step.Address, Title: step.Title, At: step.Done})
		}
	}
	return steps
}

// toldMerges returns, by work code, the steps by which an inbox was told of a merge,
// unless it has since been asked to separate the works.
func (a *account) toldMerges(stored []state.Step) map[string]state.Step {
	told := map[string]state.Step{}
	for _, step := range stored {
		if step.Kind == state.DuplicateStep {
			told[step.Subject] = step
		}
	}
	moved := a.underPresentCodes(told)
	for _, step := range stored {
		if step.Kind != state.SeparateStep {
			continue
		}
		for code, merge := range moved {
			if step.At.Equal(merge.Done) && (step.Subject == code || slices.Contains(a.ledger.Outline(code).FormerCodes, step.Subject)) {
				delete(moved, code)
			}
		}
	}
	return moved
}

// staysApart reports whether a work that has no merge in force is at the source, and
// is neither put back by a rejected demerge nor about to be merged again.
func (r *resolver) staysApart(code string) bool {
	// A record that cannot be decoded is reported by the plan that next needs it.
	record, _ := r.iswcSource.ledger.Record(code)
	if record == nil || record.Demerged == nil || isAttachment(*record.Demerged) {
		return record != nil
	}
	if record.Drift != nil && record.Drift.Kind == state.DemergeRejected {
		return false
	}
	duplicate := record.Demerged.Duplicate
	_, rejected := r.iswcSource.ledger.Link(duplicate.ISWC)
	isDuplicate := func(ref schema.Ref) bool { return ref.Code == code || ref.ISWC == duplicate.ISWC }
	return rejected || !slices.ContainsFunc(r.catalog.Merges, func(m *schema.Merge) bool { return slices.ContainsFunc(m.Duplicates, isDuplicate) })
}

// duplicatesIn returns, by work code, the links that merge a work away, whether
// they name the work or the ISWC that the inbox was sent for it.
func (a *account) duplicatesIn(links []state.Link) map[string]state.Link {
	byCode := map[string]state.Link{}
	byISWC := map[schema.ISWC]state.Link{}
	for _, link := range links {
		if link.Duplicate.Code != "" {
			byCode[link.Duplicate.Code] = link
		} else {
			byISWC[link.Duplicate.ISWC] = link
		}
	}
	if len(byISWC) == 0 {
		return byCode
	}
	for _, code := range a.ledger.Codes() {
		summary, _ := a.ledger.Peek(code)
		if link, ok := byISWC[summary.ISWC]; ok {
			byCode[code] = link
		}
	}
	return byCode
}

const duplicateOfWork = `It is a duplicate of "%s" (%s).`

func (r *resolver) duplicateDetail(link state.Link) string {
	if w := r.preferredWork(link); w != nil {
		return fmt.Sprintf(duplicateOfWork, w.Title, w.Code)
	}
	return fmt.Sprintf("It is a duplicate of %s.", link.Preferred.ISWC)
}

func (r *resolver) preferredWork(link state.Link) *schema.Work {
	return cmp.Or(r.catalog.Work(link.Preferred.Code), r.catalog.MovedWork(link.Preferred.Code))
}

// tellsOf reports whether a step was about a merge, whichever code its preferred work had then.
func (r *resolver) tellsOf(step state.Step, link state.Link) bool {
	w := r.preferredWork(link)
	return step.Detail == r.duplicateDetail(link) || w != nil && slices.ContainsFunc(r.iswcSource.formerCodesOf(w.Code), func(code string) bool {
		return step.Detail == fmt.Sprintf(duplicateOfWork, w.Title, code)
	})
}

// planDuplicateSteps shows the steps that the planned merges will open at an inbox.
func (d *draft) planDuplicateSteps(a *account) (changes []*Change) {
	if !d.learnsOfMerges(a) {
		return nil
	}
	told := a.toldMerges(a.ledger.Steps())
	for _, merge := range d.result.Changes {
		if merge.stage() != stageMerge {
			continue
		}
		duplicates := a.duplicatesIn(merge.links)
		for _, code := range slices.Sorted(maps.Keys(duplicates)) {
			w := d.Catalog.Work(code)
			if w == nil || !w.RegistersWith(a.name()) || a.neverSentAndHeld(code) || d.tellsOf(told[code], duplicates[code]) {
				continue
			}
			changes = append(changes, &Change{
				Address: w.Address(), Code: code, Title: w.Title, Action: Manual, Place: merge.Place, Follows: merge.Address, after: []*Change{merge},
				Note: fmt.Sprintf(stepInstructions[state.DuplicateStep], a.registry.Title) + " " + d.duplicateDetail(duplicates[code]),
			})
		}
	}
	return changes
}

// MarkDone records that a person has taken the open steps with these names, and
// returns them. A remark, which may be empty, goes into the audit trail. Nothing
// is recorded if one of the names is not that of an open step.
func (p *Planner) MarkDone(ctx context.Context, names []string, remark string) (done []ManualStep, _ error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	r := resolver{catalog: p.Catalog, iswcSource: iswcSource(p.accounts)}
	wanted := setOf(names)
	entries := make([]state.Entry, len(p.accounts))
	var known []string
	for i, a := range p.accounts {
		for _, step := range r.openSteps(a) {
			known = append(known, step.Name, step.KindName())
			if !wanted[step.Name] && !wanted[step.KindName()] {
				continue
			}
			step.Done = p.now()
			done = append(done, step)
			entries[i].Steps = append(entries[i].Steps, step.Step)
			entries[i].Events = append(entries[i].Events, p.stepEvent(step.Step, "done", strings.TrimSuffix("the step "+step.Key()+" was taken by hand: "+remark, ": ")))
		}
	}
	open := setOf(known)
	for _, name := range names {
		if !open[name] {
			return nil, p.notOpen(name, known)
		}
	}
	for i, entry := range entries {
		if entry.Steps == nil {
			continue
		}
		if err := p.appendEntry(ctx, p.accounts[i], entry); err != nil {
			return nil, err
		}
	}
	return done, p.checkpoint(ctx)
}

// notOpen is the error for a name that is not among those of the open steps.
func (p *Planner) notOpen(name string, open []string) error {
	for _, a := range p.accounts {
		for _, stored := range a.ledger.Steps() {
			if step := a.manualStep(stored); !step.Done.IsZero() && (step.Name == name || step.KindName() == name) {
				return fmt.Errorf("%s is already done, so nothing was recorded; `cantus log` says when", name)
			}
		}
	}
	return fmt.Errorf("no open step is named %q%s; `cantus status` lists the steps", name, suggest.Clause(name, open))
}

func (p *Planner) stepEvent(step state.Step, action, answer string) state.Event {
	event := state.Event{At: p.now(), Run: p.Run, Action: action, Address: step.Address, Answer: answer}
	if step.Kind != state.DemergeStep {
		event.Codes = []string{step.Subject}
	}
	return event
}
