package planner

import (
	"context"

	"cantus/schema"
	"cantus/state"
)

// Ledger returns the state of the named provider, or nil. It is not to be
// written to.
func (p *Planner) Ledger(ctx context.Context, provider string) (*state.Ledger, error) {
	err := p.load(ctx)
	for _, a := range p.accounts {
		if a.name() == provider {
			return a.ledger, nil
		}
	}
	return nil, err
}

// Fetch returns our works with the given codes as the database holds them, in
// order, with nil for a code that is not registered. The works are fit to be
// declared: only production's have their ISWCs, because an ISWC from a rehearsal
// would be sent to production once it was in the catalogue.
func (p *Planner) Fetch(ctx context.Context, codes []string) ([]*schema.Work, error) {
	a, err := p.database(ctx)
	if err != nil {
		return nil, err
	}
	m := p.meter(a, "Reading", a.requestsFor(len(codes)))
	defer m.finish()
	remotes, err := a.search(ctx, m, codes)
	if err != nil {
		return nil, err
	}
	works := make([]*schema.Work, len(codes))
	for i, code := range codes {
		works[i] = remotes[code].Work
		if works[i] != nil && a.registry.Realm != Production {
			works[i].ISWC = ""
		}
	}
	return works, nil
}

// ISWCs returns a function that gives the ISWC which a registry in the given
// realm may be told for a work: the one that a realm at least as real has
// assigned, or failing that the declared one. It gives "" where there is neither.
func (p *Planner) ISWCs(ctx context.Context, realm Realm) (func(*schema.Work) schema.ISWC, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	r := resolver{catalog: p.Catalog, iswcSource: iswcSource(p.accounts)}
	reader := &account{registry: Registry{Realm: realm}}
	return func(w *schema.Work) schema.ISWC {
		if iswc := r.iswc(reader, w); iswc != schema.PendingISWC {
			return iswc
		}
		return ""
	}, nil
}
