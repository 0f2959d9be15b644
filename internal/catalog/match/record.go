package match

import (
	"slices"
	"strings"

	"cantus/internal/generic/lists"
	"cantus/schema"
)

// record is one account of a work, in the forms in which it is compared.
type record struct {
	*schema.Work
	group *Group
	// ownCode is the user's code in upper case. It is empty if there is none, or if
	// a society's number stands in for it.
	ownCode string
	numbers []schema.WorkNumber
	title   workTitle
	// writers has each known writer once.
	writers []*name
}

func (m *matcher) newRecord(w *schema.Work) *record {
	r := &record{Work: w, ownCode: strings.ToUpper(w.Code), title: titleOf(w.Title)}
	r.group = &Group{records: []*record{r}}
	for _, n := range w.WorkNumbers {
		r.numbers = lists.AppendNew(r.numbers, plainNumber(n))
	}
	for _, writer := range w.Writers {
		if m.names[writer.Party] == nil {
			m.names[writer.Party] = nameOf(writer.Party)
		}
		n := m.names[writer.Party]
		listed := slices.ContainsFunc(r.writers, func(o *name) bool { return o == n || n.IPI != "" && o.IPI == n.IPI })
		if !n.Unknown && !listed {
			r.writers = append(r.writers, n)
		}
	}
	return r
}

// compareWriters returns Same if each writer of either work is a writer of the
// other, and Doubtful if some are, or may be.
func compareWriters(a, b *record) Verdict {
	found, sure := 0, 0
	for _, pair := range pairNames(a.writers, b.writers) {
		if pair.Verdict != None {
			found++
		}
		if pair.Verdict == Same {
			sure++
		}
	}
	switch {
	case found == 0:
		return None
	case sure == len(a.writers) && sure == len(b.writers):
		return Same
	}
	return Doubtful
}

// otherTitles returns the titles that a work has beside its own.
func (r *record) otherTitles() (titles []workTitle) {
	if r.SOCANTitle != "" {
		titles = append(titles, titleOf(r.SOCANTitle))
	}
	for _, t := range r.AlternateTitles {
		titles = append(titles, titleOf(t.Title))
	}
	return titles
}

// compareTitles returns Doubtful if one title may be a form of the other.
func compareTitles(a, b *record) Verdict {
	isFormOf := func(a, b *record) bool {
		return a.title.isCutFrom(b.title) || slices.ContainsFunc(b.otherTitles(), func(t workTitle) bool { return t.bare == a.title.bare })
	}
	switch {
	case a.title.key == b.title.key:
		return Same
	case a.title.bare == b.title.bare || isFormOf(a, b) || isFormOf(b, a):
		return Doubtful
	}
	return None
}

// objection returns what, in their titles and writers, speaks against joining two
// works on some evidence. The surer the evidence, the more may differ.
func objection(by Evidence, a, b *record) Reason {
	titles := compareTitles(a, b)
	if by == ByNumber && titles != None {
		return ""
	}
	writers := compareWriters(a, b)
	bothNameWriters := len(a.writers) > 0 && len(b.writers) > 0
	switch {
	case by == ByTitle && (titles == None || writers == None || titles != Same && writers != Same):
		return AnotherSong
	case by == ByTitle && titles != Same:
		return NearTitle
	case by == ByTitle && writers != Same:
		return SomeWriters
	case titles == None && writers == None && (bothNameWriters || by == ByISWC):
		return AnotherSong
	case by == ByISWC && writers == None && bothNameWriters:
		return OtherWriters
	case by == ByISWC && titles == None && a.title.isOtherVersion(b.title):
		return OtherVersion
	}
	return ""
}

// contradiction returns what, in their identifiers, shows two groups to be two
// works. A society's number outweighs all but the user's codes.
func contradiction(by Evidence, a, b *Group) Reason {
	ownCode := func(r *record) string { return r.ownCode }
	switch {
	case a.Declared != nil && b.Declared != nil, differ(a, b, ownCode):
		return TwoCodes
	case by == ByNumber:
		return ""
	}
	twoISWCs := differ(a, b, func(r *record) string { return string(r.ISWC) })
	twoNumbers := anyPair(a, b, func(x, y *record) bool {
		return slices.ContainsFunc(x.numbers, func(n schema.WorkNumber) bool {
			return slices.ContainsFunc(y.numbers, func(o schema.WorkNumber) bool { return n.Society == o.Society && n != o })
		})
	})
	switch {
	case twoISWCs && twoNumbers:
		return ListedApart
	case twoISWCs:
		return TwoISWCs
	case twoNumbers:
		return TwoNumbers
	}
	return ""
}

// differ reports whether both groups have values of some kind, and none in common.
func differ(a, b *Group, value func(*record) string) bool {
	return anyPair(a, b, func(x, y *record) bool { return value(x) != "" && value(y) != "" }) &&
		!anyPair(a, b, func(x, y *record) bool { return value(x) != "" && value(x) == value(y) })
}

// anyPair looks at no more than [maxCandidates] records of a group, since a
// broken file may give thousands of rows one code.
func anyPair(a, b *Group, holds func(x, y *record) bool) bool {
	return slices.ContainsFunc(fewOf(a.records), func(x *record) bool {
		return slices.ContainsFunc(fewOf(b.records), func(y *record) bool { return holds(x, y) })
	})
}
