package planner

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/suggest"
	"cantus/schema"
)

// selectReplacements returns the codes of the works that are to be sent again.
// Each is named by its address or its code.
func selectReplacements(c *schema.Catalog, accounts []*account, names []string) (map[string]bool, error) {
	codes := map[string]bool{}
	for _, name := range names {
		w := c.Work(name)
		if label, ok := strings.CutPrefix(name, "work."); ok {
			w = cmp.Or(w, c.WorkLabelled(label))
		}
		if w == nil {
			addresses := make([]string, len(c.Works))
			for i, declared := range c.Works {
				addresses[i] = declared.Address()
			}
			return nil, fmt.Errorf("only a work can be sent again, and the catalogue has none at %s%s", name, suggest.Clause(name, addresses))
		}
		if !slices.ContainsFunc(accounts, func(a *account) bool { return w.RegistersWith(a.name()) }) {
			return nil, fmt.Errorf("%s cannot be sent again, because its register_with leaves out every provider", w.Address())
		}
		codes[w.Code] = true
	}
	return codes, nil
}

const replacedNote = "It is sent again, as --replace asks."

// sendAgain makes an update of a change to a registered work that would have
// sent nothing.
func sendAgain(c *Change) {
	c.Action = Update
	c.Sends = true
	c.Note = replacedNote
	c.record.Drift = nil
}
