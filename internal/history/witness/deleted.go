package witness

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"cantus/internal/history/git"
	"cantus/internal/layout"
	"cantus/state"
)

// DeletedLedgers returns the last committed version of each wanted scope that the
// checked-out history has and the working tree lacks. It restores nothing, because to
// delete the state of a provider that is gone is a way to let its works go.
func (s *Store) DeletedLedgers(ctx context.Context, wanted func(state.Scope) bool) (ledgers []*state.Ledger, _ error) {
	if s.InDatabase {
		return nil, nil
	}
	found, err := s.Scopes(ctx)
	if err != nil {
		return nil, err
	}
	repository, err := git.Open(ctx, s.Dir)
	if err != nil {
		// Load has warned of any cause but the lack of a history.
		return nil, ctx.Err()
	}
	defer repository.Close()
	additions, err := repository.Additions(ctx, nil, layout.StateFolder)
	if err != nil {
		s.warnUnchecked(err)
	}
	for _, addition := range additions {
		scope, ok := state.ScopeOfPath(addition.Path)
		if !ok || slices.Contains(found, scope) || !wanted(scope) {
			continue
		}
		v, _, err := readCommit(ctx, repository, addition.Commit, scope)
		if errors.Is(err, state.ErrDamaged) {
			// An earlier commit may have it whole.
			continue
		}
		found = append(found, scope)
		if err != nil {
			s.warnUnchecked(fmt.Errorf("the state in commit %s cannot be read: %w", git.Short(addition.Commit), err))
			continue
		}
		ledgers = append(ledgers, v.ledger)
	}
	return ledgers, ctx.Err()
}
