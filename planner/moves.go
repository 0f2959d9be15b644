package planner

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/generic/lists"
	"cantus/schema"
	"cantus/state"
)

// A move changes a work's code and nothing else. It comes before a provider's other
// changes, and those are planned against state as the move will leave it, so that
// nothing else in a plan needs to know that the work had another code.

// move is what a [Move] does besides registering the new code, which is the change's View.
type move struct {
	// withdrawals are the deletions of old codes at a database.
	withdrawals []*Change
	// drops are the old codes that only leave state.
	drops []string
	// replacedSteps are the keys of the open steps of earlier moves.
	replacedSteps []string
}

func moveKey(code string) string { return "move " + code }

// recordedCode returns the code under which state has a work. That is an old one until
// the work's move has been applied.
func (a *account) recordedCode(code string) string {
	if former := a.recordedFormerCodes(code); former != nil && !a.ledger.Has(code) {
		return former[0]
	}
	return code
}

// recordedFormerCodes returns those of a work's old codes that have a record, the latest first.
func (a *account) recordedFormerCodes(code string) (recorded []string) {
	for _, former := range a.catalog.FormerCodes(code) {
		if a.ledger.Has(former) {
			recorded = append(recorded, former)
		}
	}
	return recorded
}

// movesHere reports whether a code is an old one of a work that is meant for the account.
func (a *account) movesHere(former string) bool {
	w := a.catalog.MovedWork(former)
	return w != nil && w.RegistersWith(a.name())
}

// formerCodesOf returns the old codes that a work's next record is to remember.
func (a *account) formerCodesOf(code string) []string {
	return lists.AppendNew(a.ledger.Outline(code).FormerCodes, a.recordedFormerCodes(code)...)
}

// renamed returns a copy of a record under another code.
func renamed(record *state.Record, w *schema.Work) *state.Record {
	next := *record
	next.Code = w.Code
	next.Address = w.Address()
	if record.Code != w.Code {
		next.FormerCodes = lists.AppendNew(slices.Clone(record.FormerCodes), record.Code)
	}
	return &next
}

// movedWorks returns the selected works that have old codes, and are not held from an account.
func (d *draft) movedWorks(a *account) (works []*schema.Work) {
	for _, m := range d.Catalog.Moves {
		if w := d.Catalog.Work(m.To); w != nil && a.takes(w) && d.selection.hasWork(w.Code) {
			works = append(works, w)
		}
	}
	return works
}

// planMoves plans an account's moves. It returns the account as they will leave it.
func (d *draft) planMoves(ctx context.Context, a *account) (*account, error) {
	works := d.movedWorks(a)
	if len(works) == 0 {
		return a, nil
	}
	after := new(*a)
	after.ledger = a.ledger.Clone()
	after.moves = map[string]*Change{}
	if a.database != nil {
		return after, d.planDatabaseMoves(ctx, after, works)
	}
	return after, d.planInboxMoves(after, works)
}

func (d *draft) newMove(w *schema.Work, from string) *Change {
	return &Change{
		Address: w.Address(), Code: w.Code, Title: w.Title, Action: Move, Place: d.Catalog.MoveTo(w.Code).Place,
		Differences: []schema.Difference{CodeDifference(from, w.Code)}, move: &move{},
	}
}

// CodeDifference is the difference that every [Move] has.
func CodeDifference(from, to string) schema.Difference {
	return schema.Difference{Path: "code", Before: from, After: to}
}

// FormerCode returns the code that a [Move] leaves, and "" for any other change.
func (c *Change) FormerCode() string {
	if c.Action != Move || len(c.Differences) == 0 {
		return ""
	}
	return c.Differences[0].Before
}

// withMoves adds an account's moves to its other changes, and has those wait for them.
func (a *account) withMoves(changes []*Change) []*Change {
	if a.moves == nil {
		return changes
	}
	for _, c := range changes {
		codes := []string{c.Code}
		for _, link := range c.links {
			codes = append(codes, link.Duplicate.Code, link.Preferred.Code)
		}
		for _, code := range codes {
			// Nothing has to wait for the mere withdrawal of an old code.
			if m := a.moves[code]; m != nil && m.record != nil {
				c.after = append(c.after, m)
			}
		}
		if former := a.catalog.FormerCodes(c.Code); c.Action == Create && former != nil && a.moves[c.Code] == nil && !a.ledger.Has(c.Code) {
			c.Note = strings.TrimSpace(fmt.Sprintf("No registration under %s is known here, so there is nothing to move. %s", lists.InWords(former), c.Note))
		}
	}
	for _, c := range a.moves {
		changes = append(changes, c)
	}
	return changes
}

// noteWaiting says in the plan that a move holds back something of a work's.
func (d *draft) noteWaiting(a *account, w *schema.Work) {
	setList(&d.result.Waiting, a, lists.AppendNew(d.result.Waiting[a.name()], w.Address()))
}

// isArriving reports whether a record is the first under a work's new code.
func (a *account) isArriving(record *state.Record) bool {
	return record.FormerCodes != nil && !a.ledger.Has(record.Code)
}

// withMovedLinks adds to an entry the merges of the works that it records under new
// codes. They change in the same entry, so that no crash can leave a merge with an old code.
func (p *Planner) withMovedLinks(a *account, entry state.Entry) state.Entry {
	newCodes := map[string]string{}
	for i := range entry.Records {
		if record := &entry.Records[i]; a.isArriving(record) {
			for _, former := range a.recordedFormerCodes(record.Code) {
				newCodes[former] = record.Code
			}
		}
	}
	if len(newCodes) == 0 {
		return entry
	}
	for _, link := range a.ledger.Links() {
		for _, ref := range []*schema.Ref{&link.Duplicate, &link.Preferred} {
			code, moved := newCodes[ref.Code]
			if !moved {
				continue
			}
			answer := fmt.Sprintf("state follows its work from %s to %s", ref.Code, code)
			ref.Code = code
			entry.Links = append(slices.Clip(entry.Links), link)
			entry.Events = append(slices.Clip(entry.Events), state.Event{At: p.now(), Run: p.Run, Action: "relink", Address: link.Address, Answer: answer})
		}
	}
	return entry
}

// assume has an account's ledger take an entry in memory only.
func (p *Planner) assume(a *account, entry state.Entry) error {
	return a.ledger.Assume(p.withMovedLinks(a, entry))
}

// moveStanding is the standing of a work that state has under an old code.
func (at *providerAssessment) moveStanding(w *schema.Work, former string) WorkStanding {
	if refusal, refused := at.refusals[former]; refused && refusal.Digest == "" {
		reason := fmt.Sprintf("The withdrawal of its old code, %s, was refused: %s", former, refusal.Message)
		return WorkStanding{Status: StandingRejected, Code: refusal.Error, Reason: reason, NeedsPerson: true}
	}
	if !at.ledger.Has(w.Code) || at.inbox != nil {
		return WorkStanding{Status: StandingPending, Reason: fmt.Sprintf("The registry has it under its old code, %s.", former)}
	}
	before, now := at.ledger.Outline(former).ISWC, at.ledger.Outline(w.Code).ISWC
	if before != now && w.ISWC == "" {
		reason := fmt.Sprintf("It has %s under its new code, and %s under its old one, %s. `cantus plan` says what to do.", now, before, former)
		return WorkStanding{Status: StandingConflict, Reason: reason, NeedsPerson: true}
	}
	return WorkStanding{Status: StandingPending, Reason: fmt.Sprintf("It is registered under its new code, but its old one, %s, is not yet withdrawn.", former)}
}
