package planner

import (
	"context"
	"fmt"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// recoverIntents returns the accounts as they will be once the requests that had no
// answer are recovered, without writing that to state.
func (d *draft) recoverIntents(ctx context.Context) ([]*account, error) {
	accounts := slices.Clone(d.accounts)
	for i, a := range accounts {
		interrupted := a.ledger.Intent() != nil
		switch {
		case interrupted && d.refresh == RefreshNone:
			d.warn(schema.Place{}, "Interrupted request",
				"An apply did not learn whether %s acted on its last request, and this plan has not asked. It may show changes that are already made.", a.registry.Title)
		case interrupted:
			d.warn(schema.Place{}, "Interrupted request",
				"An apply did not learn whether %s acted on its last request. The registry has been asked, and this plan follows from its answer, which the next apply records.", a.registry.Title)
		}
		if d.refresh == RefreshNone || !interrupted && len(a.awaited()) == 0 {
			continue
		}
		accounts[i] = new(*a)
		accounts[i].ledger = a.ledger.Clone()
		entries, err := d.assumeRecovery(ctx, accounts[i])
		if err != nil {
			return nil, fmt.Errorf("%s: cannot learn what became of an interrupted request, and nothing is sent until that is known: %w", a.registry.Title, err)
		}
		d.result.recovered[a.name()] = entries
	}
	return accounts, nil
}

// assumeRecovery asks about the awaited requests and then the open one, which is
// their order in time, and has the ledger assume the entries that follow.
func (d *draft) assumeRecovery(ctx context.Context, a *account) (entries []state.Entry, _ error) {
	var earlier state.Entry
	if err := a.recoverAwaited(ctx, &earlier, a.awaited()); err != nil {
		return nil, err
	}
	if earlier.DropUnconfirmed != nil {
		entries = append(entries, earlier)
		if err := d.assume(a, earlier); err != nil {
			return nil, err
		}
	}
	if a.ledger.Intent() == nil {
		return entries, nil
	}
	last, err := a.recoverIntent(ctx, a.ledger.Intent())
	if err != nil {
		return nil, err
	}
	return append(entries, last), d.assume(a, last)
}
