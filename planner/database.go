package planner

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cantus/schema"
)

// readings are what a plan has read from a database.
type readings struct {
	works map[string]*observation
	iswcs map[schema.ISWC]Standing
	// doubts are the results that may lag our writes, and are disregarded.
	// stillMerged maps the duplicates among them to what state has them merged into.
	doubts      []doubt
	stillMerged map[schema.ISWC]schema.ISWC
}

func (d *draft) planDatabase(ctx context.Context, a *account, summary *ProviderPlan) ([]*Change, error) {
	works := d.works(a)
	changed := d.changedWorks(a, works)
	removals, unrecorded := d.removals(a)
	seen, err := d.readDatabase(ctx, a, works, changed, removals, unrecorded)
	if err != nil {
		return nil, err
	}
	for code, observed := range a.movedObservations {
		if observed != nil {
			seen.works[code] = observed
		}
	}
	seen.believeMerges(a.movedDoubts)
	// A work can need a change only if it was read, has been edited, or refers to
	// another work, whose new ISWC would alter its view.
	candidates := []*schema.Work(nil)
	open := setOf(changed)
	doubted := seen.doubtedCodes()
	for _, w := range works {
		read := seen.works[w.Code] != nil || doubted[w.Code]
		if read {
			summary.Read++
		}
		if read || open[w] || w.DerivedFrom != nil || w.Disambiguation != nil {
			candidates = append(candidates, w)
		}
	}
	summary.Unread = len(works) - summary.Read
	setList(&d.result.Unconfirmed, a, a.notYetConfirmed(d.Catalog, slices.Concat(a.movedDoubts, seen.doubts)))

	changes, err := d.planWorks(a, candidates, seen)
	if err != nil {
		return nil, err
	}
	deletions, err := d.planRemovals(a, slices.Concat(removals, unrecorded), seen.works)
	if err != nil || a != d.iswcSource {
		return append(changes, deletions...), err
	}
	d.warnOfDuplicates(a, changes)
	decisions, err := d.planDecisions(ctx, a)
	return a.withoutAwaitedWorks(slices.Concat(changes, deletions, d.planMerges(a, seen), decisions)), err
}

// readDatabase reads what the refresh mode asks for.
func (d *draft) readDatabase(ctx context.Context, a *account, works, changed []*schema.Work, removals, unrecorded []*schema.Removal) (seen readings, err error) {
	if d.refresh == RefreshNone {
		return readings{works: map[string]*observation{}}, nil
	}
	codes, iswcs := d.toRead(a, works, changed, removals, unrecorded)
	m := d.meter(a, "Reading", a.requestsFor(len(codes))+a.requestsFor(len(iswcs)))
	remotes, err := a.search(ctx, m, codes)
	if err != nil {
		return seen, err
	}
	if seen.iswcs, err = a.lookup(ctx, m, iswcs); err != nil {
		return seen, err
	}
	m.finish()
	if seen.works, err = a.observe(ctx, newOwnMerges(d.Catalog, a.ledger), remotes); err != nil {
		return seen, err
	}
	if err := a.disregardLag(ctx, &seen); err != nil {
		return seen, err
	}
	maps.DeleteFunc(remotes, func(code string, _ Remote) bool { return seen.works[code] == nil })
	// A recorded work that is wrongly taken for gone would be registered again or,
	// if it is due for withdrawal, left registered for ever. So the absence of each
	// work to withdraw is confirmed, and that of a few of the others.
	withdrawn := setOf(codesToDelete(removals))
	kept := slices.DeleteFunc(codes, func(code string) bool { return withdrawn[code] || !a.ledger.Has(code) || seen.works[code] == nil })
	return seen, a.confirmAbsences(ctx, slices.Concat(codesToDelete(removals), firstAbsences(kept, remotes)), remotes)
}

// toRead chooses the work codes and the ISWCs to ask about.
func (d *draft) toRead(a *account, works, changed []*schema.Work, removals, unrecorded []*schema.Removal) ([]string, []schema.ISWC) {
	every := slices.Concat(codesOf(works), codesToDelete(removals), codesToDelete(unrecorded))
	wanted := map[string]bool{}
	refresh := d.refresh
	links := d.linksToRead(a, true)
	if refresh == RefreshAuto && a.requestsFor(len(every))+a.requestsFor(len(links.iswcs)) <= cheapRefresh {
		refresh = RefreshAll
	}
	if refresh != RefreshAll {
		links = d.linksToRead(a, false)
		every = slices.Concat(codesOf(changed), codesOf(dependents(works, changed)), codesToDelete(removals), slices.Collect(maps.Keys(d.alsoRead)))
		// Old removed blocks must not cost every plan a request.
		if d.selection != nil || slices.ContainsFunc(changed, func(w *schema.Work) bool { return !a.ledger.Has(w.Code) }) {
			every = append(every, codesToDelete(unrecorded)...)
		}
	}
	for _, code := range every {
		if summary, recorded := a.ledger.Peek(code); refresh != refreshNew || !recorded || summary.Drifted {
			wanted[code] = true
		}
	}
	// A request that has been given up may have left the work in any state.
	for _, entry := range d.result.recovered[a.name()] {
		for _, subject := range entry.DropUnconfirmed {
			if code, ok := strings.CutPrefix(subject, workKey("")); ok && a.ledger.Has(code) {
				wanted[code] = true
			}
		}
	}
	for _, code := range links.codes {
		wanted[code] = true
	}
	for code := range a.movedObservations {
		delete(wanted, code)
	}
	return slices.Sorted(maps.Keys(wanted)), links.iswcs
}

// maxAbsencesConfirmed bounds the requests spent on doubting one search. If that many
// works are really missing, the search is believed about the rest.
const maxAbsencesConfirmed = 5

// firstAbsences returns the first few of the codes that a search did not find.
func firstAbsences(codes []string, remotes map[string]Remote) (absent []string) {
	for _, code := range codes {
		if remotes[code].Work == nil && len(absent) < maxAbsencesConfirmed {
			absent = append(absent, code)
		}
	}
	return absent
}

// confirmAbsences makes sure that the works which a search did not find are
// really gone: a batch's reply that has lost an item looks just the same.
func (a *account) confirmAbsences(ctx context.Context, codes []string, remotes map[string]Remote) error {
	for _, code := range codes {
		if remote, read := remotes[code]; !read || remote.Work != nil {
			continue
		}
		held, err := a.database.Holds(ctx, code)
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
