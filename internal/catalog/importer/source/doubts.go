package source

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
)

// This file finds the columns that would be misread, or would mislead by being left unread.

// valueTests says what the values of a field look like, by the last word of its name.
var valueTests = map[string]func(string) bool{
	"title": hasLetter, "name": hasLetter, "ipi": isIPI, "iswc": isISWC, "isrc": isISRC, "share": isShare, "role": isRole,
}

// fits reports whether a column has values, and they could be those of a field.
func (s *survey) fits(position int, field ebr.Field) bool {
	test := valueTests[string(field[strings.LastIndex(string(field), "_")+1:])]
	if test == nil {
		test = func(string) bool { return true }
	}
	return s.sample[position].often(test)
}

// doubtClash settles two headings that name one field.
func (s *survey) doubtClash() *doubt {
	if len(s.clashes) == 0 {
		return nil
	}
	c := s.clashes[0]
	kept, other := c.first, c.second
	summaryFirst := s.lists(kept, other) && !s.lists(other, kept)
	if summaryFirst || !s.fits(kept, c.column.Field) && s.fits(other, c.column.Field) {
		kept, other = other, kept
	}
	column, reason := s.otherUse(other, kept, c.column)
	return &doubt{
		finding:   fmt.Sprintf("Columns %s and %s both look like %s. The one headed %q %s.", s.name(c.first), s.name(c.second), Heading(c.column), s.headings[other], reason),
		answer:    []placement{{other, column}},
		otherwise: "If not, give one of them another field, as in " + s.flags(placement{kept, ignoreColumn}) + ".",
	}
}

// otherUse returns the field for a column whose heading names that of the kept one, and says why.
func (s *survey) otherUse(position, kept int, taken ebr.Column) (_ ebr.Column, reason string) {
	values := s.sample[position]
	ofItsParty := ebr.Column{Field: taken.Field, N: s.partyAt(position).N}
	switch {
	case len(values.distinct()) == 0:
		return ignoreColumn, "is empty"
	case s.lists(position, kept):
		return ignoreColumn, "repeats what other columns hold"
	case taken.Field == ebr.Title && s.mayBeCode(position) && s.identifiesWorks(values, s.sample[kept]):
		return ebr.Column{Field: ebr.Code}, "holds work codes such as " + s.examples(position)
	case !s.fits(position, taken.Field) || subjectOf(taken.Field) == "":
	case !s.hasColumn(ofItsParty):
		return ofItsParty, "is about the party before it"
	case strings.HasSuffix(string(taken.Field), "_name"):
		return ebr.Column{Field: taken.Field, N: s.counts[taken.Field]}, "names further parties, such as " + s.examples(position)
	}
	return ignoreColumn, "holds other values, such as " + s.examples(position) + ", and can be left out"
}

// mayBeCode reports whether the sheet has no better column of codes than one of numbers.
func (s *survey) mayBeCode(position int) bool {
	isBetter := func(other int) bool {
		return mentions(s.headings[other], numberWords) && !s.sample[other].countsRows() && s.identifiesWorks(s.sample[other], s.sample[position])
	}
	return !s.has(ebr.Code) && (!s.sample[position].countsRows() || !slices.ContainsFunc(s.unread(isCode), isBetter))
}

// lists reports whether one column has each value of another, alone or among others.
func (s *survey) lists(summary, position int) bool {
	for i, text := range s.sample[position] {
		if !strings.Contains(s.sample[summary][i], text) {
			return false
		}
	}
	return len(s.sample[position].distinct()) > 0
}

