package planner

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"cantus/schema"
)

// survey is what a plan has read from a database.
type survey struct {
	works map[string]*sighting
	iswcs map[schema.ISWC]Standing
}

func (d *draft) planDatabase(ctx context.Context, b *book, summary *ProviderPlan) ([]*Change, error) {
	works := d.works(b)
	unsettled := d.unsettled(b, works)
	removals, unrecorded := d.removals(b)
	seen, err := d.survey(ctx, b, works, unsettled, removals, unrecorded)
	if err != nil {
		return nil, err
	}
	// Only these can have a change: a new ISWC for one work alters the views
	// of those that refer to it.
	candidates, open := []*schema.Work(nil), setOf(unsettled)
	for _, w := range works {
		read := seen.works[w.Code] != nil
		if read {
			summary.Read++
		}
		if read || open[w] || w.DerivedFrom != nil || w.Disambiguation != nil {
			candidates = append(candidates, w)
		}
	}
	summary.Unread = len(works) - summary.Read

	changes, err := d.planWorks(b, candidates, seen)
	if err != nil {
		return nil, err
	}
	deletions, err := d.planRemovals(b, slices.Concat(removals, unrecorded), seen.works)
	if err != nil || b != d.authority {
		return append(changes, deletions...), err
	}
	d.warnOfDuplicates(b, changes)
	decisions, err := d.planDecisions(ctx, b)
	return slices.Concat(changes, deletions, d.planMerges(b, seen), decisions), err
}

// survey reads what the refresh mode asks for.
func (d *draft) survey(ctx context.Context, b *book, works, unsettled []*schema.Work, removals, unrecorded []*schema.Removal) (seen survey, err error) {
	if d.refresh == RefreshNone {
		return seen, nil
	}
	codes, iswcs := d.toRead(b, works, unsettled, removals, unrecorded)
	m := d.meter(b, "Reading", b.requestsFor(len(codes))+b.requestsFor(len(iswcs)))
	remotes, err := b.search(ctx, m, codes)
	if err != nil {
		return seen, err
	}
	if seen.iswcs, err = b.lookup(ctx, m, iswcs); err != nil {
		return seen, err
	}
	m.finish()
	// To take a recorded work for gone is to register it again or, if it is to
	// be withdrawn, to leave it registered for ever. Those are all confirmed.
	withdrawn := setOf(codesToDelete(removals))
	kept := slices.DeleteFunc(codes, func(code string) bool { return withdrawn[code] || !b.ledger.Has(code) })
	if err := b.confirmAbsences(ctx, slices.Concat(codesToDelete(removals), spotCheck(kept, remotes)), remotes); err != nil {
		return seen, err
	}
	seen.works, err = b.sight(ctx, newOwnMerges(d.Catalog, b.ledger), remotes)
	return seen, err
}

// toRead chooses the work codes and the ISWCs to ask about.
func (d *draft) toRead(b *book, works, unsettled []*schema.Work, removals, unrecorded []*schema.Removal) ([]string, []schema.ISWC) {
	every := slices.Concat(codesOf(works), codesToDelete(removals), codesToDelete(unrecorded))
	wanted := map[string]bool{}
	refresh := d.refresh
	links := d.linksToRead(b, true)
	if refresh == RefreshAuto && b.requestsFor(len(every))+b.requestsFor(len(links.iswcs)) <= cheapRefresh {
		refresh = RefreshAll
	}
	if refresh != RefreshAll {
		links = d.linksToRead(b, false)
		every = slices.Concat(codesOf(unsettled), codesOf(dependents(works, unsettled)), codesToDelete(removals), slices.Collect(maps.Keys(d.also)))
		// Old removed blocks must not cost every plan a request.
		if d.selection != nil || slices.ContainsFunc(unsettled, func(w *schema.Work) bool { return !b.ledger.Has(w.Code) }) {
			every = append(every, codesToDelete(unrecorded)...)
		}
	}
	for _, code := range every {
		if summary, recorded := b.ledger.Peek(code); refresh != refreshNew || !recorded || summary.Drifted {
			wanted[code] = true
		}
	}
	for _, code := range links.codes {
		wanted[code] = true
	}
	return slices.Sorted(maps.Keys(wanted)), links.iswcs
}

// maxSpotChecks bounds the requests spent on doubting one search. If that many
// works are really missing, the search is believed about the rest.
const maxSpotChecks = 5

// spotCheck returns the first few of the codes that a search did not find.
func spotCheck(codes []string, remotes map[string]Remote) (absent []string) {
	for _, code := range codes {
		if remotes[code].Work == nil && len(absent) < maxSpotChecks {
			absent = append(absent, code)
		}
	}
	return absent
}

// confirmAbsences makes sure that the works which a search did not find are
// really gone: a batch's reply that has lost an item looks just the same.
func (b *book) confirmAbsences(ctx context.Context, codes []string, remotes map[string]Remote) error {
	for _, code := range codes {
		if remote, read := remotes[code]; !read || remote.Work != nil {
			continue
		}
		held, err := b.database.Holds(ctx, code)
		if err != nil {
			return err
		}
		if held {
			return fmt.Errorf("one search found work %q and another did not; try again", code)
		}
	}
	return nil
}

// dependents returns the works that refer to any of others, and so change if
// reading those shows a new ISWC.
func dependents(works, others []*schema.Work) (found []*schema.Work) {
	codes := setOf(codesOf(others))
	for _, w := range works {
		if slices.ContainsFunc(w.Refs(), func(ref schema.Ref) bool { return codes[ref.Code] }) {
			found = append(found, w)
		}
	}
	return found
}

func codesOf(works []*schema.Work) []string {
	codes := make([]string, len(works))
	for i, w := range works {
		codes[i] = w.Code
	}
	return codes
}

func setOf[T comparable](items []T) map[T]bool {
	set := make(map[T]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}
