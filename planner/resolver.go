package planner

import (
	"slices"

	"cantus/internal/generic/parallel"
	"cantus/schema"
)

// resolver fills ISWCs into views.
type resolver struct {
	catalog    *schema.Catalog
	iswcSource *account
	// assigned holds, by work code, the ISWCs that a plan expects to differ
	// from those in the source's records, because they are pending, adopted or replaced.
	assigned map[string]schema.ISWC
	// replaced holds the codes of the works to send even if they have not changed.
	replaced map[string]bool
	// compared, if not nil, takes what changedWorks finds, so that a plan's standing
	// need not compare every work a second time.
	compared map[*account][]*schema.Work
}

// databaseISWC returns the ISWC by which a database knows a work, or will.
func (r *resolver) databaseISWC(a *account, w *schema.Work) schema.ISWC {
	if iswc, ok := r.assigned[w.Code]; ok && a == r.iswcSource {
		return iswc
	}
	code := a.recordedCode(w.Code)
	summary, recorded := a.ledger.Peek(code)
	switch {
	case w.ISWC == "" && !recorded:
		return schema.PendingISWC
	case w.ISWC == "":
		return summary.ISWC
	case summary.HasFormer && !a.strayed[w.Code]:
		// A declared ISWC that the registry has replaced is no request to move.
		if record, err := a.ledger.Record(code); err == nil && slices.Contains(record.Former, w.ISWC) {
			return record.ISWC
		}
	}
	return w.ISWC
}

// iswc returns the ISWC under which a provider is to know a work.
func (r *resolver) iswc(a *account, w *schema.Work) schema.ISWC {
	source := r.iswcSource
	switch {
	case a.database != nil && w.RegistersWith(a.name()) && !a.neverSentAndHeld(w.Code):
		return r.databaseISWC(a, w)
	case source == nil || source.registry.Realm < a.registry.Realm || !w.RegistersWith(source.name()) || source.neverSentAndHeld(w.Code):
		return w.ISWC
	}
	return r.databaseISWC(source, w)
}

// ref resolves a reference to an ISWC, keeping the code of a work of ours.
func (r *resolver) ref(a *account, ref schema.Ref) schema.Ref {
	if w := r.catalog.Work(ref.Code); w != nil {
		return schema.Ref{Code: ref.Code, ISWC: r.iswc(a, w)}
	}
	return ref
}

// view returns what a provider is to hold of a work.
func (r *resolver) view(a *account, w *schema.Work) *schema.Work {
	view := a.View(w)
	view.ISWC = r.iswc(a, w)
	replaceRefs(view, func(ref schema.Ref) schema.Ref { return withoutCode(r.ref(a, ref)) })
	return view
}

// withoutCode drops the code from a reference whose ISWC is known: a registry is sent
// only that, and naming the work another way changes nothing.
func withoutCode(ref schema.Ref) schema.Ref {
	if ref.ISWC != schema.PendingISWC {
		ref.Code = ""
	}
	return ref
}

// replaceRefs replaces a view's references without touching what it shares
// with other works.
func replaceRefs(view *schema.Work, replace func(schema.Ref) schema.Ref) {
	all := func(refs []schema.Ref) (replaced []schema.Ref) {
		for _, ref := range refs {
			ref = replace(ref)
			if !slices.Contains(replaced, ref) {
				replaced = append(replaced, ref)
			}
		}
		return replaced
	}
	if from := view.DerivedFrom; from != nil {
		view.DerivedFrom = &schema.Derivation{Type: from.Type, Sources: all(from.Sources), Titles: from.Titles}
	}
	if apart := view.Disambiguation; apart != nil {
		view.Disambiguation = &schema.Disambiguation{Reason: apart.Reason, From: all(apart.From)}
	}
}

// unchanged reports whether a work has a record that needs nothing.
func (r *resolver) unchanged(a *account, w *schema.Work) bool {
	summary, ok := a.ledger.Peek(w.Code)
	if !ok || summary.Drifted {
		return false
	}
	view := r.view(a, w)
	if sameJSON(summary, view) {
		return true
	}
	record, err := a.ledger.Record(w.Code)
	return err == nil && len(schema.Diff(record.Sent, view)) == 0
}

// changedWorks returns the works that may need a change.
func (r *resolver) changedWorks(a *account, works []*schema.Work) []*schema.Work {
	changed := parallel.Collect(works, func(w *schema.Work) []*schema.Work {
		if !r.replaced[w.Code] && r.unchanged(a, w) {
			return nil
		}
		return []*schema.Work{w}
	})
	if r.compared != nil {
		r.compared[a] = changed
	}
	return changed
}
