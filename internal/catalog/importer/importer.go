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
	"cantus/internal/codes"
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
// five lists.
type Report struct {
	Added, Updated, Unchanged []Outcome
	// Repeated works are the same as, or revised by, another in the input.
	Repeated []Outcome
	Rejected []Outcome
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
	// repeats says which other work of the input is imported in place of this
	// one. It is empty if none is.
	repeats string
}

func (input *inputWork) place() string { return input.file + ", " + input.Where }

func (input *inputWork) outcome(label, detail string) Outcome {
	return Outcome{File: input.file, Where: input.Where, Code: input.Work.Code, Title: input.Work.Title, Label: label, Detail: detail}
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
	report  Report
	parties *partyMatcher
	labels  hcledit.Taken
	// existing and removed are by work code, in upper case.
	existing map[string]*schema.Work
	removed  map[string]*schema.Removal
	// byTitle holds the declared works by title, once one has been looked for.
	byTitle map[string][]*schema.Work
	added   []addition
	updated []update
}

// addition is a new work, and the comment that goes above its block.
type addition struct {
	work    *schema.Work
	comment string
}

// update is a declared work, and what the import changes it to.
type update struct{ current, wanted *schema.Work }

// Import works out what the files add to a catalogue and change in it. It
// consumes the files' drafts.
func Import(target Target, files []*source.File, options Options) (*Report, error) {
	if err := options.check(target.Checks); err != nil {
		return nil, err
	}
	im := &importer{
		Target: target, Options: options, labels: hcledit.Taken{},
		existing: make(map[string]*schema.Work), removed: make(map[string]*schema.Removal),
	}
	for _, w := range target.Catalog.Works {
		im.labels.Add(w.Label)
		im.existing[strings.ToUpper(w.Code)] = w
	}
	for _, r := range target.Catalog.Removals {
		im.removed[strings.ToUpper(r.Code)] = r
	}
	var inputs []*inputWork
	for _, f := range files {
		for i := range f.Drafts {
			inputs = append(inputs, &inputWork{Draft: &f.Drafts[i], file: f.Name})
		}
	}
	for _, input := range inputs {
		checkLimits(input)
	}
	im.assignCodes(inputs)
	im.parties = newPartyMatcher(target.Catalog, inputs)
	for _, input := range inputs {
		im.importWork(input)
		// A large import has no room to hold every work twice.
		input.Work = nil
	}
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

// importWork decides what becomes of one work, and adds that to the report.
func (im *importer) importWork(input *inputWork) {
	var w *schema.Work
	current := im.existing[strings.ToUpper(input.Work.Code)]
	if input.Fault == "" && input.repeats == "" {
		w = im.wantedWork(input, current)
	}
	switch {
	case input.Fault != "":
		im.report.Rejected = append(im.report.Rejected, input.found("", input.Rejection()))
		return
	case input.repeats != "":
		im.report.Repeated = append(im.report.Repeated, input.outcome("", input.repeats))
		return
	case current == nil:
		im.addWork(input, w)
	default:
		im.updateWork(input, current, w)
	}
	if strings.HasPrefix(string(w.ISWC), codes.SimulatedISWC) && (current == nil || current.ISWC != w.ISWC) {
		input.warn("an ISWC that starts with %s is declared, and is probably the simulator's; delete it before the work goes to a real registry", codes.SimulatedISWC)
	}
	partyWarnings := im.parties.markUsed(input, w)
	for _, warning := range slices.Concat(partyWarnings, input.Warnings) {
		im.report.Warnings = append(im.report.Warnings, input.found(w.Label, warning))
	}
}

func (im *importer) addWork(input *inputWork, w *schema.Work) {
	w.Label = hcledit.Label(w.Title, im.labels)
	im.added = append(im.added, addition{w, input.Comment})
	im.report.Added = append(im.report.Added, input.outcome(w.Label, ""))
}

func (im *importer) updateWork(input *inputWork, current, wanted *schema.Work) {
	outcome := input.outcome(wanted.Label, "")
	outcome.Differences = schema.Diff(current, wanted)
	if len(outcome.Differences) == 0 {
		im.report.Unchanged = append(im.report.Unchanged, outcome)
		return
	}
	for _, c := range im.Checks {
		if !wanted.RegistersWith(c.Provider) && errorText(c.Check(wanted)) == "" {
			input.warn("register_with still leaves out %s, which would take the work", source.Kind(c.Provider))
		}
	}
	im.updated = append(im.updated, update{current, wanted})
	im.report.Updated = append(im.report.Updated, outcome)
}

// wantedWork returns the work as the catalogue is to have it, or rejects it. The
// declared work, current, is nil if the code is new.
func (im *importer) wantedWork(input *inputWork, current *schema.Work) *schema.Work {
	read := im.parties.resolve(input)
	read.Defaults = im.Catalog.Defaults
	w := read
	switch removal := im.removed[strings.ToUpper(w.Code)]; {
	case input.Fault != "":
		return nil
	case current != nil:
		w = im.merge(input, current, read)
	case removal != nil:
		input.fail("the removed block at %s withdraws this code; delete that block to bring the work back", removal.Place)
	case w.Title == "":
		input.fail("there is no title")
	case len(w.Writers) == 0:
		input.fail("there is no writer")
	case !input.Carries.Shares && !input.SharesInvented:
		input.fail("no column holds the writers' shares; name one with --map 'HEADING=writer_share'")
	}
	w.Category = cmp.Or(w.Category, "DOM")
	for i := range w.AlternateTitles {
		w.AlternateTitles[i].Type = cmp.Or(w.AlternateTitles[i].Type, "AT")
	}
	if broken := brokenRules(w.Check()); broken != nil {
		input.Reject(together(broken))
	}
	if input.Fault == "" {
		im.chooseProviders(input, current, w)
	}
	if current != nil {
		im.checkSameSong(input, current, read, w)
	}
	return w
}
