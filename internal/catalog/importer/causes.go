package importer

import (
	"cmp"
	"slices"

	"cantus/internal/catalog/importer/source"
)

// Group is the outcomes that have one cause.
type Group struct {
	source.Cause
	// Works is how many works have the cause. One that has it twice counts once.
	Works int
	// Examples are a few of the outcomes, in the order of the input.
	Examples []Outcome
	// Alike is set if every outcome has the same detail.
	Alike bool
	// Complete is set if the examples are all the outcomes.
	Complete bool
}

// ByCause groups outcomes, with the cause that has most works first. The outcomes
// of one work must be together, as they are in a [Report].
func ByCause(outcomes []Outcome, maxExamples int) (groups []Group) {
	var causes []source.Cause
	members := make(map[source.Cause][]*Outcome)
	for i := range outcomes {
		cause := outcomes[i].Cause
		if members[cause] == nil {
			causes = append(causes, cause)
		}
		members[cause] = append(members[cause], &outcomes[i])
	}
	for _, cause := range causes {
		groups = append(groups, newGroup(members[cause], maxExamples))
	}
	slices.SortStableFunc(groups, func(a, b Group) int { return cmp.Compare(b.Works, a.Works) })
	return groups
}

func newGroup(members []*Outcome, maxExamples int) Group {
	g := Group{Cause: members[0].Cause, Alike: true, Complete: len(members) <= maxExamples}
	for i, o := range members {
		if i == 0 || !sameInput(o, members[i-1]) {
			g.Works++
		}
		g.Alike = g.Alike && o.Detail == members[0].Detail
	}
	if !g.Complete {
		members = chooseExamples(members, maxExamples)
	}
	for _, o := range members {
		g.Examples = append(g.Examples, *o)
	}
	return g
}

func chooseExamples(members []*Outcome, count int) (examples []*Outcome) {
	// Examples tell most if they differ in work and in detail, and next most if in work.
	tooAlike := []func(a, b *Outcome) bool{
		func(a, b *Outcome) bool { return sameInput(a, b) || a.Detail == b.Detail },
		sameInput,
		func(a, b *Outcome) bool { return a == b },
	}
	var chosen []int
	for _, alike := range tooAlike {
		for i := 0; i < len(members) && len(chosen) < count; i++ {
			if !slices.ContainsFunc(chosen, func(other int) bool { return alike(members[i], members[other]) }) {
				chosen = append(chosen, i)
			}
		}
	}
	slices.Sort(chosen)
	for _, i := range chosen {
		examples = append(examples, members[i])
	}
	return examples
}

// sameInput reports whether two outcomes are about one work of the input.
func sameInput(a, b *Outcome) bool { return a.File == b.File && a.Where == b.Where }

// Particulars returns the detail without what its cause says of every work.
func (o Outcome) Particulars() string {
	return source.Finding{Text: o.Detail, Cause: o.Cause}.Particulars()
}
