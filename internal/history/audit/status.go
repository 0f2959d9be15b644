package audit

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"cantus/internal/history/revision"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// judge gives every change its status.
func (j *join) judge(ctx context.Context, store state.Store) error {
	if len(j.bySubject) == 0 {
		return nil
	}
	head, err := j.history.at(ctx, j.history.commits[0].ID)
	if err != nil {
		return err
	}
	for _, provider := range j.providers {
		ledger, err := store.Load(ctx, provider.Registry().Scope)
		if err != nil {
			return err
		}
		r := registry{Provider: provider, ledger: ledger, head: head, merged: map[schema.Ref]bool{}}
		for _, link := range ledger.Links() {
			r.merged[schema.Ref{ISWC: link.Duplicate.ISWC}] = true
			for _, code := range append(ledger.Outline(link.Duplicate.Code).FormerCodes, link.Duplicate.Code) {
				r.merged[schema.Ref{Code: code}] = true
			}
		}
		for subject, entries := range j.bySubject {
			j.markAwaiting(r, subject, entries)
		}
	}
	for _, entries := range j.bySubject {
		for _, e := range entries {
			e.Status = e.status()
		}
	}
	return nil
}

// markAwaiting finds which of one subject's changes a registry has yet to take,
// in the environment and account that the catalogue names now.
func (j *join) markAwaiting(r registry, subject string, entries []*Entry) {
	scope := r.Registry().Scope
	var taken []string
	for _, e := range entries {
		switch {
		case !slices.Contains(e.providers, scope.Provider):
		case e.Change.Action == planner.Move:
			// A move carries no other change, and so says nothing of earlier ones.
			if !r.hasMoved(e, subject) {
				e.Awaiting = append(e.Awaiting, scope.Provider)
			}
		case slices.ContainsFunc(taken, func(later string) bool { return j.history.contains(later, e.Commit.ID) }):
		case e.accepted(func(a Answer) bool { return a.Scope == scope }) || r.reflects(e.Change, subject):
			taken = append(taken, e.Commit.ID)
		default:
			e.Awaiting = append(e.Awaiting, scope.Provider)
		}
	}
}

func (e *Entry) status() Status {
	unanswered := slices.ContainsFunc(e.providers, func(provider string) bool {
		return !e.accepted(func(a Answer) bool { return a.Scope.Provider == provider })
	})
	switch {
	case e.Change.Action == Unreadable:
		return ""
	case slices.ContainsFunc(e.Answers, func(a Answer) bool { return a.Failed && slices.Contains(e.Awaiting, a.Scope.Provider) }):
		return Failed
	case len(e.Awaiting) > 0:
		return Pending
	case len(e.providers) == 0:
		return NothingToSend
	case unanswered:
		return InState
	}
	return Applied
}

// registry is a provider with what state records of it.
type registry struct {
	planner.Provider
	ledger *state.Ledger
	head   *snapshot
	// merged holds each recorded duplicate, by its code and by its ISWC.
	merged map[schema.Ref]bool
}

// reflects reports whether state is as a change left things, or as the latest
// commit has them. The code is the latest that the change's work has had.
func (r registry) reflects(c *revision.Change, code string) bool {
	if task, ok := strings.CutPrefix(c.Address, "decision."); ok {
		id, _ := strconv.ParseInt(task, 10, 64)
		_, decided := r.ledger.Decision(id)
		return decided
	}
	if c.Duplicates != nil {
		return !slices.ContainsFunc(c.Duplicates, func(ref schema.Ref) bool {
			ref.Label = ""
			return r.merged[ref] != (c.Action == planner.Merge)
		})
	}
	return r.holds(c.Code, c.After) || r.holds(code, c.After) || r.holds(code, r.head.version().Work(code))
}

// holds reports whether state has a work as declared. Nil is no such work.
func (r registry) holds(code string, w *schema.Work) bool {
	if w == nil || !w.RegistersWith(r.Registry().Scope.Provider) {
		return !r.ledger.Has(code)
	}
	record, err := r.ledger.Record(code)
	if err != nil || record == nil || w.ISWC != "" && w.ISWC != record.ISWC {
		return false
	}
	// State has the ISWCs that were assigned, where the catalogue has references.
	return len(schema.Diff(withoutISWCs(record.Sent), withoutISWCs(r.View(w)))) == 0
}

func withoutISWCs(w *schema.Work) *schema.Work {
	byCode := func(refs []schema.Ref) []schema.Ref {
		refs = slices.Clone(refs)
		for i, ref := range refs {
			if ref.Code != "" {
				refs[i].ISWC = ""
			}
		}
		return refs
	}
	bare := *w
	bare.ISWC = ""
	if from := w.DerivedFrom; from != nil {
		bare.DerivedFrom = &schema.Derivation{Type: from.Type, Sources: byCode(from.Sources), Titles: from.Titles}
	}
	if apart := w.Disambiguation; apart != nil {
		bare.Disambiguation = &schema.Disambiguation{Reason: apart.Reason, From: byCode(apart.From)}
	}
	return &bare
}
