package planner

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/suggest"
	"cantus/schema"
)

// selection is what a plan's targets select. The nil selection is everything.
type selection struct {
	// named are the targets, and codes the works that they are or need.
	named, codes map[string]bool
}

func (s *selection) names(address string) bool    { return s != nil && s.named[address] }
func (s *selection) hasWork(code string) bool     { return s == nil || s.codes[code] }
func (s *selection) hasBlock(address string) bool { return s == nil || s.named[address] }
func (s *selection) hasRemoval(code string) bool  { return s.hasBlock("removed."+code) || s.codes[code] }

func selectTargets(c *schema.Catalog, recorded []string, targets []string) (*selection, error) {
	if len(targets) == 0 {
		return nil, nil
	}
	targets = slices.Clone(targets)
	for i, target := range targets {
		if w := cmp.Or(c.Work(target), c.MovedWork(target)); w != nil {
			targets[i] = w.Address()
		}
	}
	s := &selection{named: setOf(targets), codes: map[string]bool{}}
	var add func(refs ...schema.Ref)
	add = func(refs ...schema.Ref) {
		for _, ref := range refs {
			if w := c.Work(ref.Code); w != nil && !s.codes[w.Code] {
				s.codes[w.Code] = true
				add(w.Refs()...)
			}
		}
	}
	takesNamedDeal := func(p schema.Publisher) bool {
		return p.Rights != nil && p.Rights.Deal != nil && s.named[p.Rights.Deal.Address()]
	}
	known := recorded
	for _, w := range c.Works {
		known = append(known, w.Address())
		if s.named[w.Address()] || w.Split != nil && s.named["split."+w.Split.Label] ||
			slices.ContainsFunc(w.Publishers, takesNamedDeal) ||
			slices.ContainsFunc(w.Parties(), func(p *schema.Party) bool { return s.named[p.Address()] }) {
			add(schema.Ref{Code: w.Code})
		}
	}
	for _, m := range c.Merges {
		known = append(known, m.Address())
		if s.named[m.Address()] {
			add(append([]schema.Ref{m.Preferred}, m.Duplicates...)...)
		}
	}
	known = append(known, otherAddresses(c)...)
	for _, target := range targets {
		if slices.Contains(known, target) {
			continue
		}
		if !strings.Contains(target, ".") {
			return nil, fmt.Errorf("target %q is neither a work's code nor an address like work.aurora%s", target, suggest.Clause("work."+target, known))
		}
		return nil, fmt.Errorf("the catalogue has no %s to target%s", target, suggest.Clause(target, known))
	}
	return s, nil
}

func otherAddresses(c *schema.Catalog) (addresses []string) {
	for _, p := range c.Parties {
		addresses = append(addresses, p.Address())
	}
	for _, s := range c.Splits {
		addresses = append(addresses, "split."+s.Label)
	}
	for _, d := range c.Deals {
		addresses = append(addresses, d.Address())
	}
	for _, r := range c.Removals {
		addresses = append(addresses, "removed."+r.Code)
	}
	for _, d := range c.Decisions {
		addresses = append(addresses, d.Address())
	}
	return addresses
}

// linkAddresses are the merges in state, which can be targeted after their
// blocks have gone.
func linkAddresses(a *account) (addresses []string) {
	if a != nil {
		for _, link := range a.ledger.Links() {
			addresses = append(addresses, link.Address)
		}
	}
	return addresses
}
