package importer

import (
	"cmp"
	"slices"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/catalog/match"
	"cantus/schema"
)

// evidence is what one download says of a work that is already known.
type evidence struct {
	*inputWork
	// read has the known work's parties in place of those that stand for them.
	read *schema.Work
	// unsure are those among them that only may be the same party.
	unsure []partyPair
	// isFirst is set if the work did not have this download's number.
	isFirst bool
}

// fillGaps gives a group's work what it lacks and a download has. It changes nothing
// that the work states, and reports where the two disagree.
func (im *importer) fillGaps(g *workGroup, input *inputWork) {
	e := &evidence{inputWork: input, read: im.parties.resolve(input)}
	if input.Fault != "" {
		return
	}
	e.read.Defaults = im.Catalog.Defaults
	w := *g.work
	sharesWriter := e.adoptParties(&w)
	e.isFirst = addNumbers(&w, e.read)
	if hasOnlyCode := e.read.Code != "" && (e.isFirst || e.read.WorkNumbers == nil); hasOnlyCode && !sharesWriter && !match.SameTitle(w.Title, e.read.Title) {
		input.fail("the code is that of another song, %q in %s, which has no writer in common with this one; correct the code in the file", w.Title, g.source(g.madeBy))
		return
	}
	hadCollection := slices.ContainsFunc(slices.Concat(w.Publishers, e.read.Publishers), collectsOnlyMechanical)
	g.work = &w
	im.fillISWC(g, e)
	if g.isProvisional() {
		g.fillDetails(e.read)
	}
	if w.Split == nil {
		im.fillClaims(g, e)
	}
	if hadCollection && !collectsMechanical(g.work) {
		input.Warn(droppedCollectionWarning)
	}
	g.findDisagreements(e)
}

var droppedCollectionWarning = source.Findingf("The MLC's collection shares are left out, because they do not say who owns the mechanical right, " +
	"so `cantus compare` cannot check them; declare mechanical shares, or publishers_hold in a defaults block")

func collectsMechanical(w *schema.Work) bool {
	return slices.ContainsFunc(w.Claims().All(), func(claim *schema.Claim) bool { return len(claim.Collects.Only(schema.Mechanical)) > 0 })
}

// adoptParties reports whether the two have a writer in common.
func (e *evidence) adoptParties(w *schema.Work) (sharesWriter bool) {
	pairs := pairParties(w, e.read)
	for _, pair := range pairs {
		sharesWriter = sharesWriter || pair.theirs.writer
		if pair.verdict != match.Same {
			e.unsure = append(e.unsure, pair)
		}
	}
	e.read.Writers, e.read.Publishers = withParties(e.read, func(p *schema.Party, writer bool) *schema.Party {
		if i := slices.IndexFunc(pairs, func(pair partyPair) bool { return pair.theirs == mention{p, writer} }); i >= 0 {
			return pairs[i].ours
		}
		return p
	})
	return sharesWriter
}

func (im *importer) fillISWC(g *workGroup, e *evidence) {
	iswc := e.read.ISWC
	known := g.work.ISWC
	if g.declared != nil {
		if known == "" && im.AssignedISWC != nil && im.AssignedISWC(g.declared) == iswc {
			return
		}
		known = cmp.Or(known, im.withAssignedISWC(g.declared).ISWC)
	}
	switch holder := im.byISWC[iswc]; {
	case iswc == "" || iswc == known:
	case known != "":
		e.disagree("the ISWC is %s here, and %s in %s, which is kept; "+seeCompare, iswc, known, g.source(g.iswcFrom))
	case g.declared != nil && holder != nil:
		e.disagree("the ISWC %s is that of %s, so %s is left without it; "+seeCompare, iswc, holder.Address(), g.declared.Address())
	default:
		g.work.ISWC = iswc
		g.iswcFrom = e.inputWork
	}
}

// fillDetails gives a work that is only known from downloads whatever it has none of.
func (g *workGroup) fillDetails(read *schema.Work) {
	w := g.work
	if g.declared == nil && match.IsCut(w.Title, read.Title) {
		w.Title = read.Title
	}
	w.Duration = cmp.Or(w.Duration, read.Duration)
	w.Origin = cmp.Or(w.Origin, read.Origin)
	fillList(&w.ISRCs, read.ISRCs)
	fillList(&w.Recordings, read.Recordings)
	fillList(&w.Performers, read.Performers)
	fillList(&w.AlternateTitles, read.AlternateTitles)
	setDefaults(w)
}

func fillList[T any](list *[]T, read []T) {
	if len(*list) == 0 {
		*list = read
	}
}
