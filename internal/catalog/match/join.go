package match

import (
	"cmp"
	"slices"
	"strings"

	"cantus/schema"
)

// matcher holds the records of one call of [Works].
type matcher struct {
	// records has the declared works first, and then the others as they were read.
	records []*record
	// sorted has the same in an order that does not depend on that of the files.
	sorted []*record
	names  map[*schema.Party]*name
}

func newMatcher(declared, read []*schema.Work) *matcher {
	m := &matcher{names: make(map[*schema.Party]*name)}
	for i, w := range slices.Concat(declared, read) {
		r := m.newRecord(w)
		if i < len(declared) {
			r.group.Declared = w
			if _, standsIn := CodeSource(w); standsIn {
				r.ownCode = ""
			}
		}
		m.records = append(m.records, r)
	}
	m.sorted = slices.Clone(m.records)
	slices.SortFunc(m.sorted, byStanding)
	return m
}

// byStanding puts first the records that are best identified, and of a society's
// numbers the lowest, which is the oldest.
func byStanding(a, b *record) int {
	standing := func(r *record) int {
		return slices.Index([]bool{r.group.Declared != nil, r.ownCode != "", r.ISWC != "", true}, true)
	}
	if order := standing(a) - standing(b); order != 0 {
		return order
	}
	byNumber := func(x, y schema.WorkNumber) int {
		return cmp.Or(cmp.Compare(x.Society, y.Society), len(x.Number)-len(y.Number), cmp.Compare(x.Number, y.Number))
	}
	return cmp.Or(cmp.Compare(a.ownCode, b.ownCode), slices.CompareFunc(a.numbers, b.numbers, byNumber), cmp.Compare(a.Title, b.Title))
}

// joinByCode joins the works that have one code, whatever else they say. A work
// whose code is made of a society's number is joined with that number likewise.
func (m *matcher) joinByCode() {
	byCode := make(map[string]*record)
	byNumber := make(map[schema.WorkNumber]*record)
	for _, r := range m.records {
		code := strings.ToUpper(r.Code)
		switch {
		case byCode[code] != nil:
			merge(ByCode, byCode[code].group, r.group)
		case code != "":
			byCode[code] = r
			if n, standsIn := CodeSource(r.Work); standsIn {
				byNumber[plainNumber(n)] = r
			}
		}
	}
	for _, r := range m.records {
		if r.Code == "" && len(r.numbers) == 1 && byNumber[r.numbers[0]] != nil {
			merge(ByNumber, byNumber[r.numbers[0]].group, r.group)
		}
	}
}

func merge(by Evidence, into, g *Group) {
	into.By = by
	into.Declared = cmp.Or(into.Declared, g.Declared)
	into.records = append(into.records, g.records...)
	for _, r := range g.records {
		r.group = into
	}
}

// join joins the groups that have some evidence in common. It first finds all that
// fit each other, and joins them only if every two of them agree. So a work that
// fits two that contradict each other joins neither, whichever came first.
func (m *matcher) join(by Evidence) {
	fits := make(map[*Group][]*Group)
	crowded := make(map[*Group]bool)
	m.eachCandidates(by, func(r *record, candidates []*record) {
		if len(candidates) > maxCandidates {
			crowded[r.group] = true
			return
		}
		for _, other := range candidates {
			a, b := r.group, other.group
			if a != b && !slices.Contains(fits[a], b) && contradiction(by, a, b) == "" && objection(by, r, other) == "" {
				fits[a] = append(fits[a], b)
				fits[b] = append(fits[b], a)
			}
		}
	})
	for _, r := range m.sorted {
		if fits[r.group] == nil {
			continue
		}
		groups := takeConnected(fits, r.group)
		if len(groups) > maxCandidates || slices.ContainsFunc(groups, func(g *Group) bool { return crowded[g] }) || !allAgree(by, groups) {
			continue
		}
		for _, g := range groups[1:] {
			merge(by, groups[0], g)
		}
	}
}

// takeConnected returns a group and all that can be reached from it, and takes them out of fits.
func takeConnected(fits map[*Group][]*Group, first *Group) (groups []*Group) {
	for queue := []*Group{first}; len(queue) > 0; queue = queue[1:] {
		if next, found := fits[queue[0]]; found {
			groups = append(groups, queue[0])
			delete(fits, queue[0])
			queue = append(queue, next...)
		}
	}
	return groups
}

func allAgree(by Evidence, groups []*Group) bool {
	if len(groups) == 2 {
		return true // They are here because they fit each other.
	}
	for i, a := range groups {
		for _, b := range groups[:i] {
			if contradiction(by, a, b) != "" || !anyPair(a, b, func(x, y *record) bool { return objection(by, x, y) == "" }) {
				return false
			}
		}
	}
	return true
}

// findDoubts gives each new group the surest match that was not made with a group
// that stands before it.
func (m *matcher) findDoubts() {
	for i, r := range slices.Backward(m.sorted) {
		r.group.rank = i
	}
	for _, by := range []Evidence{ByNumber, ByISWC, ByTitle} {
		m.eachCandidates(by, func(r *record, candidates []*record) {
			for _, other := range fewOf(candidates) {
				r.consider(by, other)
			}
		})
	}
	m.eachByTitle(true, func(r *record, candidates []*record) {
		if r.group.Declared != nil {
			return
		}
		for _, other := range fewOf(candidates) {
			// Works that only come near each other are two if any identifier says so.
			if other.group.rank < r.group.rank && contradiction(ByTitle, r.group, other.group) == "" {
				r.consider(ByTitle, other)
			}
		}
	})
}

// consider gives a record's group a doubt about another, unless it has a weightier one.
func (r *record) consider(by Evidence, other *record) {
	g := r.group
	if g.Declared != nil || other.group.rank >= g.rank || g.Doubt != nil && !g.Doubt.mayYieldTo(by, other.group) {
		return
	}
	if reason := reasonForDoubt(by, r, other); reason != "" {
		if doubt := (&Doubt{other.group, by, reason}); g.Doubt == nil || doubt.outweighs(g.Doubt) {
			g.Doubt = doubt
		}
	}
}

// isSlight reports whether somebody has already said that the works are two.
func (d *Doubt) isSlight() bool { return d.Reason == TwoCodes || d.Reason == ListedApart }

// mayYieldTo spares the comparison with a group that could not displace this doubt.
func (d *Doubt) mayYieldTo(by Evidence, other *Group) bool {
	return d.isSlight() || by == d.By && other.rank < d.Other.rank
}

func (d *Doubt) outweighs(other *Doubt) bool {
	if d.isSlight() != other.isSlight() {
		return other.isSlight()
	}
	return d.By == other.By && d.Other.rank < other.Other.rank
}

// reasonForDoubt is empty for two works that are plainly different.
func reasonForDoubt(by Evidence, a, b *record) Reason {
	contradicted, objected := contradiction(by, a.group, b.group), objection(by, a, b)
	if by == ByTitle && (objected == AnotherSong || objected != "" && contradicted != "") {
		return ""
	}
	return cmp.Or(contradicted, objected, Several)
}
