package witness

import (
	"context"
	"slices"

	"cantus/internal/generic/lists"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// application is a planned change, together with the apply that it would alter.
type application struct {
	change *planner.Change
	// codes are those of the change's work: its own, and any that it has been moved from.
	codes []string
	// last is that apply's event. previous is the last before it that came from
	// another commit, and is zero if there is none.
	last, previous state.Event

	provider planner.Provider
	ledger   *state.Ledger
}

// lastApplied returns the changes whose subjects were last applied from some commit.
func (s *Store) lastApplied(ctx context.Context, p *planner.Planner, changes []*planner.Change) (found []*application, _ error) {
	for _, provider := range p.Providers {
		scope := provider.Registry().Scope
		bySubject := map[string][]*application{}
		var all []*application
		var subjects []string
		ledger, err := p.Ledger(ctx, scope.Provider)
		if err != nil {
			return nil, err
		}
		if ledger.Serial() == 0 {
			continue
		}
		for _, c := range changes {
			if c.Provider == scope.Provider && c.Action != planner.Decide && c.Action != planner.Move && c.Follows == "" {
				a := &application{change: c, provider: provider, ledger: ledger}
				a.codes = codesOf(c.Code, p.Catalog, ledger)
				all = append(all, a)
				subjects = append(subjects, a.subjects()...)
				for _, subject := range a.subjects() {
					bySubject[subject] = append(bySubject[subject], a)
				}
			}
		}
		if len(all) == 0 {
			continue
		}
		events, err := s.historyOf(ctx, scope, subjects)
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(events, func(x, y state.Event) int { return x.At.Compare(y.At) })
		for _, e := range events {
			for _, subject := range appliedSubjects(e) {
				for _, a := range bySubject[subject] {
					a.follow(e)
				}
			}
		}
		found = append(found, slices.DeleteFunc(all, func(a *application) bool { return !a.reverses() })...)
	}
	return found, nil
}

// codesOf returns a work's code, and then the old ones that no other work has taken.
func codesOf(code string, c *schema.Catalog, ledger *state.Ledger) []string {
	former := slices.DeleteFunc(slices.Concat(c.FormerCodes(code), ledger.Outline(code).FormerCodes), func(old string) bool { return c.Work(old) != nil })
	return lists.AppendNew([]string{code}, former...)
}

// subjects are a merge's address, or a work's codes.
func (a *application) subjects() []string {
	if isMerge(a.change.Address) {
		return []string{a.change.Address}
	}
	return a.codes
}

// codeIn returns the first of the work's codes that passes a test, or else its own.
func (a *application) codeIn(has func(code string) bool) string {
	return a.codes[max(0, slices.IndexFunc(a.codes, has))]
}

func appliedSubjects(e state.Event) []string {
	switch {
	case e.Failed || !sends(e) || isAbout(e, planner.Decide, planner.Move):
		return nil
	case isMerge(e.Address):
		return []string{e.Address}
	}
	return e.Codes
}

func (a *application) follow(e state.Event) {
	if e.Run.Commit != a.last.Run.Commit {
		a.previous = a.last
	}
	a.last = e
}

// reverses reports whether the change could take back the last apply at all.
func (a *application) reverses() bool {
	switch c := a.change; {
	case a.last.Run.Commit == "":
		return false
	case !isMerge(c.Address):
		// Following the registry's own changes takes back nothing of ours.
		return c.Action != planner.Adopt || c.Sends
	}
	return drops(a.last) == a.addsToMerge()
}

func (a *application) addsToMerge() bool {
	return a.change.Action == planner.Merge || a.change.Action == planner.Adopt
}

// declaredIn reports whether a version of the catalogue declares what was applied.
// current is the version from which the change was planned.
func (a *application) declaredIn(version, current *schema.Catalog) bool {
	if isMerge(a.change.Address) {
		then, now := duplicatesOf(version, a.change.Address), duplicatesOf(current, a.change.Address)
		if a.addsToMerge() {
			then, now = now, then
		}
		return slices.ContainsFunc(then, func(ref schema.Ref) bool { return !slices.Contains(now, ref) })
	}
	view := a.viewIn(version)
	record, err := a.ledger.Record(a.codeIn(a.ledger.Has))
	if err != nil || record == nil || view == nil {
		return record == nil && view == nil && a.removedIn(version)
	}
	if view.ISWC == "" || slices.Contains(record.Former, view.ISWC) {
		view.ISWC = record.Sent.ISWC
	}
	return len(schema.Diff(record.Sent, view)) == 0
}

func (a *application) removedIn(version *schema.Catalog) bool {
	return slices.ContainsFunc(version.Removals, func(r *schema.Removal) bool { return r.Code == a.change.Code && r.AppliesTo(a.change.Provider) })
}

func duplicatesOf(c *schema.Catalog, address string) (refs []schema.Ref) {
	for _, m := range c.Merges {
		if m.Address() != address {
			continue
		}
		for _, ref := range m.Duplicates {
			refs = append(refs, schema.Ref{Code: ref.Code, ISWC: ref.ISWC})
		}
	}
	return refs
}

// viewIn returns the change's work as a version would send it, or nil if it would
// not. Works that it refers to are named by the ISWCs that state has for them.
func (a *application) viewIn(version *schema.Catalog) *schema.Work {
	w := version.Work(a.codeIn(func(code string) bool { return version.Work(code) != nil }))
	if w == nil || !w.RegistersWith(a.change.Provider) {
		return nil
	}
	resolve := func(refs []schema.Ref) (resolved []schema.Ref) {
		for _, ref := range refs {
			if summary, recorded := a.ledger.Peek(ref.Code); recorded {
				ref.ISWC = summary.ISWC
			} else if target := version.Work(ref.Code); target != nil {
				ref.ISWC = target.ISWC
			}
			resolved = append(resolved, schema.Ref{ISWC: ref.ISWC})
		}
		return resolved
	}
	view := a.provider.View(w)
	if from := view.DerivedFrom; from != nil {
		view.DerivedFrom = &schema.Derivation{Type: from.Type, Sources: resolve(from.Sources), Titles: from.Titles}
	}
	if apart := view.Disambiguation; apart != nil {
		view.Disambiguation = &schema.Disambiguation{Reason: apart.Reason, From: resolve(apart.From)}
	}
	return view
}

// reworkedSince reports whether the branch has edited, since a version, every
// field that the change would alter. Otherwise the change only brings back an old value.
func (a *application) reworkedSince(base *schema.Catalog) bool {
	c := a.change
	if c.Action != planner.Update {
		return false
	}
	before := a.viewIn(base)
	if before == nil {
		return true
	}
	edits := schema.Diff(before, c.View)
	return !slices.ContainsFunc(c.Differences, func(d schema.Difference) bool {
		return !slices.ContainsFunc(edits, func(edit schema.Difference) bool { return edit.Path == d.Path })
	})
}
