// Package importer brings works from other formats into a catalogue. It works
// out the changes to the catalogue's files and accounts for every work; it
// writes nothing itself.
package importer

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// Check is a provider's offline judgement of a work.
type Check struct {
	Provider string
	Check    func(*schema.Work) []schema.Problem
}

// Target is the catalogue that works are imported into.
type Target struct {
	// Catalog was loaded from FS, without errors. Its parties may be modified.
	Catalog *schema.Catalog
	FS      fs.FS
	// Folder is where in FS new files go. Empty is the top.
	Folder string
	// Checks has one entry for each of the catalogue's providers.
	Checks []Check
	// AssignedISWC, if not nil, returns the ISWC that state holds for a work.
	// An import does not declare that ISWC, because it may be a simulated one.
	AssignedISWC func(*schema.Work) schema.ISWC
}

// Options are the user's choices.
type Options struct {
	// CodePrefix, if not empty, has codes generated for works without one.
	CodePrefix string
	// AlreadyRegistered names providers that hold the works already.
	AlreadyRegistered []string
}

// Report accounts for every work that was read: each is in one of the first
// six lists.
type Report struct {
	Added, Updated, Unchanged []Outcome
	// Repeated works are the same as, or revised by, another in the input.
	Repeated []Outcome
	// Joined works are another account of one in the first three lists.
	Joined   []Outcome
	Rejected []Outcome
	// Doubts are about added works that may be others, and Disagreements say where
	// a download differs from what the catalogue is given or keeps.
	Doubts, Disagreements []Outcome
	// Warnings are about works that were imported all the same.
	Warnings []Outcome

	// FirstAdded is the HCL of the first work in Added.
	FirstAdded []byte

	AddedParties, UpdatedParties, AddedDeals int
	// Changes are to be saved in this order, which keeps the catalogue whole.
	Changes []hcledit.Change
}

// Outcome is what became of a work.
type Outcome struct {
	File, Where string
	Code, Title string
	// Label is that of the work in the catalogue.
	Label string
	// Detail is the text of a rejection or a warning, and Cause is what that has
	// in common with others of its kind.
	Detail      string
	Cause       source.Cause
	Differences []schema.Difference
}

// inputWork is one work of the import's input: a draft, and the file that it is from.
type inputWork struct {
	*source.Draft
	file string
	// society is the one whose download the file is.
	society schema.Society
	// isEvidence is set if the input only fills a work's gaps, and is not the user's
	// own record, which updates it.
	isEvidence    bool
	group         *workGroup
	disagreements []source.Finding
	// ruledOut is the draft's Unlinked, with the catalogue's parties.
	ruledOut []source.Link
	// repeats says which other work of the input is imported in place of this
	// one. It is empty if none is.
	repeats string
}

func (input *inputWork) place() string { return input.file + ", " + input.Where }

func (input *inputWork) outcome(label, detail string) Outcome {
	return Outcome{File: input.file, Where: input.Where, Code: cmp.Or(input.Work.Code, input.FallbackCode), Title: input.Work.Title, Label: label, Detail: detail}
}

// found is the outcome of a work that is rejected or warned of.
func (input *inputWork) found(label string, f source.Finding) Outcome {
	outcome := input.outcome(label, f.Text)
	outcome.Cause = f.Cause
	return outcome
}

// fail rejects the work. Its arguments, like warn's, are those of [source.Findingf].
func (input *inputWork) fail(format string, args ...any) {
	input.Reject(source.Findingf(format, args...))
}

func (input *inputWork) warn(format string, args ...any) {
	input.Warn(source.Findingf(format, args...))
}

// importer holds what one call of [Import] has decided so far.
type importer struct {
	Target
	Options
	report    Report
	parties   *partyMatcher
	spellings *spellings
	labels    hcledit.Taken
	// existing and removed are by work code, in upper case.
	existing map[string]*schema.Work
	removed  map[string]*schema.Removal
	// taken holds the codes, in upper case, that no new work may be given.
	taken  map[string]bool
	byISWC map[schema.ISWC]*schema.Work
	// byTitle holds the declared works by title, once one has been looked for.
	byTitle map[string][]*schema.Work
	// comments holds those of each file that has been looked at, by the line below them.
	comments map[string]map[int][]string
	// added and updated are in the order of the report's lists.
	added, updated []*workGroup
}

// Import works out what the files add to a catalogue and change in it. It
// consumes the files' drafts.
func Import(target Target, files []*source.File, options Options) (*Report, error) {
	if err := options.check(target.Checks); err != nil {
		return nil, err
	}
	im := &importer{
		Target: target, Options: options, labels: hcledit.Taken{},
		existing: make(map[string]*schema.Work), removed: make(map[string]*schema.Removal),
		taken: make(map[string]bool), byISWC: make(map[schema.ISWC]*schema.Work), comments: make(map[string]map[int][]string),
	}
	for _, w := range target.Catalog.Works {
		im.labels.Add(w.Label)
		im.existing[strings.ToUpper(w.Code)] = w
		im.taken[strings.ToUpper(w.Code)] = true
		im.byISWC[w.ISWC] = w
	}
	for _, r := range target.Catalog.Removals {
		im.removed[strings.ToUpper(r.Code)] = r
	}
	inputs := listInputs(files)
	for _, input := range inputs {
		checkLimits(input)
	}
	im.followMoves(inputs)
	im.assignCodes(inputs)
	groups := im.groupInputs(inputs)
	im.spellings = im.unifySpellings(groups)
	im.parties = newPartyMatcher(target.Catalog, inputs)
	im.settleNames()
	im.report.Added = make([]Outcome, 0, len(groups))
	for _, g := range groups {
		im.importGroup(g)
		// A large import has no room to hold every work twice.
		for _, input := range g.inputs {
			input.Work = nil
		}
	}
	for _, f := range files {
		f.ReviseNotes()
	}
	im.reportDoubts()
	if err := im.collectChanges(); err != nil {
		return nil, err
	}
	return &im.report, nil
}

func (o Options) check(checks []Check) error {
	for _, name := range o.AlreadyRegistered {
		if !slices.ContainsFunc(checks, func(c Check) bool { return c.Provider == name }) {
			return fmt.Errorf("--already-registered names %q, and the catalogue has no such provider", name)
		}
	}
	const allowed = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"
	if len(o.CodePrefix) > maxCodePrefix || strings.Trim(strings.ToUpper(o.CodePrefix), allowed) != "" {
		return fmt.Errorf("--generate-codes takes a prefix of up to %d letters, digits or dashes, and %q is not one", maxCodePrefix, o.CodePrefix)
	}
	return nil
}
