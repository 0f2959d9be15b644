package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"cantus/internal/codes/partyname"
	"cantus/internal/format/ebr"
)

// This file looks among the unread columns for the fields that a sheet seems to lack.

// Words in a heading only rank the columns whose values fit.
const (
	workWords      = "WORK SONG TITLE TRACK CUE PIECE COMPOSITION OEUVRE TITRE TITEL TITULO TITOLO WERK OBRA"
	numberWords    = "ID CODE NUMBER NO NR NUM REF REFERENCE KEY NUMERO"
	partyWords     = "PARTY PARTIES PARTICIPANT WRITER WRITERS COMPOSER COMPOSERS AUTHOR LYRICIST CREATOR AUTEUR COMPOSITEUR MEMBER ACCOUNT AFFILIATE"
	ownershipWords = "OWN OWNED OWNER OWNERSHIP"
	shareWords     = "SHARE SHARES PERCENT PERCENTAGE PCT SPLIT PART ANTEIL " + ownershipWords
	// otherShareWords head shares that are not what a party owns of the performing right.
	otherShareWords = "COLLECT COLLECTION COLLECTIBLE COLLECTED MECH MECHANICAL MR SYNC SYNCH SR MASTER LICENSED LICENCED CONTROLLED TOTAL"
)

// rankBy sorts columns by how many of some lists of words their headings mention.
func (s *survey) rankBy(positions []int, lists ...string) []int {
	score := func(position int) int {
		return len(slices.DeleteFunc(slices.Clone(lists), func(words string) bool { return !mentions(s.headings[position], words) }))
	}
	slices.SortStableFunc(positions, func(a, b int) int { return score(b) - score(a) })
	return positions
}

// found returns the doubt about a column that seems to hold a field.
func (s *survey) found(position int, column ebr.Column, what string) *doubt {
	return &doubt{
		finding:   fmt.Sprintf("Column %s holds %s, such as %s.", s.name(position), what, s.examples(position)),
		answer:    []placement{{position, column}},
		otherwise: s.ifNot(placement{position, ignoreColumn}),
	}
}

// maxRowsOfWork is more rows than one work is likely to have.
const maxRowsOfWork = 20

// bestTitle returns the unread column that is most like titles, or -1.
func (s *survey) bestTitle() int {
	codes := s.valuesOf(ebr.Code)
	positions := slices.DeleteFunc(s.unread(func(string) bool { return true }), func(position int) bool {
		values := s.sample[position]
		variesByWork := codes == nil || codes.determines(values) && len(values.distinct())*2 > len(codes.distinct())
		isOthers := values.often(isRole) || values.often(isSocietyName) || values.often(partyname.LooksLikeCompany)
		isConstant := len(values) > maxRowsOfWork && len(values.distinct()) == 1
		return !values.often(isWords) || !variesByWork || isOthers || isConstant
	})
	if len(positions) == 0 {
		return -1
	}
	return s.rankBy(positions, workWords)[0]
}

// findTitle leaves alone a sheet that gives only codes and details, to update works.
func (s *survey) findTitle() *doubt {
	position := s.bestTitle()
	if s.has(ebr.Title) || position < 0 {
		return nil
	}
	d := s.found(position, ebr.Column{Field: ebr.Title}, "titles")
	d.minor = s.has(ebr.Code) && !s.hasWriters() && !mentions(s.headings[position], workWords)
	return d
}

// identifiesWorks reports whether values could be the codes of the works with some titles.
func (s *survey) identifiesWorks(values, titles columnValues) bool {
	return values.often(isCode) && !values.mostly(isIPI) && values.determines(titles) && titles.determines(values)
}

// codeCaveat returns a warning about codes that may only count the rows, or nothing.
func (s *survey) codeCaveat(position int) string {
	if !s.sample[position].countsRows() {
		return ""
	}
	return " They count from 1, and are codes only if each work always has the same number."
}

// findCode raises a minor doubt, because a work without a code is refused by itself.
func (s *survey) findCode() *doubt {
	title := slices.Index(s.columns, ebr.Column{Field: ebr.Title})
	if s.has(ebr.Code) || title < 0 {
		return nil
	}
	positions := slices.DeleteFunc(s.unread(isCode), func(position int) bool {
		isOthers := mentions(s.headings[position], partyWords+" PUBLISHER YEAR BPM TEMPO COUNT TOTAL "+shareWords)
		values, titles := s.sample[position], s.sample[title]
		// Under a heading of codes, many works may have one title.
		isHeaded := mentions(s.headings[position], numberWords) && values.determines(titles) && !values.mostly(isIPI)
		return isOthers || !isHeaded && !s.identifiesWorks(values, titles)
	})
	if len(positions) == 0 {
		return nil
	}
	countsRows := func(position int) bool { return s.sample[position].countsRows() }
	if others := slices.DeleteFunc(slices.Clone(positions), countsRows); len(others) > 0 {
		positions = others
	}
	distance := func(position int) int { return max(position-title, title-position) }
	slices.SortStableFunc(positions, func(a, b int) int { return distance(a) - distance(b) })
	d := s.found(s.rankBy(positions, numberWords, workWords)[0], ebr.Column{Field: ebr.Code}, "what may be work codes")
	d.finding += s.codeCaveat(d.position())
	d.minor = true
	return d
}

// identifiers lists the fields whose values leave no doubt of what they are.
var identifiers = []struct {
	field   ebr.Field
	ofParty bool
	what    string
	test    func(string) bool
}{
	{ebr.ISWC, false, "ISWCs", isISWC}, {ebr.ISRC, false, "ISRCs", isISRC},
	{"ipi", true, "IPI numbers", isIPI}, {"society", true, "societies", isSocietyName},
}

