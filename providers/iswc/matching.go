package iswc

import (
	"slices"
	"strings"

	"cantus/internal/format/titles"
	"cantus/schema"
)

// MatchKey implements [planner.Database] with the key of the original title.
func (p *Provider) MatchKey(w *schema.Work) string { return p.MatchKeys(w)[0] }

// MatchKeys implements [planner.Matcher]: a work is any of its standardised
// titles (MD/03), with its creators in their rolled-up roles. Assumed, since the
// matching rules are not published: a derived work is not taken for its source.
func (p *Provider) MatchKeys(w *schema.Work) []string {
	creators := keys(w.Writers, writerKey)
	slices.Sort(creators)
	identity := "\n" + strings.Join(slices.Compact(creators), ",")
	if w.DerivedFrom != nil {
		identity += "\n" + w.DerivedFrom.Type
	}
	all := []string{standardise(w.Title) + identity}
	for _, t := range w.AlternateTitles {
		if !ignored(t) {
			all = append(all, standardise(t.Title)+identity)
		}
	}
	return all
}

// ignored reports whether the service neither keeps nor matches a title (MD/03).
func ignored(t schema.AlternateTitle) bool { return t.Type == "PT" || t.Type == "CT" }

// standardise keeps a title in another script, of which the rules leave nothing.
func standardise(text string) string {
	if standard := titles.Standardise(text); standard != "" {
		return standard
	}
	return fold(text)
}
