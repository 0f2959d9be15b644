package importer

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer/source"
	"cantus/internal/codes"
	"cantus/schema"
)

// importGroup decides what becomes of one work, and adds that to the report.
func (im *importer) importGroup(g *workGroup) {
	if g.declared != nil {
		g.work = g.declared
		g.comment = im.commentAbove(g.declared.Place)
	}
	var taken []*inputWork
	for _, input := range g.inputs {
		if input.Fault == "" && input.repeats == "" {
			im.take(g, input)
		}
		if input.Fault == "" && input.repeats == "" {
			taken = append(taken, input)
		}
	}
	if len(taken) > 0 {
		im.chooseProviders(taken[0], g.declared, g.work)
	}
	if len(taken) > 0 && taken[0].Fault == "" {
		im.accept(g, taken)
	} else {
		g.work = g.declared
		for _, input := range taken {
			input.Reject(taken[0].Rejection())
		}
	}
	for _, input := range g.inputs {
		switch {
		case input.Fault != "":
			im.report.Rejected = append(im.report.Rejected, input.found("", input.Rejection()))
		case input.repeats != "":
			im.report.Repeated = append(im.report.Repeated, input.outcome("", input.repeats))
		}
	}
}

// take brings one input into its group's work, or rejects it.
func (im *importer) take(g *workGroup, input *inputWork) {
	first := g.inputs[0]
	switch {
	case g.work != nil && input.isEvidence:
		im.fillGaps(g, input)
	case input != first && !first.isEvidence:
		input.fail("this is the work of %s, which is not imported; correct that, and import both again", first.place())
	default:
		im.takeRecord(g, input)
	}
}

// takeRecord makes a new work of an input, or updates the declared one with it.
func (im *importer) takeRecord(g *workGroup, input *inputWork) {
	if !input.isEvidence {
		im.checkNotImportedBefore(g, input)
	}
	read := im.parties.resolve(input)
	if input.Fault != "" {
		return
	}
	read.Defaults = im.Catalog.Defaults
	w := read
	if g.declared == nil {
		im.checkNewWork(g, input, w)
	} else {
		w = im.merge(input, g.declared, read)
	}
	setDefaults(w)
	if broken := brokenRules(w.Check()); broken != nil {
		input.Reject(together(broken))
	}
	if g.declared != nil {
		im.checkSameSong(input, g.declared, read, w)
	}
	if input.Fault != "" {
		return
	}
	g.work = w
	g.madeBy, g.iswcFrom, g.sharesFrom = input, input, input
	if g.declared != nil && input.Carries.Roles && input.hasRealShares() && !commentOf(input).has(rolesMark) {
		g.comment.drop(rolesMark)
	}
}

// checkNewWork gives a new work its code and its comment, or rejects it.
func (im *importer) checkNewWork(g *workGroup, input *inputWork, w *schema.Work) {
	g.comment = commentOf(input)
	im.markNamesakes(g, input)
	w.Code = im.chooseCode(g, input)
	switch removal := im.removed[strings.ToUpper(w.Code)]; {
	case removal != nil:
		input.fail("the removed block at %s withdraws this code; delete that block to bring the work back", removal.Place)
	case w.Title == "":
		input.fail("there is no title")
	case len(w.Writers) == 0:
		input.fail("there is no writer")
	case !input.Carries.Shares && !input.SharesInvented:
		input.fail("no column holds the writers' shares; name one with --map 'HEADING=writer_share'")
	}
}

func setDefaults(w *schema.Work) {
	w.Category = cmp.Or(w.Category, "DOM")
	for i := range w.AlternateTitles {
		w.AlternateTitles[i].Type = cmp.Or(w.AlternateTitles[i].Type, "AT")
	}
}

// accept records a work that is imported from the inputs that were taken.
func (im *importer) accept(g *workGroup, taken []*inputWork) {
	w, first := g.work, taken[0]
	if g.declared == nil {
		im.addWork(g, first)
	} else {
		im.updateWork(g, first)
	}
	if strings.HasPrefix(string(w.ISWC), codes.SimulatedISWC) && (g.declared == nil || g.declared.ISWC != w.ISWC) {
		first.warn("an ISWC that starts with %s is declared, and is probably the simulator's; delete it before the work goes to a real registry", codes.SimulatedISWC)
	}
	for _, input := range taken {
		input.ImportedAs(w)
		record := func(list *[]Outcome, findings ...source.Finding) {
			for _, f := range findings {
				outcome := input.found(w.Label, f)
				outcome.Code = w.Code
				*list = append(*list, outcome)
			}
		}
		if input != first {
			record(&im.report.Joined, source.Headed("found by the same "+string(g.by), w.Address()+", as in "+first.place()))
		}
		record(&im.report.Disagreements, input.disagreements...)
		record(&im.report.Warnings, slices.Concat(im.parties.markUsed(input, w), input.Warnings)...)
	}
}

func (im *importer) addWork(g *workGroup, input *inputWork) {
	w := g.work
	w.Label = hcledit.Label(w.Title, im.labels)
	g.dropOutdatedMarks()
	outcome := input.outcome(w.Label, "")
	outcome.Code = w.Code
	im.taken[strings.ToUpper(w.Code)] = true
	im.added = append(im.added, g)
	im.report.Added = append(im.report.Added, outcome)
}

func (im *importer) updateWork(g *workGroup, input *inputWork) {
	w := g.work
	outcome := input.outcome(w.Label, "")
	outcome.Code = w.Code
	outcome.Differences = schema.Diff(g.declared, w)
	if len(outcome.Differences) > 0 && g.isProvisional() {
		im.dropNeedlessHolds(w)
		outcome.Differences = schema.Diff(g.declared, w)
	}
	if im.commentAbove(g.declared.Place).has(rolesMark) && !g.comment.has(rolesMark) {
		outcome.Differences = append(outcome.Differences, schema.Difference{Path: "roles", Before: "assumed", After: "known"})
	}
	if len(outcome.Differences) == 0 {
		im.report.Unchanged = append(im.report.Unchanged, outcome)
		return
	}
	for _, c := range im.Checks {
		if !w.RegistersWith(c.Provider) && errorText(c.Check(w)) == "" {
			input.warn("register_with still leaves out %s, which would take the work", source.Kind(c.Provider))
		}
	}
	g.dropOutdatedMarks()
	im.updated = append(im.updated, g)
	im.report.Updated = append(im.report.Updated, outcome)
}