func (s *survey) findIdentifiers() *doubt {
	for _, id := range identifiers {
		for _, position := range s.unread(id.test) {
			column := ebr.Column{Field: id.field}
			if id.ofParty {
				column = withAttribute(s.partyAt(position), string(id.field))
			}
			// The number of an original work, an administrator or an artist is not the one that is missing.
			isOthers := mentions(s.headings[position], "ORIGINAL PARENT SOURCE SAMPLE ADMIN ADMINISTRATOR SUB ARTIST MECH MECHANICAL SYNC MRO")
			if !s.hasColumn(column) && !isOthers {
				d := s.found(position, column, id.what)
				d.minor = true
				return d
			}
		}
	}
	return nil
}

// findNames looks for whole names in a sheet that says other things of its parties.
func (s *survey) findNames() *doubt {
	if s.has(writerName, ebr.WriterLastName) {
		return nil
	}
	ipis, titles := s.valuesOf(ebr.WriterIPI), s.valuesOf(ebr.Title)
	positions := slices.DeleteFunc(s.unread(hasLetter), func(position int) bool {
		names := s.sample[position]
		if !names.often(isWholeName) || names.often(isRole) {
			return true
		}
		if len(ipis.distinct()) > 1 {
			return !names.determines(ipis)
		}
		variesInWork := titles != nil && !titles.determines(names)
		return !variesInWork && (!mentions(s.headings[position], partyWords) || mentions(s.headings[position], "MEMBER ACCOUNT"))
	})
	if len(positions) == 0 {
		return nil
	}
	slices.SortStableFunc(positions, func(a, b int) int { return len(s.sample[b].distinct()) - len(s.sample[a].distinct()) })
	return s.found(s.rankBy(positions, partyWords)[0], ebr.Column{Field: writerName}, "the parties' names")
}

// findShares looks for a column for each party that has none, with which works add up.
func (s *survey) findShares() *doubt {
	if !s.hasWriters() {
		return nil
	}
	candidates := make(map[ebr.Column][]int)
	for _, position := range s.rankBy(s.unread(isShare), shareWords, ownershipWords, "PERFORMANCE PERFORMING PERF PR") {
		column := withAttribute(s.partyAt(position), "share")
		if !s.hasColumn(column) && !mentions(s.headings[position], otherShareWords) {
			candidates[column] = append(candidates[column], position)
		}
	}
	// Each party's likeliest column is tried first, and then each party's next.
	for choice := 0; ; choice++ {
		var answer []placement
		for column, positions := range candidates {
			if choice < len(positions) {
				answer = append(answer, placement{positions[choice], column})
			}
		}
		if len(answer) == 0 {
			return nil
		}
		slices.SortFunc(answer, func(a, b placement) int { return a.position - b.position })
		if s.addsUp(answer) {
			d := s.found(answer[0].position, answer[0].column, "shares with which the works add up")
			d.answer = answer
			return d
		}
	}
}

// doubtShares questions a column that is headed as shares, and with which the works do not
// add up. To pass over it would put placeholders where the user expects the sheet's shares.
func (s *survey) doubtShares() *doubt {
	for _, position := range s.unread(func(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }) {
		heading := s.headings[position]
		if s.has(ebr.WriterShare) || !s.hasWriters() || !mentions(heading, ownershipWords+" SHARE SHARES SPLIT") || mentions(heading, otherShareWords) {
			continue
		}
		return &doubt{
			finding: fmt.Sprintf("Column %s is headed as shares, but the works do not add up with values such as %s.", s.name(position), s.examples(position)),
			otherwise: fmt.Sprintf("To have each work checked, give %s; to import without shares, give %s.",
				s.flags(placement{position, withAttribute(s.partyAt(position), "share")}), s.flags(placement{position, ignoreColumn})),
		}
	}
	return nil
}

// addsUp reports whether most works have a whole set of shares, with those of some more columns.
// Unless a heading speaks of shares, they must be percentages that some work divides.
func (s *survey) addsUp(more []placement) bool {
	headed := mentions(s.headings[more[0].position], shareWords)
	all := slices.Clone(more)
	for position, column := range s.columns {
		if column.Field == ebr.WriterShare || column.Field == ebr.PublisherShare {
			all = append(all, placement{position, column})
		}
	}
	works, whole, divided := 0, 0, false
	for _, rows := range s.rowsOfWorks() {
		e := s.trialWork(rows, all)
		scale := e.findScale()
		works++
		if e.Fault == "" && len(e.writers) > 0 && (headed || !scale.fractions) {
			whole++
			divided = divided || len(e.writers)+len(e.publishers) > 1
		}
	}
	return whole > 0 && (headed && whole*2 >= works || divided && whole*5 >= works*4)
}

// trialWork returns a work that has nothing but the shares in some rows and columns.
func (s *survey) trialWork(rows []int, shares []placement) *sheetWork {
	e := newSheetWork(nil)
	roles := s.valuesOf(ebr.WriterRole)
	for _, row := range rows {
		for _, p := range shares {
			share, err := parseAmount(s.sample[p.position][row])
			switch {
			case err != nil:
			case p.column.Field == ebr.PublisherShare || roles != nil && isPublishersRole(roles[row]):
				e.publishers = append(e.publishers, sheetPublisher{share: share})
			case share.value > 0:
				e.writers = append(e.writers, sheetWriter{share: share})
			}
		}
	}
	return e
}

// rowsOfWorks groups the rows of the sample by their code, or else their title.
func (s *survey) rowsOfWorks() map[string][]int {
	works := make(map[string][]int)
	key := ""
	for row, text := range s.valuesOf(ebr.Code, ebr.Title) {
		key = cmp.Or(strings.ToUpper(text), key)
		works[key] = append(works[key], row)
	}
	return works
}
