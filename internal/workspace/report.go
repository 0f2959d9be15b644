package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/history/audit"
	"cantus/internal/history/git"
	"cantus/internal/render/report"
)

// Report gathers the works with their standings and history, offline. If a party's
// address is given, it holds only what may be sent to that party.
func (w *Workspace) Report(ctx context.Context, party string) (*report.Report, error) {
	list, err := w.List(ctx, ListFilter{Party: party})
	if err != nil {
		return nil, err
	}
	if list.Party != nil && len(list.Rows) == 0 {
		return nil, fmt.Errorf("%s has a part in no work, so no report was written", list.Party.Address())
	}
	r := &report.Report{Made: w.options.Clock.Now(), Standings: list.Standings, Parties: w.Catalog.Parties}
	entries, err := w.readHistory(ctx, r)
	if err != nil {
		return nil, err
	}
	// The warnings are put back, since the user is to see them too.
	w.warnings = w.TakeWarnings()
	for _, warning := range w.warnings {
		r.Warnings = append(r.Warnings, strings.TrimSpace(warning.Summary+". "+warning.Detail))
	}
	if slices.ContainsFunc(entries, func(e *audit.Entry) bool { return e.Change != nil && e.Change.Action == audit.Unreadable }) {
		r.HistoryHasErrors = true
	}
	histories := historiesOf(w.Catalog, list.Rows, entries)
	if list.Party != nil {
		return w.reportFor(list.Party, r, histories), nil
	}
	r.History = histories.events()
	return r, nil
}

// readHistory returns the audit trail, and tells the report which commit it shows.
func (w *Workspace) readHistory(ctx context.Context, r *report.Report) ([]*audit.Entry, error) {
	sources := audit.Sources{Store: w.Store, Catalog: w.Catalog, Providers: w.Providers, Types: ProviderTypes(), Options: w.options.Load}
	head, err := git.Head(ctx, w.Dir(), w.providerFiles()...)
	if errors.Is(err, git.ErrNoHistory) {
		return audit.Trail(ctx, sources, audit.Query{})
	}
	if err != nil {
		return nil, err
	}
	if sources.Repository, err = git.Open(ctx, w.Dir()); err != nil {
		return nil, err
	}
	defer sources.Repository.Close()
	r.Commit = git.Short(head.Commit)
	r.Uncommitted = head.Dirty
	r.Shallow = sources.Repository.Shallow
	return audit.Trail(ctx, sources, audit.Query{})
}
