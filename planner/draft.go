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
	result  *Plan
	refresh Refresh
	// selection is nil for a plan without targets.
	selection *selection
	// alsoRead are the codes to read besides those that the plan would touch.
	alsoRead map[string]bool
	problems []schema.Problem
}

func (p *Planner) plan(ctx context.Context, options Options, alsoRead map[string]bool) (*Plan, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	d := &draft{
		Planner:  p,
		result:   &Plan{Options: options, Catalog: p.Catalog.Digest, fresh: true, recovered: map[string][]state.Entry{}},
		refresh:  cmp.Or(options.Refresh, RefreshAuto),
		alsoRead: alsoRead,
	}
	accounts, err := d.recoverIntents(ctx)
	if err != nil {
		return nil, err
	}
	d.resolver = resolver{catalog: p.Catalog, iswcSource: iswcSource(accounts), assigned: map[string]schema.ISWC{}, compared: map[*account][]*schema.Work{}}
	if d.replaced, err = selectReplacements(p.Catalog, accounts, options.Replace); err != nil {
		return nil, err
	}
	if d.selection, err = selectTargets(p.Catalog, linkAddresses(d.iswcSource), options.targets()); err != nil {
		return nil, err
	}
	// These checks make no request, so a catalogue that fails them wastes none.
	for _, a := range accounts {
		d.checkOmissions(a)
		d.warnOfSimulatedState(a)
		d.warnOfHolds(a)
	}
	if err := d.checkUnconfigured(ctx); err != nil {
		return nil, err
	}
	if err := failure(d.problems); err != nil {
		return nil, err
	}
	for _, a := range accounts {
		if err := d.planAccount(ctx, a); err != nil {
			return nil, fmt.Errorf("%s: %w", a.registry.Title, err)
		}
	}
	if err := failure(d.problems); err != nil {
		return nil, err
	}
	d.result.Warnings = d.problems
	if d.result.Standing, err = d.standing(accounts); err != nil {
		return nil, err
	}
	return d.result, nil
}

func (d *draft) planAccount(ctx context.Context, a *account) error {
	isSource := a == d.iswcSource
	a, err := d.planMoves(ctx, a)
	if err != nil {
		return err
	}
	if isSource {
		d.iswcSource = a
	}
	summary := ProviderPlan{Registry: a.registry}
	var changes []*Change
	if a.database != nil {
		changes, err = d.planDatabase(ctx, a, &summary)
	} else if err = d.checkFiles(ctx, a, &summary); err == nil {
		changes, err = d.planInbox(a)
	}
	if err != nil {
		return err
	}
	d.review(a, changes)
	changes = a.withMoves(changes)
	for _, c := range changes {
		c.Provider = a.name()
	}
	if err := d.assessChanges(ctx, a, changes); err != nil {
		return err
	}
	if a.database != nil {
		assignWaves(changes)
	}
	slices.SortFunc(changes, func(x, y *Change) int {
		if order := a.compareSteps(x, y); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(x.Code, y.Code), cmp.Compare(x.Address, y.Address))
	})
	summary.Requests = a.requests(changes)
	summary.Duration = d.duration(ctx, a.registry, summary.Requests)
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
	// If the times of recent requests cannot be read, the estimate is merely less exact.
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

// works returns the selected works that are meant for a provider, and not held from it.
func (d *draft) works(a *account) []*schema.Work {
	works := make([]*schema.Work, 0, len(d.Catalog.Works))
	for _, w := range d.Catalog.Works {
		if a.takes(w) && d.selection.hasWork(w.Code) {
			works = append(works, w)
		}
	}
	return works
}
