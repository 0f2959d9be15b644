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
	b, err := p.database(ctx)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(address, "merge.") {
		plan, err := p.plan(ctx, Options{Refresh: RefreshChanged, Targets: []string{address}}, nil)
		if err != nil {
			return nil, err
		}
		return &Inspection{Findings: slices.DeleteFunc(plan.Findings, func(f Finding) bool { return f.Kind != state.MergeRejected })}, nil
	}
	if _, err := selectTargets(p.Catalog, nil, []string{address}); err != nil {
		return nil, err
	}
	w := p.Catalog.WorkLabelled(strings.TrimPrefix(address, "work."))
	if w == nil || !b.ledger.Has(w.Code) {
		return nil, fmt.Errorf("%s is not a work or merge that has been sent to %s", address, b.registry.Title)
	}
	return p.inspectWork(ctx, b, w)
}

func (p *Planner) inspectWork(ctx context.Context, b *book, w *schema.Work) (*Inspection, error) {
	record, err := b.ledger.Record(w.Code)
	if err != nil {
		return nil, err
	}
	remotes, err := b.search(ctx, &meter{}, []string{w.Code})
	if err != nil {
		return nil, err
	}
	if err := b.confirmAbsences(ctx, []string{w.Code}, remotes); err != nil {
		return nil, err
	}
	sightings, err := b.sight(ctx, newOwnMerges(p.Catalog, b.ledger), remotes)
	if err != nil {
		return nil, err
	}
	view := (&resolver{catalog: p.Catalog, authority: b}).view(b, w)
	inspection := &Inspection{Remote: sightings[w.Code].work}
	if finding := b.examine(record, sightings[w.Code], view); finding != nil {
		inspection.Findings = []Finding{*finding}
	}
	inspection.Unapplied = inspection.Remote != nil && len(schema.Diff(record.Sent, view)) > 0 && len(b.toRestore(inspection.Remote, view)) > 0
	return inspection, nil
}
