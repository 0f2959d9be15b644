package schema

import (
	"fmt"
	"maps"
	"slices"

	"cantus/internal/generic/parallel"
	"cantus/internal/suggest"
)

// maxSuggestions bounds the searches for a near miss, each of which reads
// every label.
const maxSuggestions = 100

// linker joins the declarations of all files into one catalogue.
type linker struct {
	parties map[string]*Party
	splits  map[string]*Split
	deals   map[string]*Deal
	works   map[string]*Work
	// broken holds the blocks whose shares cannot be used.
	broken map[Place]bool
	// partial means that a file did not parse, so a name that is missing may
	// well be declared there.
	partial     bool
	suggestions int
	problems    []Problem
}

func link(c *Catalog, files []*file) []Problem {
	broken := map[Place]bool{}
	l := &linker{broken: broken}
	var defaults []*Defaults
	for _, f := range files {
		c.Providers = append(c.Providers, f.providers...)
		c.Parties = append(c.Parties, f.parties...)
		c.Splits = append(c.Splits, f.splits...)
		c.Deals = append(c.Deals, f.deals...)
		defaults = append(defaults, f.defaults...)
		c.Works = append(c.Works, f.works...)
		c.Merges = append(c.Merges, f.merges...)
		c.Removals = append(c.Removals, f.removals...)
		c.Moves = append(c.Moves, f.moves...)
		c.Decisions = append(c.Decisions, f.decisions...)
		maps.Copy(broken, f.broken)
		l.partial = l.partial || f.unparsed
	}
	l.parties = indexByLabel(l, "party", c.Parties, func(p *Party) (string, Place) { return p.Label, p.Place })
	l.splits = indexByLabel(l, "split", c.Splits, func(s *Split) (string, Place) { return s.Label, s.Place })
	l.works = indexByLabel(l, "work", c.Works, func(w *Work) (string, Place) { return w.Label, w.Place })
	indexByLabel(l, "merge", c.Merges, func(m *Merge) (string, Place) { return m.Label, m.Place })
	indexByLabel(l, "provider", c.Providers, func(p *Provider) (string, Place) { return p.Name, p.Place })
	c.byLabel = l.works
	l.dealsAndDefaults(c, defaults)

	for _, split := range c.Splits {
		if !l.shares(split.Place, split.Writers, split.Publishers) {
			broken[split.Place] = true
		} else if !broken[split.Place] {
			shares := split.work()
			shares.Defaults = c.Defaults
			l.problems = append(l.problems, shares.checkShares()...)
		}
	}
	for _, w := range c.Works {
		w.Defaults = c.Defaults
		if !l.work(w) || w.Split != nil && broken[w.Split.Place] {
			broken[w.Place] = true
		}
	}
	for _, m := range c.Merges {
		l.ref(m.Place.At("preferred"), &m.Preferred)
		l.refs(m.Place.At("duplicates"), m.Duplicates)
	}
	problems := slices.Concat(l.problems, c.checkIdentities(), c.checkMoves(l.partial))
	if !l.partial {
		problems = append(problems, c.checkProviderNames()...)
	}
	if len(broken) > 0 {
		c.unusable = slices.DeleteFunc(slices.Clone(c.Works), func(w *Work) bool { return !broken[w.Place] })
		c.Works = slices.DeleteFunc(c.Works, func(w *Work) bool { return broken[w.Place] })
	}
	return slices.Concat(problems, parallel.Collect(c.Works, (*Work).checkOwn), c.checkRemovals(), c.checkMerges(), c.checkCycles())
}

// indexByLabel maps labels to blocks, and reports a label that is used twice.
func indexByLabel[T any](l *linker, kind string, items []*T, describe func(*T) (string, Place)) map[string]*T {
	byLabel := make(map[string]*T, len(items))
	for _, item := range items {
		label, place := describe(item)
		if first := byLabel[label]; first != nil {
			_, firstPlace := describe(first)
			l.problems = append(l.problems, place.Errorf("Duplicate "+kind, "A %s labelled %q is already declared at %s.", kind, label, firstPlace))
			continue
		}
		byLabel[label] = item
	}
	return byLabel
}

// reportUnknownLabel reports a reference to a label that nothing has.
func reportUnknownLabel[T any](l *linker, place Place, kind, label string, known map[string]*T) {
	if l.partial {
		return
	}
	suggestion := ""
	l.suggestions++
	if l.suggestions <= maxSuggestions {
		suggestion = suggest.Sentence(label, slices.Sorted(maps.Keys(known)))
	}
	l.problems = append(l.problems, place.Errorf("Unknown "+kind, "No %s is labelled %q.%s", kind, label, suggestion))
}

// work resolves a work's references, and reports whether all its parties were found.
func (l *linker) work(w *Work) bool {
	if w.DerivedFrom != nil {
		l.refs(w.At("derived_from.sources"), w.DerivedFrom.Sources)
	}
	if w.Disambiguation != nil {
		l.refs(w.At("disambiguation.from"), w.Disambiguation.From)
	}
	if w.Split == nil {
		return l.shares(w.Place, w.Writers, w.Publishers)
	}
	split := l.splits[w.Split.Label]
	if split == nil {
		reportUnknownLabel(l, w.At("split"), "split", w.Split.Label, l.splits)
		return false
	}
	w.Split = split
	w.Writers = split.Writers
	w.Publishers = split.Publishers
	return true
}

func (l *linker) shares(place Place, writers []Writer, publishers []Publisher) bool {
	resolved := true
	resolve := func(p **Party, path func() string) {
		resolved = l.party(p, place, path) && resolved
	}
	for i := range writers {
		resolve(&writers[i].Party, func() string { return fmt.Sprintf("writer[%d].party", i) })
		for j := range writers[i].Publishers {
			resolve(&writers[i].Publishers[j], func() string { return fmt.Sprintf("writer[%d].publishers", i) })
		}
		agreements := writers[i].Rights.OrZero().Agreements
		for j := range agreements {
			resolve(&agreements[j].Publisher, func() string { return fmt.Sprintf("writer[%d].agreement[%d].publisher", i, j) })
		}
	}
	for i := range publishers {
		resolve(&publishers[i].Party, func() string { return fmt.Sprintf("publisher[%d].party", i) })
		for j := range publishers[i].SubPublishers {
			resolve(&publishers[i].SubPublishers[j].Party, func() string { return fmt.Sprintf("publisher[%d].sub_publisher[%d].party", i, j) })
		}
		if rights := publishers[i].Rights; rights != nil {
			resolved = l.publisherRights(rights, place, i) && resolved
		}
	}
	return resolved
}

func (l *linker) refs(place Place, refs []Ref) {
	for i := range refs {
		l.ref(place, &refs[i])
	}
}

func (l *linker) ref(place Place, ref *Ref) {
	if ref.Label == "" {
		return
	}
	if w := l.works[ref.Label]; w != nil {
		ref.Code = w.Code
	} else {
		reportUnknownLabel(l, place, "work", ref.Label, l.works)
	}
}
