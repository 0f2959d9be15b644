package planner

import (
	"context"
	"slices"
	"time"

	"cantus/schema"
)

// StandingsAt is [Planner.Standings] for the catalogue of an earlier time. State
// keeps only the latest of each work, so a work's standing at a provider is
// unknown if the history has events about it both before and since.
func (p *Planner) StandingsAt(ctx context.Context, then time.Time) (*Standings, error) {
	standings, err := p.Standings(ctx)
	if err != nil {
		return nil, err
	}
	standings.Steps = make([][]ManualStep, len(p.accounts))
	// A row's ISWC, and an inbox's view with it, depend on the database's record.
	var databaseSince map[string]bool
	for i, a := range p.accounts {
		before, since, err := p.eventsAround(ctx, a, then)
		if err != nil {
			return nil, err
		}
		if a == iswcSource(p.accounts) {
			databaseSince = since
		}
		for r := range standings.Rows {
			row := &standings.Rows[r]
			if since[row.Code] || databaseSince[row.Code] && (row.At[i].Status == StandingPending || row.At[i].Status == StandingManual) {
				row.At[i] = pastStanding(a, row.Work, before[row.Code])
			}
			if a.database != nil && since[row.Code] && !before[row.Code] && row.Work != nil {
				row.ISWC = row.Work.ISWC
			}
		}
	}
	standings.Rows = slices.DeleteFunc(standings.Rows, func(row StandingRow) bool {
		return row.Work == nil && !slices.ContainsFunc(row.At, func(s WorkStanding) bool { return s.Status != StandingExcluded })
	})
	return standings, nil
}

// eventsAround returns the codes of the works that have events up to a time, and after it.
func (p *Planner) eventsAround(ctx context.Context, a *account, then time.Time) (before, since map[string]bool, _ error) {
	events, err := p.Store.History(ctx, a.registry.Scope)
	before = map[string]bool{}
	since = map[string]bool{}
	for _, event := range events {
		for _, code := range event.Codes {
			if event.At.After(then) {
				since[code] = true
			} else {
				before[code] = true
			}
		}
	}
	return before, since, err
}

// pastStanding is what can be said of a work whose record has changed since.
func pastStanding(a *account, w *schema.Work, knownBefore bool) WorkStanding {
	wanted := w != nil && w.RegistersWith(a.name())
	switch {
	case wanted && a.holds[w.Code] != "":
		return WorkStanding{Status: StandingHeld, Reason: a.holds[w.Code], NeedsPerson: true}
	case knownBefore:
		return WorkStanding{Status: StandingUnknown, Reason: "Its record has changed since, and state keeps only the latest. `cantus log` has what was sent and answered."}
	case wanted:
		return WorkStanding{Status: StandingPending, Reason: "It had not been sent."}
	}
	return WorkStanding{Status: StandingExcluded, Reason: "It was not meant for this provider."}
}
