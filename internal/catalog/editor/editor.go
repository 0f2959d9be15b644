// Package editor works out the changes to a catalogue's HCL that transfer a share,
// remove works or set an attribute, in many works at once. It reads and writes no file.
package editor

import (
	"fmt"
	"slices"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/generic/lists"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// Target is a catalogue, with what an edit must know of its state.
type Target struct {
	Catalog   *schema.Catalog
	Providers []planner.Provider
	// Sent reports whether state says that a provider has a work, or may have it.
	Sent func(provider, code string) bool
	// Standing says how a work stands at a provider before the edit.
	Standing func(provider, code string) planner.WorkStanding
	// HasStep reports whether a manual step is open for a work at a provider.
	HasStep func(provider string, kind state.StepKind, code string) bool
	// ISWC returns a work's ISWC if it is fit to be declared, which one from a rehearsal is not.
	ISWC func(*schema.Work) schema.ISWC
}

// hasWork is Sent for any code that the work has had, since a move may not be applied yet.
func (t Target) hasWork(p planner.Provider, code string) bool {
	sent := func(code string) bool { return t.Sent(nameOf(p), code) }
	return sent(code) || slices.ContainsFunc(t.Catalog.FormerCodes(code), sent)
}

// Edit is what is to change in a catalogue's files.
type Edit struct {
	// Changed counts the works or parties that change, and Noun says which they are.
	Changed int
	Noun    string
	// Notes say what else changes, and what the next plan will do.
	Notes []string
	// Files has the changes to each file, by its name.
	Files map[string][]func(*hcledit.File) error
}

func newEdit(noun string) *Edit {
	return &Edit{Noun: noun, Files: map[string][]func(*hcledit.File) error{}}
}

func (e *Edit) in(file string, change func(*hcledit.File) error) {
	e.Files[file] = append(e.Files[file], change)
}

// updateWork reports whether wanted differs from current.
func (e *Edit) updateWork(current, wanted *schema.Work, successions ...hcledit.Succession) bool {
	if hcledit.SameWork(current, wanted) {
		return false
	}
	e.in(current.Place.File, func(f *hcledit.File) error { return f.UpdateWork(current, wanted, successions...) })
	return true
}

func (e *Edit) appendText(file string, text []byte) {
	e.in(file, func(f *hcledit.File) error {
		f.Append(text)
		return nil
	})
}

func (e *Edit) notef(format string, args ...any) {
	e.Notes = append(e.Notes, fmt.Sprintf(format, args...))
}

// noteOf adds a note about some works, if there are any. The format's first verb
// takes their number and the first few of their names.
func (e *Edit) noteOf(names []string, format string, args ...any) {
	if len(names) > 0 {
		e.notef(format, append([]any{countWorks(names)}, args...)...)
	}
}

// countWorks writes "2 works (NS0001 and NS0002)".
func countWorks(codes []string) string {
	if len(codes) == 1 {
		return "work " + codes[0]
	}
	return fmt.Sprintf("%d works (%s)", len(codes), lists.Abridge(codes))
}

func nameOf(p planner.Provider) string { return p.Registry().Scope.Provider }

func isDatabase(p planner.Provider) bool {
	_, ok := p.(planner.Database)
	return ok
}

func titlesOf(providers []planner.Provider) string {
	titles := make([]string, len(providers))
	for i, p := range providers {
		titles[i] = p.Registry().Title
	}
	return lists.InWords(titles)
}

// providersWhere returns the providers that pass a test, in the catalogue's order.
func (t Target) providersWhere(test func(planner.Provider) bool) (found []planner.Provider) {
	for _, p := range t.Providers {
		if test(p) {
			found = append(found, p)
		}
	}
	return found
}

func namesOf(providers []planner.Provider) []string {
	names := make([]string, len(providers))
	for i, p := range providers {
		names[i] = nameOf(p)
	}
	return names
}
