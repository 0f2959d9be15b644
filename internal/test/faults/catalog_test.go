package faults

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/simulator/checkdigit"
)

// catalog is the tests' own account of what is declared. It shares nothing
// with package schema, so that a mistake there cannot cancel out.
type catalog struct {
	batchSize, rowsPerFile, requestsPerMinute int
	// hasCWR adds a CWR provider, and onlyCWR leaves out the other two.
	hasCWR, onlyCWR bool

	writers []writer
	split   shares
	works   []*work
	merges  []merge
	// approved is a workflow task that a decision approves, or zero.
	approved int64
	// serial makes each title, label and number a new one.
	serial int
}

type writer struct {
	lastName string
	ipi      int64
}

// shares divides the writers' half between two of the catalogue's writers.
type shares struct {
	first, second int
	firstShare    int
}

type work struct {
	content
	code, label string
	// formerCodes are the codes that the work has had, oldest first.
	formerCodes []string
	iswc        string
	socanOnly   bool
	// source is the work from which this one is derived, or nil.
	source *work
	// apartFrom is a work from which this one is declared distinct, or nil.
	apartFrom *work
	removed   bool
	// earlier is what the work was before its last edit.
	earlier *content
	// These say whether the work has ever been a duplicate in our merge or in
	// another society's, or preferred to another society's work.
	mergedByUs, mergedByOthers, tookForeign bool
}

// content is the part of a work that edits change.
type content struct {
	title   string
	onSplit bool
	shares  shares
}

type merge struct {
	label      string
	preferred  *work
	duplicates []*work
	// foreign is the ISWC of a duplicate that is another society's, or "".
	foreign string
}

const (
	agency       = "101"
	publisherIPI = 493
)

func newCatalog() *catalog {
	c := &catalog{batchSize: 100, rowsPerFile: 100, requestsPerMinute: 10, split: shares{0, 1, 25}}
	for range 3 {
		c.writers = append(c.writers, writer{c.fresh("NAME"), c.freshIPI()})
	}
	return c
}

func (c *catalog) fresh(prefix string) string {
	c.serial++
	return fmt.Sprint(prefix, c.serial)
}

func (c *catalog) freshIPI() int64 {
	c.serial++
	ipi := int64(1000+c.serial) * 100
	for !checkdigit.ValidIPI(ipi) {
		ipi++
	}
	return ipi
}

func (c *catalog) freshISWC() string {
	c.serial++
	return checkdigit.ISWC(uint64(c.serial))
}

func (c *catalog) add() *work {
	w := &work{code: c.fresh("NS"), label: c.fresh("work_"), content: content{title: c.fresh("Song "), shares: shares{1, 2, 25}}}
	c.works = append(c.works, w)
	return w
}

func (c *catalog) merge(preferred *work, duplicates ...*work) *merge {
	c.merges = append(c.merges, merge{label: c.fresh("merge_"), preferred: preferred, duplicates: duplicates})
	return &c.merges[len(c.merges)-1]
}

func (c *catalog) sharesOf(w *work) shares {
	if w.onSplit {
		return c.split
	}
	return w.shares
}

// declared returns the works that are not removed and pass every test.
func (c *catalog) declared(tests ...func(*work) bool) []*work {
	return slices.DeleteFunc(slices.Clone(c.works), func(w *work) bool {
		return w.removed || slices.ContainsFunc(tests, func(test func(*work) bool) bool { return !test(w) })
	})
}

func hasISWC(w *work) bool { return !w.socanOnly }

// mergeOf returns the merge in which a work is a duplicate, or nil.
func (c *catalog) mergeOf(w *work) *merge {
	for i, m := range c.merges {
		if slices.Contains(m.duplicates, w) {
			return &c.merges[i]
		}
	}
	return nil
}

func (c *catalog) hcl() string {
	var b strings.Builder
	if c.hasCWR {
		fmt.Fprintf(&b, cwrProvider, c.rowsPerFile)
	}
	if !c.onlyCWR {
		fmt.Fprintf(&b, `provider "iswc" {
  environment         = "uat"
  agency              = %q
  batch_size          = %d
  requests_per_minute = %d
}
provider "socan" {
  environment   = "sandbox"
  member_no     = "9999999"
  contact_name  = "Rights Desk"
  contact_email = "rights@example.com"
  rows_per_file = %d
}
`, agency, c.batchSize, c.requestsPerMinute, c.rowsPerFile)
	}
	fmt.Fprintf(&b, `party "publisher" {
  name    = "North Star Music"
  ipi     = "%011d"
  society = "SOCAN"
}
`, publisherIPI)
	for i, w := range c.writers {
		fmt.Fprintf(&b, "party \"writer_%d\" {\n  first_name = \"Ada\"\n  last_name = %q\n  ipi = \"%011d\"\n  society = \"SOCAN\"\n}\n", i, w.lastName, w.ipi)
	}
	fmt.Fprintf(&b, "split \"deal\" {\n%s}\n", c.split.hcl())
	for _, w := range c.works {
		b.WriteString(w.hcl() + w.movedBlocks())
	}
	for _, m := range c.merges {
		b.WriteString(m.hcl())
	}
	if c.approved != 0 {
		fmt.Fprintf(&b, "decision {\n  task = %d\n  status = \"approved\"\n}\n", c.approved)
	}
	return b.String()
}

func (s shares) hcl() string {
	const writer = "  writer {\n    party = party.writer_%d\n    role = \"CA\"\n    share = %d\n    publishers = [party.publisher]\n  }\n"
	return fmt.Sprintf(writer+writer, s.first, s.firstShare, s.second, 50-s.firstShare) +
		"  publisher {\n    party = party.publisher\n    share = 50\n    controlled = true\n  }\n"
}

func (w *work) hcl() string {
	if w.removed {
		return fmt.Sprintf("removed {\n  code = %q\n  reason = \"clerical error\"\n}\n", w.code)
	}
	text := fmt.Sprintf("work %q {\n  code = %q\n  title = %q\n", w.label, w.code, w.title)
	if w.iswc != "" {
		text += fmt.Sprintf("  iswc = %q\n", w.iswc)
	}
	if w.socanOnly {
		text += "  register_with = [\"socan\"]\n"
	}
	if w.source != nil {
		text += fmt.Sprintf("  derived_from {\n    type = \"Excerpt\"\n    sources = [work.%s]\n  }\n", w.source.label)
	}
	if w.apartFrom != nil {
		text += fmt.Sprintf("  disambiguation {\n    reason = \"DIT\"\n    from = [work.%s]\n  }\n", w.apartFrom.label)
	}
	if w.onSplit {
		return text + "  split = split.deal\n}\n"
	}
	return text + w.shares.hcl() + "}\n"
}

func (m merge) hcl() string {
	var duplicates []string
	for _, w := range m.duplicates {
		duplicates = append(duplicates, "work."+w.label)
	}
	if m.foreign != "" {
		duplicates = append(duplicates, `"`+m.foreign+`"`)
	}
	return fmt.Sprintf("merge %q {\n  preferred = work.%s\n  duplicates = [%s]\n}\n", m.label, m.preferred.label, strings.Join(duplicates, ", "))
}
