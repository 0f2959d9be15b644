package editor

import (
	"slices"

	"cantus/internal/catalog/hcledit"
	"cantus/planner"
	"cantus/schema"
)

// returns collects the works that go back to registries which they had left.
type returns struct {
	Target
	// removals has the catalogue's removed blocks by code.
	removals map[string][]*schema.Removal
	// codes has the returning works of each provider.
	codes map[string][]string
}

func (t Target) returns() *returns {
	return &returns{t, t.removalsByCode(), map[string][]string{}}
}

func (t Target) removalsByCode() map[string][]*schema.Removal {
	byCode := map[string][]*schema.Removal{}
	for _, r := range t.Catalog.Removals {
		byCode[r.Code] = append(byCode[r.Code], r)
	}
	return byCode
}

// rejoin takes the providers that a work's register_with has gained out of its removed blocks.
func (r *returns) rejoin(e *Edit, current, wanted *schema.Work) {
	gained := func(name string) bool { return wanted.RegistersWith(name) && !current.RegistersWith(name) }
	var removals []*schema.Removal
	for _, code := range append([]string{current.Code}, r.Catalog.FormerCodes(current.Code)...) {
		removals = append(removals, r.removals[code]...)
	}
	for _, removal := range removals {
		from := removal.From
		if from == nil {
			from = namesOf(r.Providers)
		}
		if kept := slices.DeleteFunc(slices.Clone(from), gained); len(kept) < len(from) {
			e.in(removal.Place.File, func(f *hcledit.File) error { return f.NarrowRemoval(removal, kept) })
		}
	}
	for _, name := range namesOf(r.Providers) {
		if gained(name) && slices.ContainsFunc(removals, func(removal *schema.Removal) bool { return removal.AppliesTo(name) }) {
			r.codes[name] = append(r.codes[name], current.Code)
		}
	}
}

func (r *returns) explain(e *Edit) {
	for _, p := range r.Providers {
		e.noteOf(r.codes[nameOf(p)], "%[2]s: the removal of %[1]s is taken back. If it was applied, the next plan registers anew.", p.Registry().Title)
	}
}

// noteLeftOut names the providers that works are still not sent to, although we have gained control in them.
func (t Target) noteLeftOut(e *Edit, works []*schema.Work) {
	for _, p := range t.Providers {
		e.noteOf(codesLeftOutOf(p, works), "%[2]s: register_with still leaves it out of %[1]s. To register your claim there, use `cantus edit set register_with+=%[3]s` with the same selection.",
			p.Registry().Title, nameOf(p))
	}
}

func codesLeftOutOf(p planner.Provider, works []*schema.Work) (codes []string) {
	for _, w := range works {
		if !w.RegistersWith(nameOf(p)) {
			codes = append(codes, w.Code)
		}
	}
	return codes
}
