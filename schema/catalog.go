package schema

import (
	"io/fs"
	"slices"
	"strconv"
	"strings"
)

// Catalog is everything that a folder of HCL files declares. Its lists are in
// the order of the files' names, then of the blocks within each file.
type Catalog struct {
	Providers []*Provider
	Parties   []*Party
	Splits    []*Split
	Deals     []*Deal
	Works     []*Work
	Merges    []*Merge
	Removals  []*Removal
	Moves     []*Move
	Decisions []*Decision
	// Defaults is nil if no defaults block states a rule.
	Defaults *Defaults

	// Digest changes whenever the text of an HCL file does.
	Digest string

	fsys    fs.FS
	sources map[string][]byte
	byCode  map[string]*Work
	byLabel map[string]*Work
	// moveTo and formerCodes are by a new code, and latestCode is by an old one.
	moveTo      map[string]*Move
	formerCodes map[string][]string
	latestCode  map[string]string
	// movedAnyCase is latestCode for the declared works, by upper case.
	movedAnyCase map[string]string
	// unusable are the works that errors have kept out of Works.
	unusable []*Work
}

// UnusableWorks returns the works that errors have kept out of Works. Each has
// only its label, code, title and place, as far as those could be read.
func (c *Catalog) UnusableWorks() (named []*Work) {
	for _, w := range c.unusable {
		named = append(named, &Work{Label: w.Label, Code: w.Code, Title: w.Title, Place: w.Place})
	}
	return named
}

// Work returns the work with the given code, or nil.
func (c *Catalog) Work(code string) *Work {
	if w := c.byCode[strings.ToUpper(code)]; w != nil && w.Code == code {
		return w
	}
	return nil
}

// WorkAnyCase is Work for a code whose letter case may have been lost.
func (c *Catalog) WorkAnyCase(code string) *Work { return c.byCode[strings.ToUpper(code)] }

// WorkLabelled returns the work with the given label, or nil.
func (c *Catalog) WorkLabelled(label string) *Work { return c.byLabel[label] }

// Source returns the text of one of the catalogue's HCL files, as UTF-8 with
// plain line feeds: the text that diagnostics' ranges refer to.
func (c *Catalog) Source(file string) []byte { return c.sources[file] }

// Open opens another file in the catalogue's folder. Nothing outside that
// folder can be opened.
func (c *Catalog) Open(name string) (fs.File, error) { return c.fsys.Open(name) }

// Split is a set of shares that several works take.
type Split struct {
	Label      string
	Place      Place
	Writers    []Writer
	Publishers []Publisher
}

// work returns a work that has nothing but the split's shares.
func (s *Split) work() *Work { return &Work{Split: s, Writers: s.Writers, Publishers: s.Publishers} }

// Merge declares that several ISWCs identify one work.
type Merge struct {
	Label      string
	Place      Place
	Preferred  Ref
	Duplicates []Ref
}

// Address is the name by which commands refer to the merge.
func (m *Merge) Address() string { return "merge." + m.Label }

// Removal withdraws a work from registries, or stops managing it there.
type Removal struct {
	Place  Place
	Code   string
	Reason string
	Forget bool
	// From names the providers concerned. Nil means every provider.
	From []string
}

// AppliesTo reports whether the removal concerns the named provider.
func (r *Removal) AppliesTo(provider string) bool {
	return r.From == nil || slices.Contains(r.From, provider)
}

// Decision answers a registry's workflow task.
type Decision struct {
	Place  Place
	Task   int64
	Status string
	Reason string
}

// Address is the name by which commands refer to the decision.
func (d *Decision) Address() string { return "decision." + strconv.FormatInt(d.Task, 10) }
