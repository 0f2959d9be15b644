package planner

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/generic/parallel"
	"cantus/schema"
)

// BrokenRules returns why hold_until_valid keeps a work from a provider, or ""
// if it does not.
func BrokenRules(provider Provider, w *schema.Work) string {
	return holdReason(brokenRules(provider, w))
}

// brokenRule is one reason for a hold. Its name is the same for every work that
// breaks the rule, and its text is this work's own.
type brokenRule struct{ name, text string }

func brokenRules(provider Provider, w *schema.Work) (rules []brokenRule) {
	if w.HoldUntilValid == nil || !w.MayBeHeldFrom(provider.Registry().Scope.Provider) {
		return nil
	}
	for _, problem := range provider.Check(w) {
		rule := brokenRule{problem.Summary, problem.Summary + ": " + problem.Detail}
		if isError(problem) && len(rules) < maxWorkProblems && !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	return rules
}

func holdReason(rules []brokenRule) string {
	texts := make([]string, len(rules))
	for i, rule := range rules {
		texts[i] = rule.text
	}
	return strings.Join(texts, " ")
}

func (a *account) hold(code string, rules ...brokenRule) {
	a.holds[code] = holdReason(rules)
	a.brokenRules[code] = rules
}

// findHolds notes the works that are held from an account: those that break its
// rules and, at a database, those that need the ISWC of a held work.
func (a *account) findHolds(c *schema.Catalog) {
	type hold struct {
		code  string
		rules []brokenRule
	}
	holds := parallel.Collect(c.Works, func(w *schema.Work) []hold {
		if rules := brokenRules(a.Provider, w); rules != nil {
			return []hold{{w.Code, rules}}
		}
		return nil
	})
	a.holds = make(map[string]string, len(holds))
	a.brokenRules = make(map[string][]brokenRule, len(holds))
	for _, h := range holds {
		a.hold(h.code, h.rules...)
	}
	if len(holds) == 0 || a.database == nil {
		return
	}
	visited := map[*schema.Work]bool{}
	for _, w := range c.Works {
		a.holdDependent(c, w, visited)
	}
}

// holdDependent holds a work if one that it refers to, however indirectly, is
// held and has no ISWC.
func (a *account) holdDependent(c *schema.Catalog, w *schema.Work, visited map[*schema.Work]bool) {
	refs := w.Refs()
	if len(refs) == 0 || visited[w] || !a.takes(w) {
		return
	}
	visited[w] = true
	for _, ref := range refs {
		needed := c.Work(ref.Code)
		if needed == nil || needed.ISWC != "" {
			continue
		}
		a.holdDependent(c, needed, visited)
		if a.neverSentAndHeld(needed.Code) {
			a.hold(w.Code, brokenRule{"It needs the ISWC of a held work", fmt.Sprintf("It needs the ISWC of %s, which is held.", needed.Address())})
			return
		}
	}
}

// takes reports whether a work is meant for the account, and not held from it.
func (a *account) takes(w *schema.Work) bool {
	return w.RegistersWith(a.name()) && a.holds[w.Code] == ""
}

// neverSentAndHeld reports whether the registry does not know a work, and will
// not until its hold ends.
func (a *account) neverSentAndHeld(code string) bool {
	return a.holds[code] != "" && !a.ledger.Has(a.recordedCode(code))
}

// heldMember returns the code of a work that keeps a duplicate from being merged, or "".
func (a *account) heldMember(m *schema.Merge, duplicate schema.Ref) string {
	for _, code := range []string{m.Preferred.Code, duplicate.Code} {
		if a.neverSentAndHeld(code) {
			return code
		}
	}
	return ""
}

// warnOfHolds says which merges, and which works that the user has named, must wait.
func (d *draft) warnOfHolds(a *account) {
	if len(a.holds) == 0 {
		return
	}
	for _, w := range d.Catalog.Works {
		if reason := a.holds[w.Code]; reason != "" && (d.replaced[w.Code] || d.selection != nil && d.selection.names(w.Address())) {
			d.warn(w.Place, "Work is held", "%s is not sent to %s. %s", w.Address(), a.registry.Title, reason)
		}
	}
	if a != d.iswcSource {
		return
	}
	for _, m := range d.Catalog.Merges {
		for _, duplicate := range m.Duplicates {
			if code := a.heldMember(m, duplicate); code != "" && d.selection.hasBlock(m.Address()) {
				d.warn(m.Place, "Merge waits for a held work",
					"%s is held from %s, so its part in %s is planned once it is released.", d.Catalog.Work(code).Address(), a.registry.Title, m.Address())
			}
		}
	}
}
