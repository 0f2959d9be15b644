package schema

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cantus/internal/generic/lists"
	"cantus/internal/suggest"
)

// checkIdentities indexes the works by code, and reports whatever two blocks
// both claim to be. Codes are compared without case, as SOCAN sees them.
func (c *Catalog) checkIdentities() (problems []Problem) {
	c.byCode = make(map[string]*Work, len(c.Works))
	byISWC := map[ISWC]*Work{}
	for _, w := range c.Works {
		if first := earlierWithKey(c.byCode, strings.ToUpper(w.Code), w); first != nil {
			problems = append(problems, w.At("code").Errorf("Duplicate work code",
				"%s at %s already has the code %q. A code identifies one work, whatever its letter case.", first.Address(), first.Place, first.Code))
		}
		if first := earlierWithKey(byISWC, w.ISWC, w); first != nil {
			problems = append(problems, w.At("iswc").Warnf("Two works with one ISWC",
				"%s at %s also declares %s, so registries will take both for the same work.", first.Address(), first.Place, w.ISWC))
		}
	}
	byIPI, byCode := map[IPI]*Party{}, map[string]*Party{}
	for _, p := range c.Parties {
		problems = append(problems, p.Check()...)
		if first := earlierWithKey(byIPI, p.IPI, p); first != nil {
			problems = append(problems, p.Place.At("ipi").Errorf("Duplicate IPI name number",
				"%s at %s already has the number %s. Declare each party once.", first.Address(), first.Place, p.IPI))
		}
		if first := earlierWithKey(byCode, strings.ToUpper(p.Code), p); first != nil {
			problems = append(problems, p.Place.At("code").Errorf("Duplicate party code",
				"%s at %s already has the code %q.", first.Address(), first.Place, first.Code))
		}
	}
	byTask := map[int64]*Decision{}
	for _, d := range c.Decisions {
		if first := earlierWithKey(byTask, d.Task, d); first != nil {
			problems = append(problems, d.Place.At("task").Errorf("Duplicate decision", "Task %d is already decided at %s.", d.Task, first.Place))
		}
	}
	return problems
}

// earlierWithKey returns the block that already has a key. If none has, it records
// this block under the key and returns nil. The zero key is never recorded.
func earlierWithKey[K comparable, T any](byKey map[K]*T, key K, block *T) *T {
	var none K
	first := byKey[key]
	if first == nil && key != none {
		byKey[key] = block
	}
	return first
}

func (c *Catalog) providerNames() []string {
	names := make([]string, len(c.Providers))
	for i, p := range c.Providers {
		names[i] = p.Name
	}
	return names
}

func (c *Catalog) checkProviderNames() (problems []Problem) {
	configured := c.providerNames()
	check := func(place Place, attribute string, names []string) {
		for _, name := range names {
			if !slices.Contains(configured, name) {
				problems = append(problems, place.At(attribute).Errorf("Unknown provider",
					"The catalogue has no provider %q block.%s", name, suggest.Sentence(name, configured)))
			}
		}
	}
	for _, w := range c.Works {
		check(w.Place, "register_with", w.RegisterWith)
		check(w.Place, "already_registered", w.AlreadyRegistered)
	}
	for _, r := range c.Removals {
		check(r.Place, "from", r.From)
	}
	return append(problems, c.checkHolds(configured)...)
}

// checkHolds warns once of all the holds at providers that the catalogue lacks.
// Such a hold sends nothing wrong, and an import may have left one on every work.
func (c *Catalog) checkHolds(configured []string) []Problem {
	var works []*Work
	var missing []string
	for _, w := range c.Works {
		for _, name := range w.HoldUntilValid {
			if slices.Contains(configured, name) {
				continue
			}
			if len(works) == 0 || works[len(works)-1] != w {
				works = append(works, w)
			}
			if !slices.Contains(missing, name) {
				missing = append(missing, name)
			}
		}
	}
	if len(works) == 0 {
		return nil
	}
	count := "1 work"
	if len(works) > 1 {
		count = fmt.Sprintf("%d works, of which this is the first", len(works))
	}
	var quoted []string
	var advice string
	for _, name := range missing {
		quoted = append(quoted, strconv.Quote(name))
		advice = cmp.Or(advice, suggest.Sentence(name, configured))
	}
	return []Problem{works[0].At("hold_until_valid").Warnf("Hold at a provider that the catalogue lacks",
		"hold_until_valid names %s in %s. With no such provider block, that has no effect.%s", lists.InWords(quoted), count, advice)}
}

