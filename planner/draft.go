package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"cantus/schema"
	"cantus/state"
)

// Plan compares the catalogue with state and with the registries. It sends no
// write and changes no state. A catalogue that cannot be planned is reported
// as [Problems].
func (p *Planner) Plan(ctx context.Context, options Options) (*Plan, error) {
	return p.plan(ctx, options, nil)
}

// draft is a plan being made.
type draft struct {
	*Planner
	resolver
	result *Plan
	// refresh is as asked; selection is nil where there are no targets.
	refresh   Refresh
	selection *selection
	// also are the codes to read besides those that the plan would touch.
	also     map[string]bool
	problems []schema.Problem
}

func (p *Planner) plan(ctx context.Context, options Options, also map[string]bool) (*Plan, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	d := &draft{
		Planner: p,
		result:  &Plan{Options: options, Catalog: p.Catalog.Digest, made: true, recovered: map[string]state.Entry{}},
		refresh: cmp.Or(options.Refresh, RefreshAuto),
		also:    also,
	}
	books, err := d.recoverAll(ctx)
	if err != nil {
		return nil, err
	}
	d.resolver = resolver{catalog: p.Catalog, authority: authority(books), assigned: map[string]schema.ISWC{}}
	if d.selection, err = selectTargets(p.Catalog, linkAddresses(d.authority), options.Targets); err != nil {
		return nil, err
	}
	// These need no request, so a catalogue that fails them wastes none.
	for _, b := range books {
		d.checkOmissions(b)
	}
	if err := d.checkUnconfigured(ctx); err != nil {
		return nil, err
	}
	if err := failure(d.problems); err != nil {
		return nil, err
	}
	for _, b := range books {
		if err := d.planBook(ctx, b); err != nil {
			return nil, fmt.Errorf("%s: %w", b.registry.Title, err)
		}
	}
	if err := failure(d.problems); err != nil {
		return nil, err
	}
	d.result.Warnings = d.problems
	return d.result, nil
}

// recoverAll returns the books as they will be once any interrupted request
// is settled, without writing that to state.
func (d *draft) recoverAll(ctx context.Context) ([]*book, error) {
	books := slices.Clone(d.books)
	for i, b := range books {
		intent := b.ledger.Intent()
		if intent == nil {
			continue
		}
		if d.refresh == RefreshNone {
			d.warn(schema.Place{}, "Interrupted request",
				"An apply did not learn whether %s acted on its last request, and this plan has not asked. It may show changes that are already made.", b.registry.Title)
			continue
		}
		entry, err := b.settle(ctx, intent)
		if err != nil {
			return nil, fmt.Errorf("%s: cannot learn what became of an interrupted request, and nothing is sent until that is known: %w", b.registry.Title, err)
		}
		settled := *b
		settled.ledger = b.ledger.Clone()
		if err := settled.ledger.Assume(entry); err != nil {
			return nil, err
		}
		books[i], d.result.recovered[b.name()] = &settled, entry
		d.warn(schema.Place{}, "Interrupted request",
			"An apply did not learn whether %s acted on its last request. The registry has been asked, and this plan follows from its answer, which the next apply records.", b.registry.Title)
	}
	return books, nil
}

func (d *draft) planBook(ctx context.Context, b *book) error {
	summary := ProviderPlan{Registry: b.registry}
	var changes []*Change
	var err error
	if b.database != nil {
		changes, err = d.planDatabase(ctx, b, &summary)
	} else {
		changes, err = d.planInbox(b)
	}
	if err != nil {
		return err
	}
	for _, c := range changes {
		c.Provider = b.name()
	}
	if b.database != nil {
		assignWaves(changes)
	}
	slices.SortFunc(changes, func(x, y *Change) int {
		if order := b.compareSteps(x, y); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(x.Code, y.Code), cmp.Compare(x.Address, y.Address))
	})
	summary.Requests = b.requests(changes)
	summary.Duration = d.duration(ctx, b.registry, summary.Requests)
	d.result.Providers = append(d.result.Providers, summary)
	d.result.Changes = append(d.result.Changes, changes...)
	return nil
}

// duration estimates how long requests will take. A few may still have to wait
// for those of the last minute, the plan's own reads among them.
func (d *draft) duration(ctx context.Context, registry Registry, requests int) time.Duration {
	wait := registry.Duration(requests)
	if wait > 0 || requests == 0 || registry.RequestsPerMinute == 0 {
		return wait
	}
	// Without the window, the estimate is only less exact.
	_ = d.Store.UpdateWindow(ctx, registry.Scope, func(times []time.Time) []time.Time {
		if last := len(times) + requests - registry.RequestsPerMinute - 1; last >= 0 {
			wait = min(time.Minute, max(0, times[last].Add(time.Minute).Sub(d.Clock.Now()))).Round(time.Second)
		}
		return times
	})
	return wait
}

// assignWaves puts each work one wave after the last work that it needs. The
// catalogue has no cycles.
func assignWaves(changes []*Change) {
	if !slices.ContainsFunc(changes, func(c *Change) bool { return len(c.needs) > 0 }) {
		return
	}
	works := map[string]*Change{}
	for _, c := range changes {
		if c.View != nil {
			works[c.key()] = c
		}
	}
	var wave func(c *Change) int
	wave = func(c *Change) int {
		if c.Wave == 0 {
			for _, key := range c.needs {
				if needed := works[key]; needed != nil && needed != c {
					c.Wave = max(c.Wave, wave(needed)+1)
				}
			}
		}
		return c.Wave
	}
	for _, c := range works {
		wave(c)
	}
}

func (d *draft) warn(place schema.Place, summary, format string, args ...any) {
	d.problems = append(d.problems, place.Warnf(summary, format, args...))
}

// works returns the selected works that are registered with a provider.
func (d *draft) works(b *book) []*schema.Work {
	works := make([]*schema.Work, 0, len(d.Catalog.Works))
	for _, w := range d.Catalog.Works {
		if w.RegistersWith(b.name()) && d.selection.hasWork(w.Code) {
			works = append(works, w)
		}
	}
	return works
}
