package importer

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/catalog/match"
	"cantus/internal/codes"
	"cantus/schema"
)

// workGroup is one work, and all that the input says about it.
type workGroup struct {
	// declared is the work in the catalogue, or nil for a new one.
	declared *schema.Work
	// inputs has the user's own record first, if there is one, and then the evidence.
	inputs []*inputWork
	// by is what showed them to be one work.
	by    match.Evidence
	doubt *doubt

	// work is what the catalogue is to have, as far as the inputs have been taken.
	work    *schema.Work
	comment comment
	// madeBy is the input that a new work was made from. iswcFrom and sharesFrom
	// are the inputs that gave it those, or nil where they are as declared.
	madeBy, iswcFrom, sharesFrom *inputWork
}

// listInputs puts the user's own files first, as they were given, and then the
// societies' downloads in an order of their own, so that theirs cannot matter.
func listInputs(files []*source.File) (inputs []*inputWork) {
	files = slices.Clone(files)
	slices.SortStableFunc(files, func(a, b *source.File) int {
		if a.Society == "" && b.Society == "" {
			return 0
		}
		return cmp.Or(cmp.Compare(a.Society, b.Society), cmp.Compare(a.Name, b.Name))
	})
	for _, f := range files {
		for i := range f.Drafts {
			inputs = append(inputs, &inputWork{Draft: &f.Drafts[i], file: f.Name, society: f.Society, isEvidence: f.Society != ""})
		}
	}
	return inputs
}

// groupInputs puts together the inputs that are one work, and finds that work in
// the catalogue. The groups are in the order of the input.
func (im *importer) groupInputs(inputs []*inputWork) (groups []*workGroup) {
	candidates := slices.DeleteFunc(slices.Clone(inputs), func(input *inputWork) bool { return input.Fault != "" || input.repeats != "" })
	if im.needsMatching(candidates) {
		im.matchInputs(candidates)
	}
	for _, input := range inputs {
		if input.group == nil {
			input.group = &workGroup{declared: im.existing[strings.ToUpper(input.Work.Code)], inputs: []*inputWork{input}}
		}
		if input == input.group.inputs[0] {
			groups = append(groups, input.group)
		}
	}
	return groups
}

// needsMatching is false if the user's codes say all that there is to say.
func (im *importer) needsMatching(inputs []*inputWork) bool {
	return slices.ContainsFunc(inputs, func(input *inputWork) bool {
		code := strings.ToUpper(input.Work.Code)
		return input.isEvidence || code == "" || len(im.existing) > 0 && im.existing[code] == nil
	})
}

func (im *importer) matchInputs(inputs []*inputWork) {
	declared := make([]*schema.Work, len(im.Catalog.Works))
	numbered := make(map[schema.WorkNumber]bool)
	for i, w := range im.Catalog.Works {
		declared[i] = im.withAssignedISWC(w)
		for _, n := range w.WorkNumbers {
			numbered[n] = true
		}
	}
	read := make([]*schema.Work, len(inputs))
	for i, input := range inputs {
		read[i] = input.Work
		// The code that a society has on file may be out of date, and its number is not.
		isNumbered := slices.ContainsFunc(input.Work.WorkNumbers, func(n schema.WorkNumber) bool { return numbered[n] })
		if input.isEvidence && input.Work.Code != "" && isNumbered {
			codeless := *input.Work
			codeless.Code = ""
			read[i] = &codeless
		}
	}
	found := match.Works(declared, read)
	for i, m := range found {
		if m.Read[0] == i {
			im.makeGroups(m, inputs)
		}
	}
	for i, m := range found {
		if m.Read[0] == i && m.Doubt != nil {
			other := &workGroup{declared: im.declaredIn(m.Doubt.Other)}
			if other.declared == nil {
				other = inputs[m.Doubt.Other.Read[0]].group
			}
			inputs[i].group.doubt = &doubt{other, m.Doubt.By, m.Doubt.Reason}
		}
	}
}

// withAssignedISWC returns a declared work with the real ISWC that state holds for it.
func (im *importer) withAssignedISWC(w *schema.Work) *schema.Work {
	if w.ISWC != "" || im.AssignedISWC == nil {
		return w
	}
	iswc := im.AssignedISWC(w)
	if iswc == "" || strings.HasPrefix(string(iswc), codes.SimulatedISWC) {
		return w
	}
	assigned := *w
	assigned.ISWC = iswc
	return &assigned
}

func (im *importer) declaredIn(m *match.Group) *schema.Work {
	if m.Declared == nil {
		return nil
	}
	return im.existing[strings.ToUpper(m.Declared.Code)]
}

// makeGroups gives each of the matched inputs its group.
func (im *importer) makeGroups(m *match.Group, inputs []*inputWork) {
	g := &workGroup{declared: im.declaredIn(m), by: m.By}
	isOwnRecord := func(i int) bool { return !inputs[i].isEvidence && inputs[i].Work.Code != "" }
	hasRecord := g.declared != nil || slices.ContainsFunc(m.Read, isOwnRecord)
	for _, i := range m.Read {
		input := inputs[i]
		switch {
		case input.isEvidence || input.Work.Code != "":
		case hasRecord:
			// A library's export without codes adds to the user's record, as a download does.
			input.isEvidence = true
		case len(g.inputs) > 0:
			// Each of its tracks is a work, as each row of the user's other files is.
			continue
		}
		input.group = g
		g.inputs = append(g.inputs, input)
	}
	slices.SortStableFunc(g.inputs, func(a, b *inputWork) int { return a.rank() - b.rank() })
}

// rank is lower for an input that says more, and so is better to make a work from.
func (input *inputWork) rank() int {
	hasUnknown := slices.ContainsFunc(input.Work.Parties(), func(p *schema.Party) bool { return p.Unknown })
	return rankBy(input.isEvidence, !input.hasRealShares(), input.SharesInvented, hasUnknown, !input.Carries.Roles)
}

// rankBy is lower for fewer drawbacks. Each outweighs all that follow it.
func rankBy(drawbacks ...bool) (rank int) {
	for _, has := range drawbacks {
		rank *= 2
		if has {
			rank++
		}
	}
	return rank
}

func (input *inputWork) hasRealShares() bool {
	return input.Carries.Shares && !input.Work.PlaceholderShares && len(input.Work.Writers) > 0
}

// isProvisional reports whether all that is known of the work came from societies'
// downloads, so that none of it is the user's own record.
func (g *workGroup) isProvisional() bool {
	if g.declared == nil {
		return g.madeBy.isEvidence
	}
	_, standsIn := match.CodeSource(g.declared)
	return standsIn && g.inputs[0].isEvidence
}

// source names, for a message, an input or, if that is nil, the declared work.
func (g *workGroup) source(input *inputWork) string {
	if input == nil {
		return g.declared.Address()
	}
	return input.place()
}
