package editor

import (
	"bytes"
	"errors"
	"slices"

	"cantus/internal/catalog/hcledit"
	"cantus/planner"
	"cantus/schema"
)

// RemovalsFile takes the removed blocks of works that have no block to replace.
const RemovalsFile = "removed.hcl"

// Remove puts a removed block in the place of each work. A row without a work is
// one that state has, and whose block is already gone.
func Remove(t Target, rows []planner.StandingRow, choice Departure) (*Edit, error) {
	if !choice.chosen() {
		return nil, errors.New("say what becomes of the works at the registries:" + choices(t.Providers, forgetAfterSale))
	}
	earlier := t.removalsByCode()
	e := newEdit("work")
	leaving := t.departures(choice)
	removed := map[string]*schema.Work{}
	var unsent, lookedFor, done []string
	for _, row := range rows {
		// A provider that the work never went to is left out: a withdrawal would look for
		// it there, and could delete what was forgotten on purpose.
		left := t.providersWhere(func(p planner.Provider) bool {
			name := nameOf(p)
			concerned := t.hasWork(p, row.Code) || row.Work != nil && row.Work.RegistersWith(name)
			return concerned && !slices.ContainsFunc(earlier[row.Code], func(r *schema.Removal) bool { return r.AppliesTo(name) })
		})
		var text []byte
		removal := leaving.removal(row.Code, row.Work, left)
		if removal == nil && earlier[row.Code] == nil && t.Catalog.MoveTo(row.Code) != nil {
			// A moved block needs its new code to be declared or removed.
			text = hcledit.Removal(&schema.Removal{Code: row.Code, Forget: true})
		}
		if removal != nil {
			blocks := append([][]byte{hcledit.Removal(removal)}, leaving.formerRemovals(row.Code, left)...)
			text = append(hcledit.Comment(row.Title), bytes.Join(blocks, []byte("\n"))...)
		}
		switch {
		case row.Work != nil:
			removed[row.Code] = row.Work
			e.in(row.Work.Place.File, func(f *hcledit.File) error { return f.Replace(row.Work.Address(), text) })
		case removal != nil:
			e.appendText(RemovalsFile, text)
		default:
			done = append(done, row.Code)
			continue
		}
		e.Changed++
		switch {
		case slices.ContainsFunc(t.Providers, func(p planner.Provider) bool { return t.hasWork(p, row.Code) }):
		case removal == nil:
			unsent = append(unsent, row.Code)
		default:
			lookedFor = append(lookedFor, row.Code)
		}
	}
	leaving.explain(e)
	e.noteOf(unsent, "State has no sending of %s, so there is nothing to forget or withdraw.")
	e.noteOf(lookedFor, "State has no sending of %s. The next plan looks in the database, and deletes whatever has such a code.")
	e.noteOf(done, "There is nothing left to remove of %s.")
	referring := &references{Target: t, removed: removed, forgotten: choice.Forget}
	referring.mend(e)
	return e, referring.checkMerges()
}
