package planner

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"cantus/schema"
	"cantus/state"
)

// Inspection is how one work or merge stands at the database now.
type Inspection struct {
	Findings []Finding
	// Remote is the work as the registry holds it, and nil if it is deleted.
	Remote *schema.Work
	// Unapplied means that the catalogue has changes to the work which the
	// registry has neither been sent nor arrived at by itself.
	Unapplied bool
}

// Inspect reads the work or merge at an address. It changes no state.
func (p *Planner) Inspect(ctx context.Context, address string) (*Inspection, error) {
	a, err := p.database(ctx)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(address, "merge.") {
		plan, err := p.plan(ctx, Options{Refresh: RefreshChanged, Targets: []string{address}}, nil)
		if err != nil {
			return nil, err
		}
		findings := slices.DeleteFunc(plan.Findings, func(f Finding) bool { return f.Kind != state.MergeRejected })
		if len(findings) == 0 && slices.Contains(plan.Unconfirmed[a.name()], address) {
			return nil, a.unconfirmedError(address)
		}
		return &Inspection{Findings: findings}, nil
	}
	if _, err := selectTargets(p.Catalog, nil, []string{address}); err != nil {
		return nil, err
	}
	w := p.Catalog.WorkLabelled(strings.TrimPrefix(address, "work."))
	if w == nil || !a.ledger.Has(w.Code) {
		return nil, fmt.Errorf("%s is not a work or merge that has been sent to %s", address, a.registry.Title)
	}
	return p.inspectWork(ctx, a, w)
}

func (a *account) unconfirmedError(address string) error {
	return fmt.Errorf("%s is not yet confirmed: the searches of %s do not show its last change, so there is no side to take; try again later", address, a.registry.Title)
}

func (p *Planner) inspectWork(ctx context.Context, a *account, w *schema.Work) (*Inspection, error) {
	record, err := a.ledger.Record(w.Code)
	if err != nil {
		return nil, err
	}
	remotes, err := a.search(ctx, &meter{}, []string{w.Code})
	if err != nil {
		return nil, err
	}
	if err := a.confirmAbsences(ctx, []string{w.Code}, remotes); err != nil {
		return nil, err
	}
	observations, err := a.observe(ctx, newOwnMerges(p.Catalog, a.ledger), remotes)
	if err != nil {
		return nil, err
	}
	seen := readings{works: observations}
	if err := a.disregardLag(ctx, &seen); err != nil {
		return nil, err
	}
	if a.awaits(w.Code) || seen.works[w.Code] == nil {
		return nil, a.unconfirmedError(w.Address())
	}
	view := (&resolver{catalog: p.Catalog, iswcSource: a}).view(a, w)
	inspection := &Inspection{Remote: observations[w.Code].work}
	if finding := a.findDrift(record, observations[w.Code], view); finding != nil {
		if finding.Kind == state.DemergeRejected {
			return nil, fmt.Errorf("the demerge of %s was rejected; to take the registry's side, %s", w.Address(), howToYield(*record.Demerged))
		}
		inspection.Findings = []Finding{*finding}
	}
	inspection.Unapplied = inspection.Remote != nil && len(schema.Diff(record.Sent, view)) > 0 && len(a.differencesFromRemote(inspection.Remote, view)) > 0
	return inspection, nil
}
