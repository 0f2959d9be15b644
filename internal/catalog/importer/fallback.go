package importer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/catalog/match"
	"cantus/schema"
)

var standInWarning = source.Findingf("the work has no code of yours, so the source's number, with a prefix, stands in for one. " +
	"If you have registered it under a code of your own, change the code before you apply")

// chooseCode returns the code of a new work that is made from an input, or rejects
// the input. A society's number stands in only if no file has a code of the user's.
func (im *importer) chooseCode(g *workGroup, input *inputWork) string {
	for _, other := range g.inputs {
		if code := other.Work.Code; code != "" && (!other.isEvidence || !im.taken[strings.ToUpper(code)]) {
			return code
		}
	}
	// A work that was withdrawn under one society's number must not return under another's.
	for _, other := range g.inputs {
		if im.removed[strings.ToUpper(other.FallbackCode)] != nil {
			return other.FallbackCode
		}
	}
	if im.CodePrefix != "" {
		if code := im.generatedCode(input.Work); !im.taken[code] {
			input.warn(generatedWarning)
			return code
		}
	}
	switch code := input.FallbackCode; {
	case code == "":
		input.RejectWithoutCode()
	case im.taken[strings.ToUpper(code)]:
		input.fail("there is no work code, and %s, which would stand in for one, is the code of another work; use --generate-codes", code)
	default:
		g.comment.add(standInMark(code), ", made of the source's number, because the work came with no code of yours.")
		input.Warn(standInWarning)
	}
	return input.FallbackCode
}

// checkNotImportedBefore rejects a work with a new code of the user's, if an earlier
// import has declared it under a stand-in. To add it would register it twice, and to
// change the code in silence would too, if it has been sent.
func (im *importer) checkNotImportedBefore(g *workGroup, input *inputWork) {
	earlier := g.declared
	if d := g.doubt; d != nil && d.reason == match.TwoCodes && d.other.declared != nil {
		// A library's number is no work_number, so only the comment shows it to be a stand-in.
		if im.commentAbove(d.other.declared.Place).has(standInMark(d.other.declared.Code)) {
			earlier = d.other.declared
		}
	}
	if earlier != nil && !strings.EqualFold(earlier.Code, input.Work.Code) {
		input.fail("this is %s, which was imported under the stand-in code %s; give it your code in the catalogue, "+
			"with a moved block from the stand-in if it has been sent, and import the file again", earlier.Address(), earlier.Code)
	}
}

// doubt is why a new work may be another, which it is not joined with.
type doubt struct {
	other  *workGroup
	by     match.Evidence
	reason match.Reason
}

// reportDoubts lists the new works that may be others, once all have their labels.
// It keeps each from every registry, because a work that is registered twice has
// its royalties split or frozen, and only a person can tell.
func (im *importer) reportDoubts() {
	for i, g := range im.added {
		d := g.doubt
		// The user's own codes say which of the user's works are different.
		if d == nil || d.reason == match.TwoCodes && !g.madeBy.isEvidence {
			continue
		}
		other := cmp.Or(d.other.work, d.other.declared)
		if other == nil {
			continue
		}
		why := (&match.Doubt{By: d.by, Reason: d.reason}).String()
		finding := source.Findingf("it may be %s (%s): %s; both are declared, and go to the registries as two works", other.Address(), other.Code, why)
		if d.reason != match.ListedApart {
			g.work.RegisterWith = []string{}
			g.comment.add(doubtMark, fmt.Sprintf(" %s: %s.", other.Address(), why))
			g.comment.add("If it is, move the work_number blocks there and delete this work.", " If not, delete register_with.")
			// A work cannot be marked for a provider that register_with leaves out.
			if marked := g.work.AlreadyRegistered; marked != nil {
				g.comment.add("In its place, put already_registered", fmt.Sprintf(` = ["%s"].`, strings.Join(marked, `", "`)))
				g.work.AlreadyRegistered = nil
			}
			finding = source.Findingf("it may be %s (%s): %s; register_with = [] keeps it from the registries until you decide, as its comment explains", other.Address(), other.Code, why)
		}
		outcome := im.report.Added[i]
		outcome.Detail = finding.Text
		outcome.Cause = finding.Cause
		im.report.Doubts = append(im.report.Doubts, outcome)
	}
}

// addNumbers gives a work the societies' numbers that it lacks, and reports whether there were any.
func addNumbers(w, read *schema.Work) (added bool) {
	for _, n := range read.WorkNumbers {
		if !slices.ContainsFunc(w.WorkNumbers, func(o schema.WorkNumber) bool { return match.SameNumber(n, o) }) {
			w.WorkNumbers = append(slices.Clip(w.WorkNumbers), n)
			added = true
		}
	}
	return added
}
