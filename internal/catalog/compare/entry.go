package compare

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/catalog/importer"
	"cantus/internal/catalog/importer/source"
	"cantus/internal/catalog/match"
	"cantus/schema"
)

// entry is one work as a file lists it.
type entry struct {
	*source.Draft
	part *source.File
	// number is the one that the file's society gave the work, if any.
	number string
	// declared is the work that it surely is. If there is none, doubt may name one.
	declared *schema.Work
	doubt    *match.Doubt
	// isCopy is set if it is reported as the duplicate of another entry.
	isCopy bool
}

func newEntry(f *source.File, d *source.Draft) *entry {
	e := &entry{Draft: d, part: f}
	for _, n := range d.Work.WorkNumbers {
		if n.Society == f.Society {
			e.number = cmp.Or(e.number, n.Number)
		}
	}
	return e
}

// finding starts a finding about the entry.
func (e *entry) finding(kind Kind, detail string) Finding {
	f := Finding{Kind: kind, Code: e.Work.Code, Title: e.Work.Title, File: e.part.Name, Where: e.Where, Number: e.number, Detail: detail}
	if e.declared != nil {
		f.Address, f.Code, f.Title = e.declared.Address(), e.declared.Code, e.declared.Title
	}
	return f
}

// latest leaves out the entries that a later one revises, and those that an earlier
// part of the download has already, as when two members' accounts share a work.
func latest(entries []*entry) []*entry {
	type identity struct{ number, code string }
	byCode, listed := make(map[string]int), make(map[identity]*entry)
	for i, e := range entries {
		id := identity{e.number, e.Work.Code}
		if first := listed[id]; first != nil && e.repeats(first) {
			entries[i] = nil
			continue
		}
		if id != (identity{}) {
			listed[id] = e
		}
		if e.Fault != "" {
			continue
		}
		code := strings.ToUpper(e.Work.Code)
		if earlier, found := byCode[code]; found && e.Revises && code != "" {
			entries[earlier] = nil
		}
		byCode[code] = i
	}
	return slices.DeleteFunc(entries, func(e *entry) bool { return e == nil })
}

// repeats reports whether an entry says the same as one in another part.
func (e *entry) repeats(other *entry) bool {
	return e.part != other.part && e.Status == other.Status && (e.Fault == "") == (other.Fault == "") && len(schema.Diff(e.Work, other.Work)) == 0
}

func worksOf(entries []*entry) []*schema.Work {
	works := make([]*schema.Work, len(entries))
	for i, e := range entries {
		works[i] = e.Work
	}
	return works
}

// matchEntries finds each entry's declared work. An entry that could not be read is
// matched as far as it is known, so that its work is not taken to be missing.
func (c *comparison) matchEntries() {
	works := worksOf(c.entries)
	restore := importer.CodeRestorer(c.declared)
	for i, w := range works {
		if code := c.ours.PresentCode(restore(c.entries[i].Draft)); code != w.Code {
			restored := *w
			restored.Code = code
			works[i] = &restored
		}
	}
	for i, group := range match.Works(c.declared, works) {
		c.entries[i].declared = group.Declared
		// Works with two numbers and two ISWCs are two works, by two registries' accounts.
		if group.Verdict() == match.Doubtful && group.Doubt.Reason != match.ListedApart {
			c.entries[i].doubt = group.Doubt
		}
	}
}
