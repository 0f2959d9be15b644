package editor

import (
	"fmt"
	"slices"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/generic/lists"
	"cantus/planner"
	"cantus/schema"
)

// references mends the works and merges that refer to removed works. A forgotten work
// is still at the registry, so its ISWC stands for it and nothing need be sent.
type references struct {
	Target
	// removed has the works by code.
	removed   map[string]*schema.Work
	forgotten bool
}

func (r *references) mend(e *Edit) {
	var respelt, cut []string
	for _, w := range r.Catalog.Works {
		if r.removed[w.Code] != nil || !slices.ContainsFunc(w.Refs(), r.isRemoved) {
			continue
		}
		wanted, lost := r.mendWork(w)
		e.updateWork(w, wanted)
		if lost {
			cut = append(cut, w.Code)
		} else {
			respelt = append(respelt, w.Code)
		}
	}
	e.noteOf(respelt, "In %s, a reference to a removed work becomes its ISWC, which sends nothing.")
	e.noteOf(cut, "In %s, a source that is removed is named by its title, and a disambiguation from one is dropped. The next plan sends that.")
	r.mendMerges(e)
	if r.forgotten && len(cut) > 0 {
		e.notef("An ISWC would have kept such a reference, but only one that is declared or from production is written.")
	}
}

func (r *references) isRemoved(ref schema.Ref) bool { return r.removed[ref.Code] != nil }

// replace returns references with an ISWC for each removed work, and the works that have none to give.
func (r *references) replace(refs ...schema.Ref) (kept []schema.Ref, lost []*schema.Work) {
	for _, ref := range refs {
		switch w := r.removed[ref.Code]; {
		case w == nil:
			kept = append(kept, ref)
		case r.forgotten && r.ISWC(w) != "":
			kept = append(kept, schema.Ref{ISWC: r.ISWC(w)})
		default:
			lost = append(lost, w)
		}
	}
	return lists.Distinct(kept), lost
}

// mendWork also reports whether a reference is lost.
func (r *references) mendWork(w *schema.Work) (*schema.Work, bool) {
	wanted := *w
	var lostSources, lostOthers []*schema.Work
	if w.DerivedFrom != nil {
		derived := *w.DerivedFrom
		derived.Sources, lostSources = r.replace(derived.Sources...)
		for _, source := range lostSources {
			derived.Titles = lists.AppendNew(slices.Clone(derived.Titles), source.Title)
		}
		wanted.DerivedFrom = &derived
	}
	if w.Disambiguation != nil {
		apart := *w.Disambiguation
		apart.From, lostOthers = r.replace(apart.From...)
		wanted.Disambiguation = &apart
		if len(apart.From) == 0 && len(lostOthers) > 0 {
			wanted.Disambiguation = nil
		}
	}
	return &wanted, len(lostSources)+len(lostOthers) > 0
}

// checkMerges fails if forgetting the works would make a plan take a merge apart. That is so
// if the block loses a preferred work that is registered, and a duplicate stays in the catalogue.
func (r *references) checkMerges() error {
	stays := func(ref schema.Ref) bool { return ref.Code != "" && !r.isRemoved(ref) }
	for _, m := range r.Catalog.Merges {
		_, lost := r.replace(m.Preferred)
		registered := func(p planner.Provider) bool { return isDatabase(p) && r.hasWork(p, m.Preferred.Code) }
		if r.forgotten && lost != nil && slices.ContainsFunc(m.Duplicates, stays) && slices.ContainsFunc(r.Providers, registered) {
			return fmt.Errorf("nothing was changed, because to forget work %s would take %s apart: it is the preferred work, and has no ISWC that is declared or from production to stand for it. "+
				"Forget its duplicates with it, or declare its iswc. If the merge should end, delete its block and apply that first", m.Preferred.Code, m.Address())
		}
	}
	return nil
}

func (r *references) mendMerges(e *Edit) {
	var respelt, forgotten, cut []string
	for _, m := range r.Catalog.Merges {
		if !r.isRemoved(m.Preferred) && !slices.ContainsFunc(m.Duplicates, r.isRemoved) {
			continue
		}
		wanted := *m
		wanted.Duplicates, _ = r.replace(m.Duplicates...)
		if preferred, _ := r.replace(m.Preferred); len(preferred) > 0 {
			wanted.Preferred = preferred[0]
		} else {
			wanted.Duplicates = nil
		}
		e.in(m.Place.File, func(f *hcledit.File) error { return f.UpdateMerge(m, &wanted) })
		switch {
		case len(wanted.Duplicates) == len(m.Duplicates):
			respelt = append(respelt, m.Address())
		case !r.forgotten:
			cut = append(cut, m.Address())
		default:
			forgotten = append(forgotten, m.Address())
		}
	}
	if respelt != nil {
		e.notef("In %s, a removed work is named by its ISWC, so the merge stands.", lists.Abridge(respelt))
	}
	if forgotten != nil {
		e.notef("A forgotten work is taken out of %s. If that merge was applied, the next plan forgets it too, and it stands at the registry.", lists.Abridge(forgotten))
	}
	if cut != nil {
		e.notef("A removed work is taken out of %s. If that merge was applied, the next plan DEMERGES it.", lists.Abridge(cut))
	}
}
