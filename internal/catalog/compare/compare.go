// Package compare sets a file of works, such as a society's download, against the
// catalogue. It compares only what the file can say, and reports what it left out.
package compare

import (
	"cmp"
	"slices"

	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// Catalogue is our side of a comparison.
type Catalogue struct {
	*schema.Catalog
	// ISWC, if not nil, returns the ISWC that a work has been assigned in production,
	// or else the declared one.
	ISWC func(*schema.Work) schema.ISWC
	// RehearsedISWC, if not nil, also returns one from a simulated or test
	// environment. A file may have that one, and need not.
	RehearsedISWC func(*schema.Work) schema.ISWC
	// Unknown says what could not be found out about the catalogue.
	Unknown []string
}

// Result is the comparison of one file, or of the parts of one download.
type Result struct {
	Files  []string
	Format string
	// Society is the one whose download this is, or empty.
	Society schema.Society
	// Works is how many the files list, and Compared how many of those were set
	// against a declared work.
	Works, Compared int
	// InPart is how many of those compared have something that the file has a place
	// for, and that was left out.
	InPart   int
	Sections []Section
	// Omissions say what was not compared.
	Omissions []Omission
}

// Omission is something that a comparison left out.
type Omission struct {
	Text string `json:"text"`
	// Works is how many works it was left out of. It is zero if it applies to all.
	Works int `json:"works,omitempty"`
	// Addresses are those of the works that Works counts.
	Addresses []string `json:"addresses,omitempty"`
}

// Count returns how many works have a finding of any of the weights.
func (r *Result) Count(weights ...Weight) int {
	return countWorks(slices.DeleteFunc(slices.Clone(r.Sections), func(s Section) bool { return !slices.Contains(weights, s.Weight) })...)
}

// Agrees reports whether nothing differs, and no work is in doubt or unread.
func (r *Result) Agrees() bool {
	return !slices.ContainsFunc(r.Sections, func(s Section) bool { return s.Weight != Expected })
}

// Files compares each file with the catalogue. Downloads from one society in one
// layout are taken together, as parts of one.
func Files(ours Catalogue, files []*source.File) (results []*Result) {
	declared := withISWCs(ours)
	for _, parts := range groupParts(files) {
		results = append(results, newComparison(ours, declared, parts).run())
	}
	return results
}

// withISWCs returns the declared works, with the ISWCs that they have been assigned.
func withISWCs(ours Catalogue) []*schema.Work {
	works := slices.Clone(ours.Works)
	if ours.ISWC == nil {
		return works
	}
	for i, w := range works {
		if iswc := cmp.Or(ours.ISWC(w), w.ISWC); iswc != w.ISWC {
			assigned := *w
			assigned.ISWC = iswc
			works[i] = &assigned
		}
	}
	return works
}

func groupParts(files []*source.File) (groups [][]*source.File) {
	for _, f := range files {
		i := slices.IndexFunc(groups, func(parts []*source.File) bool {
			return f.Society != "" && f.Society == parts[0].Society && f.Format == parts[0].Format
		})
		if i < 0 {
			groups = append(groups, []*source.File{f})
		} else {
			groups[i] = append(groups[i], f)
		}
	}
	return groups
}

// comparison holds what is known while one [Result] is worked out.
type comparison struct {
	ours     Catalogue
	declared []*schema.Work
	result   *Result
	entries  []*entry
	// collectionAreas holds, for each layout, the countries of which it says who collects.
	collectionAreas map[*source.Carries]schema.Countries
}

func newComparison(ours Catalogue, declared []*schema.Work, parts []*source.File) *comparison {
	c := &comparison{
		ours: ours, declared: declared, result: &Result{Format: parts[0].Format, Society: parts[0].Society},
		collectionAreas: make(map[*source.Carries]schema.Countries),
	}
	for _, text := range ours.Unknown {
		c.omit(text)
	}
	for _, f := range parts {
		c.result.Files = append(c.result.Files, f.Name)
		for i := range f.Drafts {
			c.entries = append(c.entries, newEntry(f, &f.Drafts[i]))
			c.learnLayout(f.Drafts[i].Carries)
		}
	}
	c.entries = latest(c.entries)
	c.result.Works = len(c.entries)
	return c
}

func (c *comparison) omit(text string) {
	if !slices.ContainsFunc(c.result.Omissions, func(o Omission) bool { return o.Text == text }) {
		c.result.Omissions = append(c.result.Omissions, Omission{Text: text})
	}
}

func (c *comparison) run() *Result {
	c.matchEntries()
	findings := slices.Concat(c.statuses(), c.duplicates(), c.unmatched(), c.missing(), c.differences())
	c.result.Sections = sections(findings)
	return c.result
}
