package workspace

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"cantus/schema"
)

// SetAsideInvalidWorks lets the standing of the other works be read although some
// have errors. It reports false, and sets nothing aside, unless every error lies
// within a work whose code is known: one in a party, a split or a file's syntax
// could make any work's standing wrong.
func (w *Workspace) SetAsideInvalidWorks(diags hcl.Diagnostics) bool {
	byFile := map[string]map[int]*schema.Work{}
	unusable := w.Catalog.UnusableWorks()
	works := slices.Concat(w.Catalog.Works, unusable)
	for _, work := range works {
		if byFile[work.Place.File] == nil {
			byFile[work.Place.File] = map[int]*schema.Work{}
		}
		byFile[work.Place.File][work.Place.Line] = work
	}
	blocks := map[string]hclsyntax.Blocks{}
	invalid := map[string]string{}
	for _, d := range diags {
		if d.Severity != hcl.DiagError {
			continue
		}
		if d.Subject == nil || byFile[d.Subject.Filename] == nil {
			return false
		}
		name := d.Subject.Filename
		if blocks[name] == nil {
			// The file has given works, so it is known to parse.
			file, _ := hclsyntax.ParseConfig(w.Catalog.Source(name), name, hcl.InitialPos)
			blocks[name] = file.Body.(*hclsyntax.Body).Blocks
		}
		at := slices.IndexFunc(blocks[name], func(b *hclsyntax.Block) bool { return b.Range().ContainsOffset(d.Subject.Start.Byte) })
		if at < 0 {
			return false
		}
		work := byFile[name][blocks[name][at].TypeRange.Start.Line]
		if work == nil || !w.ownsCode(work) {
			return false
		}
		if invalid[work.Code] == "" {
			invalid[work.Code] = d.Summary
		}
	}
	if slices.ContainsFunc(unusable, func(work *schema.Work) bool { return invalid[work.Code] == "" }) {
		return false
	}
	w.Catalog.Works = works
	w.invalid = invalid
	return true
}

// ownsCode is false of a work that has no code, or another's.
func (w *Workspace) ownsCode(work *schema.Work) bool {
	owner := w.Catalog.Work(work.Code)
	return work.Code != "" && owner != nil && owner.Place == work.Place
}

// InvalidWorks returns how many works have been set aside.
func (w *Workspace) InvalidWorks() int { return len(w.invalid) }
