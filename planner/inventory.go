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
	for _, b := range p.books {
		if b.name() == provider {
			return b.ledger, nil
		}
	}
	return nil, err
}

// ISWCs returns a function that gives the ISWC which a registry in the given
// realm may be told for a work: the one that a realm at least as real has
// for it, or else the declared one. It gives "" where there is neither.
func (p *Planner) ISWCs(ctx context.Context, realm Realm) (func(*schema.Work) schema.ISWC, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	r, reader := resolver{catalog: p.Catalog, authority: authority(p.books)}, &book{registry: Registry{Realm: realm}}
	return func(w *schema.Work) schema.ISWC {
		if iswc := r.iswc(reader, w); iswc != schema.PendingISWC {
			return iswc
		}
		return ""
	}, nil
}
