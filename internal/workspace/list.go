package workspace

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/generic/parallel"
	"cantus/internal/render"
	"cantus/internal/suggest"
	"cantus/planner"
	"cantus/schema"
)

// ListFilter selects works. A work must meet every part that is set.
type ListFilter struct {
	// Text is looked for in a work's address, codes, titles, tags and parties' names.
	Text string
	// Party is a party's address.
	Party string
	// Statuses selects a work that has any of them at any provider that is shown.
	Statuses []planner.StandingStatus
	// Provider is the only provider to show.
	Provider string
	NoISWC   bool
}

// List returns the selected works with their standings, in order of code.
func (w *Workspace) List(ctx context.Context, filter ListFilter) (*render.List, error) {
	standings, err := w.Planner.Standings(ctx)
	if err != nil {
		return nil, err
	}
	return filter.apply(w.Catalog, standings)
}

func (f ListFilter) apply(c *schema.Catalog, standings *planner.Standings) (*render.List, error) {
	party, err := f.party(c)
	if err != nil {
		return nil, err
	}
	if err := f.keepProvider(standings); err != nil {
		return nil, err
	}
	mentions := newTextSearch(c, f.Text)
	standings.Rows = parallel.Filter(standings.Rows, func(row *planner.StandingRow) bool {
		switch {
		case f.NoISWC && row.ISWC != "":
			return false
		case party != nil && (row.Work == nil || !slices.Contains(row.Work.Parties(), party)):
			return false
		case f.Statuses != nil && !slices.ContainsFunc(row.At, func(s planner.WorkStanding) bool { return slices.Contains(f.Statuses, s.Status) }):
			return false
		}
		return f.Text == "" || mentions.in(row)
	})
	slices.SortFunc(standings.Rows, func(x, y planner.StandingRow) int { return cmp.Compare(x.Code, y.Code) })
	return &render.List{Standings: standings, Party: party}, nil
}

func (f ListFilter) party(c *schema.Catalog) (*schema.Party, error) {
	if f.Party == "" {
		return nil, nil
	}
	address := "party." + strings.TrimPrefix(f.Party, "party.")
	var known, named []string
	name := suggest.Fold(strings.TrimPrefix(f.Party, "party."))
	for _, party := range c.Parties {
		if party.Address() == address {
			return party, nil
		}
		known = append(known, party.Address())
		if name != "" && strings.Contains(suggest.Fold(party.FullName()), name) {
			named = append(named, party.Address())
		}
	}
	if named != nil {
		const most = 5
		return nil, fmt.Errorf("the catalogue has no %s (did you mean %s?)", address, strings.Join(named[:min(len(named), most)], " or "))
	}
	return nil, fmt.Errorf("the catalogue has no %s%s", address, suggest.Clause(address, known))
}

func (f ListFilter) keepProvider(standings *planner.Standings) error {
	if f.Provider == "" {
		return nil
	}
	var names []string
	for _, registry := range standings.Registries {
		names = append(names, registry.Scope.Provider)
	}
	at := slices.Index(names, strings.ToLower(f.Provider))
	if at < 0 {
		return fmt.Errorf("the catalogue has no provider %q; it has %s", f.Provider, strings.Join(names, " and "))
	}
	standings.Registries = standings.Registries[at : at+1]
	standings.Steps = standings.Steps[at : at+1]
	for i := range standings.Rows {
		standings.Rows[i].At = standings.Rows[i].At[at : at+1]
	}
	return nil
}

// textSearch finds some text whatever its case, accents and punctuation.
type textSearch struct {
	text string
	fold func(string) string
	// parties are those that match, found once for all their works.
	parties map[*schema.Party]bool
}

func newTextSearch(c *schema.Catalog, text string) *textSearch {
	s := &textSearch{fold: suggest.Fold, parties: map[*schema.Party]bool{}}
	if suggest.Fold(text) == "" {
		// Text that is all punctuation would otherwise be found everywhere.
		s.fold = strings.TrimSpace
	}
	s.text = s.fold(text)
	for i := 0; text != "" && i < len(c.Parties); i++ {
		party := c.Parties[i]
		s.parties[party] = s.matches(party.FullName()) || s.matches(string(party.IPI))
	}
	return s
}

func (s *textSearch) matches(text string) bool { return strings.Contains(s.fold(text), s.text) }

func (s *textSearch) in(row *planner.StandingRow) bool {
	// Every address starts with "work.", so only a label is searched for a part.
	label := strings.TrimPrefix(row.Address, "work.")
	if slices.ContainsFunc([]string{row.Title, row.Code, label, string(row.ISWC)}, s.matches) || s.fold(row.Address) == s.text {
		return true
	}
	w := row.Work
	return w != nil && (s.matches(w.SOCANTitle) || slices.ContainsFunc(w.AllISRCs(), s.matches) || slices.ContainsFunc(w.Tags, s.matches) ||
		slices.ContainsFunc(w.AlternateTitles, func(title schema.AlternateTitle) bool { return s.matches(title.Title) }) ||
		slices.ContainsFunc(w.Parties(), func(party *schema.Party) bool { return s.parties[party] }))
}