func (c *Catalog) checkRemovals() (problems []Problem) {
	for _, r := range c.Removals {
		if w := c.WorkAnyCase(r.Code); w != nil && w.Code != r.Code {
			problems = append(problems, r.Place.At("code").Errorf("Removed code differs from a declared one only in case",
				"%s at %s has the code %q, and a registry may take %q for the same work. Delete this block or, to remove that work, write its code exactly.",
				w.Address(), w.Place, w.Code, r.Code))
		}
	}
	for _, provider := range c.providerNames() {
		byCode := map[string]*Removal{}
		for _, r := range c.Removals {
			if !r.AppliesTo(provider) {
				continue
			}
			if first := earlierWithKey(byCode, r.Code, r); first != nil {
				problems = append(problems, r.Place.At("code").Errorf("Work removed twice", "Work %q is already removed at %s.", r.Code, first.Place))
			}
			if w := c.Work(r.Code); w != nil && w.RegistersWith(provider) {
				problems = append(problems, r.Place.At("code").Errorf("Work is both declared and removed",
					"%s at %s has this code. Delete that block; or, to leave one registry only, name it in from here and leave it out of the work's register_with.",
					w.Address(), w.Place))
			}
		}
	}
	return problems
}

// key identifies the work that a reference leads to, as far as the catalogue
// alone can tell: by its ISWC if that is declared.
func (c *Catalog) key(ref Ref) string {
	if w := c.Work(ref.Code); w != nil && w.ISWC != "" {
		return string(w.ISWC)
	}
	if ref.Code != "" {
		return "work " + ref.Code
	}
	return string(ref.ISWC)
}

func (c *Catalog) checkMerges() (problems []Problem) {
	if len(c.Merges) == 0 {
		return nil
	}
	mergedBy := map[string]*Merge{}
	for _, m := range c.Merges {
		for _, duplicate := range m.Duplicates {
			if key := c.key(duplicate); key != "" && key == c.key(m.Preferred) {
				problems = append(problems, m.Place.At("duplicates").Errorf("Merge of a work with itself", "%s is both preferred and a duplicate.", key))
			} else if first := earlierWithKey(mergedBy, key, m); first != nil {
				problems = append(problems, m.Place.At("duplicates").Errorf("Work merged twice", "%s is already a duplicate in %s at %s.", key, first.Address(), first.Place))
			}
		}
	}
	for _, m := range c.Merges {
		if other := mergedBy[c.key(m.Preferred)]; other != nil {
			problems = append(problems, m.Place.At("preferred").Errorf("Preferred work is a duplicate",
				"%s at %s merges it into another, and merges cannot form a chain or a cycle. List all the duplicates in one block.", other.Address(), other.Place))
		}
	}
	for _, w := range c.Works {
		for _, ref := range w.Refs() {
			if m := mergedBy[c.key(ref)]; m != nil {
				problems = append(problems, w.Place.Errorf("Reference to a merged work",
					"%s at %s merges %s into another work. Refer to the preferred one (ISWC errors 119 and 128).", m.Address(), m.Place, ref))
			}
		}
	}
	return problems
}

// How many cycles are reported, and how many works of each.
const (
	maxCycles     = 100
	maxCycleShown = 10
)

// checkCycles reports works that each need the other's ISWC first.
func (c *Catalog) checkCycles() (problems []Problem) {
	var path []string
	// A work is absent until it is visited, and true once it is done.
	done := map[*Work]bool{}
	var visit func(w *Work)
	visit = func(w *Work) {
		if w == nil || w.DerivedFrom == nil && w.Disambiguation == nil {
			return
		}
		if finished, seen := done[w]; seen {
			if !finished && len(problems) < maxCycles {
				cycle := slices.Concat(path[slices.Index(path, w.Address()):], []string{w.Address()})
				if len(cycle) > maxCycleShown {
					cycle = slices.Replace(cycle, maxCycleShown/2, len(cycle)-maxCycleShown/2, "…")
				}
				problems = append(problems, w.Place.Errorf("Cycle between works",
					"%s: each needs the ISWC of the next before it can be registered. Drop one of the references.", strings.Join(cycle, " → ")))
			}
			return
		}
		done[w] = false
		path = append(path, w.Address())
		for _, ref := range w.Refs() {
			if ref.Code != w.Code {
				visit(c.Work(ref.Code))
			}
		}
		done[w] = true
		path = path[:len(path)-1]
	}
	for _, w := range c.Works {
		visit(w)
	}
	return problems
}
