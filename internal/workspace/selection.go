package workspace

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cantus/internal/catalog/editor"
	"cantus/internal/generic/lists"
	"cantus/internal/render"
	"cantus/internal/suggest"
	"cantus/planner"
	"cantus/schema"
)

// Selection is the works to edit. A work must be among those named, if any are,
// and meet the filter.
type Selection struct {
	ListFilter
	// Names are addresses and work codes, and CodesFile is a file of more.
	Names     []string
	CodesFile string
	// All must be set to select every work.
	All bool
}

func (s Selection) names() bool { return len(s.Names) > 0 || s.CodesFile != "" }

func (s Selection) filters() bool {
	return s.Text != "" || s.Party != "" || s.Statuses != nil || s.NoISWC
}

func (s Selection) check() error {
	switch narrowed := s.names() || s.filters(); {
	case s.Provider != "" && s.Statuses == nil:
		return errors.New("--provider only says where --status applies; an edit is to the work, at every provider")
	case !narrowed && !s.All:
		return errors.New("say which works: name them, or use --codes, --party, --text, --status or --no-iswc; for every work, use --all")
	case narrowed && s.All:
		return errors.New("--all selects every work, so it takes no names and no filters")
	}
	return nil
}

// selectRows returns the selected works in order of code, among them those that only state has.
func (w *Editing) selectRows(ctx context.Context, s Selection) ([]planner.StandingRow, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	standings, err := w.Planner.Standings(ctx)
	if err != nil {
		return nil, err
	}
	w.keepStandings(standings)
	named := 0
	if s.names() {
		if standings.Rows, err = s.named(standings.Rows); err != nil {
			return nil, err
		}
		named = len(standings.Rows)
	}
	list, err := s.apply(w.Catalog, standings)
	switch {
	case err != nil:
		return nil, err
	case len(list.Rows) == 0:
		return nil, errors.New("no work is selected; `cantus list` takes the same filters")
	case len(list.Rows) < named:
		w.options.Note(fmt.Sprintf("The filters leave out %s of the %d named.", render.Count(named-len(list.Rows), "work"), named))
	}
	return list.Rows, nil
}

// keepStandings is called before a filter has taken any provider out of the standings.
func (w *Editing) keepStandings(standings *planner.Standings) {
	w.standings = map[workAt]planner.WorkStanding{}
	w.steps = map[stepAt]bool{}
	for i, registry := range standings.Registries {
		provider := registry.Scope.Provider
		for _, row := range standings.Rows {
			w.standings[workAt{provider, row.Code}] = row.At[i]
		}
		for _, step := range standings.Steps[i] {
			w.steps[stepAt{workAt{provider, step.Subject}, step.Kind}] = true
		}
	}
}

// selectWorks is selectRows for an edit that needs a work's block.
func (w *Editing) selectWorks(ctx context.Context, s Selection) (works []*schema.Work, _ error) {
	rows, err := w.selectRows(ctx, s)
	if err != nil {
		return nil, err
	}
	var gone []string
	for _, row := range rows {
		if row.Work == nil {
			gone = append(gone, row.Code)
		} else {
			works = append(works, row.Work)
		}
	}
	if gone != nil && (s.names() || works == nil) {
		return nil, fmt.Errorf("the catalogue has no work block for %s, which only state has", lists.Abridge(gone))
	}
	return works, nil
}

// named returns the rows that the selection names, and fails if any name has none.
func (s Selection) named(rows []planner.StandingRow) ([]planner.StandingRow, error) {
	index := indexRows(rows)
	names := s.Names
	if s.CodesFile != "" {
		codes, err := editor.ReadCodes(s.CodesFile, func(code string) bool { return index.find(code) != nil })
		if err != nil {
			return nil, err
		}
		names = slices.Concat(names, codes)
	}
	var found []planner.StandingRow
	var unknown []string
	seen := map[*planner.StandingRow]bool{}
	for _, name := range names {
		switch row := index.find(name); {
		case row == nil:
			unknown = append(unknown, fmt.Sprintf("%q", name))
		case !seen[row]:
			seen[row] = true
			found = append(found, *row)
		}
	}
	if unknown == nil {
		return found, nil
	}
	first := names[slices.IndexFunc(names, func(name string) bool { return index.find(name) == nil })]
	advice := suggest.Clause(first, slices.Sorted(maps.Keys(index.exact)))
	if advice == "" && slices.Contains(s.Names, first) {
		advice = "; an address is like work.aurora, and --text looks in titles"
	}
	return nil, fmt.Errorf("nothing was changed, because no work has the code or address %s%s", lists.Abridge(unknown), advice)
}

// rowIndex finds a work by its code or address, or else by its code in any letter case.
type rowIndex struct {
	exact, anyCase map[string]*planner.StandingRow
}

func indexRows(rows []planner.StandingRow) rowIndex {
	index := rowIndex{map[string]*planner.StandingRow{}, map[string]*planner.StandingRow{}}
	// Declared works come first, and so win a label that a removed work once had.
	for i := range slices.Backward(rows) {
		row := &rows[i]
		index.exact[row.Address] = row
		index.exact[row.Code] = row
		index.anyCase[strings.ToUpper(row.Code)] = row
	}
	return index
}

func (index rowIndex) find(name string) *planner.StandingRow {
	if row := index.exact[name]; row != nil {
		return row
	}
	return index.anyCase[strings.ToUpper(name)]
}
