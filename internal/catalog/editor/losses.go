package editor

import (
	"slices"
	"strings"

	"cantus/schema"
)

// collections are the attributes that gather entries over time, which = replaces
// although the user may have meant +=.
var collections = []struct {
	name    string
	entries func(*schema.Work) []string
}{
	{"notes", noteLines},
	{"tags", func(w *schema.Work) []string { return w.Tags }},
	{"isrcs", func(w *schema.Work) []string { return w.ISRCs }},
	{"instrumentation", func(w *schema.Work) []string { return w.Instrumentation }},
}

func noteLines(w *schema.Work) []string {
	return strings.FieldsFunc(w.Notes, func(r rune) bool { return r == '\n' })
}

// noteLosses says what the assignments have overwritten in the changed works, without naming it.
func (t Target) noteLosses(e *Edit, changed []*schema.Work, assignments []Assignment) {
	codesWhere := func(loses func(current, wanted *schema.Work) bool) (codes []string) {
		for _, wanted := range changed {
			if loses(t.Catalog.Work(wanted.Code), wanted) {
				codes = append(codes, wanted.Code)
			}
		}
		return codes
	}
	for _, c := range collections {
		if !slices.ContainsFunc(assignments, func(a Assignment) bool { return a.Operator == Assign && normalName(a.Name) == c.name }) {
			continue
		}
		replaced := codesWhere(func(current, wanted *schema.Work) bool {
			return slices.ContainsFunc(c.entries(current), func(entry string) bool { return !slices.Contains(c.entries(wanted), entry) })
		})
		e.noteOf(replaced, "What %s had in %s is replaced. To keep it, undo this and use %[2]s+=.", c.name)
	}
	dropped := codesWhere(func(current, wanted *schema.Work) bool { return current.Split == nil && wanted.Split != nil })
	e.noteOf(dropped, "The writer and publisher blocks of %s are dropped for the split, with the sub-publishers, agreements and comments in them.")
}
