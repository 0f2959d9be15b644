package planner

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"cantus/schema"
)

// successorFinder returns a function that gives the declared work which a recorded
// code most likely became, or nil. It is safe for concurrent use.
func (d *draft) successorFinder(a *account) func(code string) *schema.Work {
	newByTitle := sync.OnceValue(func() map[string][]*schema.Work {
		byTitle := map[string][]*schema.Work{}
		for _, w := range d.Catalog.Works {
			if w.RegistersWith(a.name()) && !a.ledger.Has(a.recordedCode(w.Code)) {
				key := a.View(w).TitleKey()
				byTitle[key] = append(byTitle[key], w)
			}
		}
		return byTitle
	})
	moved := sync.OnceValue(a.codesByFormer)
	return func(code string) *schema.Work {
		record, err := a.ledger.Record(code)
		if err != nil {
			return nil
		}
		// A move that is unfinished, or that the catalogue has taken back, is in state.
		for _, other := range append(record.FormerCodes, moved()[strings.ToUpper(code)]) {
			if w := d.Catalog.Work(other); w != nil && !schema.AnotherSong(record.Sent, a.View(w)) {
				return w
			}
		}
		labelled := d.Catalog.WorkLabelled(strings.TrimPrefix(record.Address, "work."))
		if labelled != nil && !a.ledger.Has(a.recordedCode(labelled.Code)) && !schema.AnotherSong(record.Sent, a.View(labelled)) {
			return labelled
		}
		alike := slices.DeleteFunc(slices.Clone(newByTitle()[record.Sent.TitleKey()]), func(w *schema.Work) bool { return !schema.SameSong(record.Sent, a.View(w)) })
		if len(alike) == 1 {
			return alike[0]
		}
		return nil
	}
}

// movedHint is the advice for a code that has vanished, if a declared work looks like its own.
func movedHint(code string, successor *schema.Work) string {
	return fmt.Sprintf("If it is %s, whose code is %s, add this, and it keeps its ISWC:\n\n  moved {\n    from = %s\n    to   = %s\n  }\n\n",
		successor.Address(), successor.Code, quoted(code), quoted(successor.Code))
}