// doubtOwner settles a bare "IPI" or "Share" that follows both a writer and a publisher.
// The values decide only if they go with the names of one and not with those of the other.
func (s *survey) doubtOwner() *doubt {
	if len(s.unowned) == 0 {
		return nil
	}
	u := s.unowned[0]
	goesWith := func(names columnValues) bool {
		return names != nil && names.determines(s.sample[u.position]) && s.sample[u.position].determines(names)
	}
	writers, publishers := placement{u.position, u.forWriter}, placement{u.position, u.forPublisher}
	finding := fmt.Sprintf("Column %s could be the writer's or the publisher's", s.name(u.position))
	withWriters, withPublishers := goesWith(s.valuesOf(writerName, ebr.WriterLastName)), goesWith(s.valuesOf(ebr.PublisherName))
	switch {
	case withWriters && !withPublishers:
		return &doubt{finding: finding + ", and its values go with the writers' names.", answer: []placement{writers}, otherwise: s.ifNot(publishers)}
	case withPublishers && !withWriters:
		return &doubt{finding: finding + ", and its values go with the publishers' names.", answer: []placement{publishers}, otherwise: s.ifNot(writers)}
	}
	return &doubt{finding: finding + ".", otherwise: fmt.Sprintf("Say which, with %s or %s.", s.flags(writers), s.flags(publishers))}
}

// doubtTitle questions a title column that is full of numbers. One song called "1999" is not that.
func (s *survey) doubtTitle() *doubt {
	position := slices.Index(s.columns, ebr.Column{Field: ebr.Title})
	if position < 0 || s.mapped[position] {
		return nil
	}
	titles := s.sample[position].distinct()
	if len(titles) < 2 || !titles.mostly(isNumber) {
		return nil
	}
	d := &doubt{
		finding:   fmt.Sprintf("Column %s holds numbers such as %s, and not titles.", s.name(position), s.examples(position)),
		answer:    []placement{{position, ebr.Column{Field: ebr.Code}}},
		otherwise: "If they are titles, give " + s.flags(placement{position, ebr.Column{Field: ebr.Title}}) + ".",
	}
	if s.mayBeCode(position) {
		d.finding += s.codeCaveat(position)
	} else {
		d.answer[0].column = ignoreColumn
	}
	if s.bestTitle() < 0 {
		d.answer = nil
		d.finding += " No other column looks like titles; name one with --map 'HEADING=title'."
	}
	return d
}

// The values of [Options.NameOrder].
const (
	FirstLast = "first-last"
	LastFirst = "last-first"
)

// nameOrder returns how the sheet writes whole names. Where nearly all have a comma, and
// some of those are plainly one person, the comma does not stand between two people.
func (s *survey) nameOrder() nameOrder {
	if s.options.NameOrder == LastFirst {
		return surnameFirst
	}
	names := s.writersNames().distinct()
	hasComma := func(name string) bool { return strings.Contains(name, ",") }
	isOnePerson := func(name string) bool {
		_, err := splitName(name, givenNameFirst)
		return err == nil
	}
	if names.mostly(hasComma) && names.often(isOnePerson) {
		return surnameThenComma
	}
	return givenNameFirst
}

// writersNames returns the whole names in the rows that are not publishers'.
func (s *survey) writersNames() (names columnValues) {
	roles := s.valuesOf(ebr.WriterRole)
	for i, name := range s.valuesOf(writerName) {
		if roles == nil || !isPublishersRole(roles[i]) {
			names = append(names, name)
		}
	}
	return names
}

// doubtNameOrder questions names such as "LI BEN MR", which is how societies write a surname first.
func (s *survey) doubtNameOrder() *doubt {
	endsInHonorific := func(name string) bool {
		words := keyWords(name)
		return len(words) > 2 && hasWord(honorifics, words[len(words)-1]) && !strings.Contains(name, ",")
	}
	names := s.writersNames()
	at := slices.IndexFunc(names, endsInHonorific)
	if at < 0 || s.options.NameOrder != "" {
		return nil
	}
	return &doubt{
		finding:   fmt.Sprintf("Writers' names such as %q have the surname first.", names[at]),
		flag:      "--name-order " + LastFirst,
		otherwise: "If not, give --name-order " + FirstLast + ".",
	}
}
