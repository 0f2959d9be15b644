package planner

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"cantus/schema"
	"cantus/state"
)

// assessChanges finds the gains and dangers of one account's changes.
func (d *draft) assessChanges(ctx context.Context, a *account, changes []*Change) error {
	var revisions []Revision
	for _, c := range changes {
		switch {
		case c.Action == Move:
			revisions = append(revisions, Revision{Change: c})
		case c.View != nil:
			revisions = append(revisions, Revision{Change: c, Before: c.before, After: c.View})
			// A large plan has no room to keep every work twice.
			c.before = nil
		case c.record != nil:
			revisions = append(revisions, Revision{Change: c, Before: c.record.Sent})
		}
	}
	if len(revisions) == 0 {
		return nil
	}
	Assess(revisions, recordedPartyMatches(d.Catalog)...)
	for _, c := range changes {
		// A work that only leaves this provider keeps its code, so the new one is another.
		if slices.ContainsFunc(c.Dangers, func(x Danger) bool { return x.Kind == NewCode && d.Catalog.Work(x.Former) != nil }) {
			c.takeDanger(NewCode)
		}
	}
	if err := d.checkReusedCodes(ctx, a, changes); err != nil {
		return err
	}
	return d.checkFormerAccounts(ctx, a, changes)
}

// markKnownISWCs marks a creation that asks for a new ISWC, if the work has had
// one from the database or has one from a society.
func (t *threeViews) markKnownISWCs(a *account, c *Change, returned returners) {
	if c.View.ISWC != schema.PendingISWC {
		return
	}
	var deleted schema.ISWC
	switch {
	case t.record != nil:
		deleted = t.record.ISWC
	case t.observed != nil && t.observed.remote.deleted():
		deleted = t.observed.remote.trace.ISWC
	}
	if deleted != "" {
		c.Dangers = append(c.Dangers, Danger{Kind: DeletedBefore, Former: string(deleted), Note: "It was deleted at " + a.registry.Title + "."})
	}
	if iswc, society := returned.find(c.Code); iswc != "" && iswc != deleted {
		note := fmt.Sprintf("%s has returned %s for it.", society.registry.Title, iswc)
		c.Dangers = append(c.Dangers, Danger{Kind: HasReturnedISWC, Former: string(iswc), Note: note})
	}
}

// takeDanger removes a change's danger of some kind, and returns it or the zero Danger.
func (c *Change) takeDanger(kind DangerKind) (taken Danger) {
	if at := slices.IndexFunc(c.Dangers, func(d Danger) bool { return d.Kind == kind }); at >= 0 {
		taken = c.Dangers[at]
		c.Dangers = slices.Delete(c.Dangers, at, at+1)
	}
	return taken
}

// checkReusedCodes marks each new work whose code was that of a removed one.
// State has dropped that work, so only the audit trail remembers it, and only
// by its address. A work that comes back under the same address is marked only
// if it may get a second ISWC.
func (d *draft) checkReusedCodes(ctx context.Context, a *account, changes []*Change) error {
	if a.ledger.Serial() == 0 {
		return nil
	}
	created := map[string]*Change{}
	for _, c := range changes {
		movesToUnused := c.Action == Move && c.record != nil && !slices.Contains(c.record.FormerCodes, c.Code)
		if c.Action == Create && !a.ledger.Has(c.Code) || movesToUnused {
			created[strings.ToUpper(c.Code)] = c
		}
	}
	if len(created) == 0 {
		return nil
	}
	events, err := d.Store.History(ctx, a.registry.Scope)
	if err != nil {
		return err
	}
	for _, event := range slices.Backward(events) {
		if !removesWork(event) {
			continue
		}
		code := strings.ToUpper(event.Codes[len(event.Codes)-1])
		date := event.At.Format(time.DateOnly)
		switch c := created[code]; {
		case c == nil:
		case c.Address != event.Address:
			// The deleted ISWC may be another song's, so nobody is advised to declare it.
			c.takeDanger(DeletedBefore)
			note := "It was removed on " + date + "."
			if Action(event.Action) == Move {
				note = fmt.Sprintf("That work moved to %s on %s.", event.Codes[0], date)
			}
			c.Dangers = append(c.Dangers, Danger{Kind: ReusedCode, Former: event.Address, Note: note})
		case Action(event.Action) == Delete && c.Action == Create && c.View.ISWC == schema.PendingISWC:
			former := c.takeDanger(DeletedBefore).Former
			c.Dangers = append(c.Dangers, Danger{Kind: DeletedBefore, Former: former, Note: fmt.Sprintf("It was deleted from %s on %s.", a.registry.Title, date)})
		}
		delete(created, code)
	}
	return nil
}

// removesWork reports whether an event gives up the last of its codes.
func removesWork(event state.Event) bool {
	if Action(event.Action) == Move {
		return !event.Failed && len(event.Codes) == 2
	}
	return !event.Failed && len(event.Codes) == 1 && !strings.HasPrefix(event.Address, "merge.") &&
		slices.Contains([]Action{Delete, Forget, Manual}, Action(event.Action))
}

// checkFormerAccounts marks an account's changes if the provider's works have so
// far gone to another account in the same environment. That ends once the move
// is complete, so that an abandoned account does not make every plan dangerous.
func (d *draft) checkFormerAccounts(ctx context.Context, a *account, changes []*Change) error {
	scopes, err := d.Store.Scopes(ctx)
	if err != nil {
		return err
	}
	ours := a.registry.Scope
	for _, scope := range scopes {
		if scope == ours || scope.Provider != ours.Provider || scope.Environment != ours.Environment {
			continue
		}
		moving, err := d.isMovingFrom(ctx, scope, a, changes)
		if err != nil {
			return err
		}
		if !moving {
			continue
		}
		for _, c := range changes {
			c.Dangers = append(c.Dangers, Danger{Kind: AnotherAccount, Former: scope.Account})
		}
	}
	return nil
}

// isMovingFrom reports whether a former account holds works, and either holds one
// that the changes bring to ours or was in use more recently than ours.
func (d *draft) isMovingFrom(ctx context.Context, former state.Scope, a *account, changes []*Change) (bool, error) {
	ledger, err := d.Store.Load(ctx, former)
	if err != nil || ledger.Len() == 0 {
		return false, err
	}
	if slices.ContainsFunc(changes, func(c *Change) bool { return ledger.Has(c.Code) && !a.ledger.Has(c.Code) }) {
		return true, nil
	}
	formerUse, err := d.lastUse(ctx, former)
	if err != nil {
		return false, err
	}
	ourUse, err := d.lastUse(ctx, a.registry.Scope)
	return formerUse.After(ourUse), err
}

// lastUse returns the time of a scope's latest event, or the zero time.
func (d *draft) lastUse(ctx context.Context, scope state.Scope) (time.Time, error) {
	events, err := d.Store.History(ctx, scope)
	if err != nil || len(events) == 0 {
		return time.Time{}, err
	}
	return events[len(events)-1].At, nil
}
