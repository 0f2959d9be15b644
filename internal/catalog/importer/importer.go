// Package importer brings works from other formats into a catalogue. It works
// out the changes to the catalogue's files and accounts for every work; it
// writes nothing itself.
package importer

import (
	"cmp"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"sync"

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
	// An import does not declare it: it may be a simulated one.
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

	AddedParties, UpdatedParties int
	// Changes are to be saved in this order, which keeps the catalogue whole.
	Changes []hcledit.Change
}

// Outcome is what became of a work.
type Outcome struct {
	File, Where string
	Code, Title string
	// Label is that of the work in the catalogue.
	Label string
	// Detail is the cause of a rejection, or the text of a warning.
	Detail      string
	Differences []schema.Difference
}

// item is a draft, and the file that it is from.
type item struct {
	*source.Draft
	file string
	// repeats says which other item stands for this one.
	repeats string
}

func (it *item) place() string { return it.file + ", " + it.Where }

func (it *item) outcome(label, detail string) Outcome {
	return Outcome{File: it.file, Where: it.Where, Code: it.Work.Code, Title: it.Work.Title, Label: label, Detail: detail}
}

func (it *item) fail(format string, args ...any) {
	it.Fault = cmp.Or(it.Fault, fmt.Sprintf(format, args...))
}

func (it *item) warn(format string, args ...any) {
	it.Warnings = append(it.Warnings, fmt.Sprintf(format, args...))
}

type importer struct {
	Target
	Options
	report  Report
	parties *directory
	labels  hcledit.Taken
	// existing and removed are by work code, in upper case.
	existing map[string]*schema.Work
	removed  map[string]*schema.Removal
	added    []addition
	updated  []update
}

type addition struct {
	work    *schema.Work
	comment string
}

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
	var items []*item
	for _, f := range files {
		for i := range f.Drafts {
			items = append(items, &item{Draft: &f.Drafts[i], file: f.Name})
		}
	}
	for _, it := range items {
		checkText(it)
	}
	im.identify(items)
	im.parties = newDirectory(target.Catalog, items)
	for _, it := range items {
		im.take(it)
		it.Work = nil // a large import cannot hold every work twice
	}
	if err := im.write(); err != nil {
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

// take decides what becomes of one work.
func (im *importer) take(it *item) {
	var w *schema.Work
	current := im.existing[strings.ToUpper(it.Work.Code)]
	if it.Fault == "" && it.repeats == "" {
		w = im.settle(it, current)
	}
	r := &im.report
	switch {
	case it.Fault != "":
		r.Rejected = append(r.Rejected, it.outcome("", it.Fault))
		return
	case it.repeats != "":
		r.Repeated = append(r.Repeated, it.outcome("", it.repeats))
		return
	case current == nil:
		w.Label = hcledit.Label(w.Title, im.labels)
		im.added = append(im.added, addition{w, it.Comment})
		r.Added = append(r.Added, it.outcome(w.Label, ""))
	default:
		outcome := it.outcome(w.Label, "")
		if outcome.Differences = schema.Diff(current, w); len(outcome.Differences) == 0 {
			r.Unchanged = append(r.Unchanged, outcome)
			break
		}
		for _, c := range im.Checks {
			if !w.RegistersWith(c.Provider) && explain(c.Check(w)) == "" {
				it.warn("register_with still leaves out %s, which would take the work", c.Provider)
			}
		}
		im.updated = append(im.updated, update{current, w})
		r.Updated = append(r.Updated, outcome)
	}
	if strings.HasPrefix(string(w.ISWC), codes.SimulatedISWC) && (current == nil || current.ISWC != w.ISWC) {
		it.warn("an ISWC that starts with %s is declared, and is probably the simulator's; delete it before the work goes to a real registry", codes.SimulatedISWC)
	}
	for _, warning := range append(im.parties.use(it, w), it.Warnings...) {
		r.Warnings = append(r.Warnings, it.outcome(w.Label, warning))
	}
}

// settle returns the work as the catalogue is to have it, or gives the item a fault.
func (im *importer) settle(it *item, current *schema.Work) *schema.Work {
	w := im.parties.resolve(it)
	switch removal := im.removed[strings.ToUpper(w.Code)]; {
	case it.Fault != "":
		return nil
	case current != nil:
		w = im.merge(it, current, w)
	case removal != nil:
		it.fail("the removed block at %s withdraws this code; delete that block to bring the work back", removal.Place)
	case w.Title == "":
		it.fail("there is no title")
	case len(w.Writers) == 0:
		it.fail("there is no writer")
	case !it.Carries.Shares && !it.SharesInvented:
		it.fail("no column holds the writers' shares; name one with --map 'HEADING=writer_share'")
	}
	w.Category = cmp.Or(w.Category, "DOM")
	for i := range w.AlternateTitles {
		w.AlternateTitles[i].Type = cmp.Or(w.AlternateTitles[i].Type, "AT")
	}
	if cause := explain(w.Check()); cause != "" {
		it.fail("%s", cause)
	}
	if it.Fault == "" {
		im.route(it, current, w)
	}
	return w
}

// route leaves a new work out of the registries that would refuse it. It never
// takes a provider from a declared work, which would be to withdraw it.
func (im *importer) route(it *item, current, w *schema.Work) {
	fitting := []string{}
	var refusals []refusal
	for _, c := range im.Checks {
		if !w.RegistersWith(c.Provider) {
			continue
		}
		switch cause := explain(c.Check(w)); {
		case cause == "":
			fitting = append(fitting, c.Provider)
		case current == nil:
			refusals = append(refusals, refusal{c.Provider, cause})
		case explain(c.Check(current)) == "":
			it.fail("%s is registered with %s, which would refuse it so changed. %s", current.Address(), c.Provider, cause)
		}
	}
	it.warnOfRefusals(refusals, len(fitting) > 0)
	if current == nil && (len(fitting) < len(im.Checks) || w.RegisterWith != nil) {
		w.RegisterWith = fitting
	}
	for _, name := range im.AlreadyRegistered {
		if w.RegistersWith(name) && !it.Refused && !slices.Contains(w.AlreadyRegistered, name) {
			w.AlreadyRegistered = append(slices.Clip(w.AlreadyRegistered), name)
		}
	}
}

var leaveOut = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`, or leave [^.]*register_with[^.]*\.`) })

// refusal is why a provider would not take a new work.
type refusal struct{ provider, cause string }

func (it *item) warnOfRefusals(refusals []refusal, goesElsewhere bool) {
	var causes []string
	for _, r := range refusals {
		if goesElsewhere {
			it.warn("register_with leaves out %s. %s", r.provider, r.cause)
			continue
		}
		// A provider's advice to leave it out of register_with is no use here.
		cause := leaveOut().ReplaceAllString(r.cause, ".")
		causes = append(causes, "Not to "+r.provider+": "+cause)
	}
	if len(causes) > 0 {
		it.warn("the work goes to no registry until it is corrected and its register_with = [] is deleted. %s", strings.Join(causes, " "))
	}
}

// explain returns the errors among problems as one line, or "" if there are none.
func explain(problems []schema.Problem) string {
	var causes []string
	for _, p := range problems {
		if cause := p.Summary + ": " + p.Detail; !p.Warning && !slices.Contains(causes, cause) {
			causes = append(causes, cause)
		}
	}
	return strings.Join(causes, " ")
}
