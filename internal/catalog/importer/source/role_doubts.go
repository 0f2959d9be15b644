package source

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
)

// This file finds the columns that say what each party is.

const roleHeadings = "ROLE ROLES CAPACITY DESIGNATION FUNCTION FONCTION QUALITE ROLLE ROL RUOLO"

// doubtRoles questions a column that says what each party is, and is not read as that.
// Without it, publishers would be registered as composers.
func (s *survey) doubtRoles() *doubt {
	for position, column := range s.columns {
		// "Writer/Publisher" is easily taken for a heading of names.
		mayBeRoles := column.Field == "" || column.Field == writerName || column.Field == ebr.PublisherName
		if !mayBeRoles || s.mapped[position] || s.headings[position] == "" || !s.hasWriters() {
			continue
		}
		ignoreIt := placement{position, ignoreColumn}
		values := s.sample[position]
		switch {
		case s.holdsRoles(position):
			return &doubt{
				finding:   fmt.Sprintf("Column %s holds roles or kinds of party, such as %s.", s.name(position), s.examples(position)),
				answer:    []placement{{position, s.roleColumn(position)}},
				otherwise: s.ifNot(ignoreIt),
			}
		case column.Field == "" && values.often(hasLetter) && s.isHeadedAsRoles(position):
			return &doubt{
				finding:   fmt.Sprintf("Column %s seems to say what each party is, in words that Cantus does not know, such as %s.", s.name(position), s.examples(position)),
				otherwise: "Change them to roles such as CA, Writer and Publisher or, if they are something else, give " + s.flags(ignoreIt) + ".",
			}
		}
	}
	return nil
}

const controlHeadings = "OUR OURS OWN OWNED SIGNED CLIENT ROSTER REPRESENTED REPRESENT CONTROL CONTROLLED CONTROLE NOTRE NOS SIGNE"

// doubtControl questions a column that says which writers are the user's. Without it, a
// sheet that has no publishers would give the user a part of everybody's share.
func (s *survey) doubtControl() *doubt {
	if !s.hasWriters() || s.hasPublishers() || s.listsPublishers() {
		return nil
	}
	for _, position := range s.unread(isAnswer) {
		column := withAttribute(s.partyAt(position), "controlled")
		if !s.hasColumn(column) && mentions(s.headings[position], controlHeadings) {
			return &doubt{
				finding:   fmt.Sprintf("Column %s seems to say which writers you publish.", s.name(position)),
				answer:    []placement{{position, column}},
				otherwise: s.ifNot(placement{position, ignoreColumn}),
			}
		}
	}
	return nil
}

func isAnswer(text string) bool {
	_, err := answers.parse(text)
	return err == nil
}

// maxKinds is the most values that a column has if it tells writers from publishers.
const maxKinds = 4

// doubtKinds questions a column that may tell writers from publishers, in whatever words.
// It comes last, so that it is left only the columns that nothing else explains.
func (s *survey) doubtKinds() *doubt {
	roles := s.valuesOf(ebr.WriterRole)
	if !s.rowPerWriter() || s.hasPublishers() || s.listsPublishers() || roles != nil && !slices.Contains(roles, "") {
		return nil
	}
	parties := len(s.valuesOf(writerName, ebr.WriterLastName).distinct())
	for _, position := range s.unread(func(string) bool { return true }) {
		values := s.sample[position]
		kinds := len(values.distinct())
		// A column with a value of its own for each party holds something like their addresses.
		isFew := kinds == 2 || kinds <= maxKinds && kinds < parties
		mayBeKinds := values.often(hasLetter) && !values.often(isSocietyName) || mentions(s.headings[position], "TYPE KIND SIDE CATEGORY CLASS PUBLISHER PUB")
		if isFew && mayBeKinds && s.variesWithinWorks(values) {
			var ifControl string
			if values.mostly(isAnswer) && !s.has(writerControlled) {
				ifControl = "If it says which writers you publish, give " + s.flags(placement{position, ebr.Column{Field: writerControlled}}) + ". "
			}
			return &doubt{
				finding: fmt.Sprintf("Column %s sorts the parties of a work into a few kinds, such as %s, and may say which are publishers.", s.name(position), s.examples(position)),
				otherwise: fmt.Sprintf("If it does, change its values to Writer and Publisher, and give %s. %s%s",
					s.flags(placement{position, s.roleColumn(position)}), ifControl, s.ifNot(placement{position, ignoreColumn})),
			}
		}
	}
	return nil
}

// variesWithinWorks reports whether some work has two values in a column.
func (s *survey) variesWithinWorks(values columnValues) bool {
	for _, rows := range s.rowsOfWorks() {
		var inWork []string
		for _, row := range rows {
			inWork = appendNew(inWork, values[row])
		}
		if len(inWork) > 1 {
			return true
		}
	}
	return false
}

func (s *survey) isHeadedAsRoles(position int) bool {
	heading := s.headings[position]
	aboutOthers := mentions(heading, strings.ToUpper(subjects["performer"])+" CONTRIBUTOR PRODUCER MUSICIAN")
	ofParty := mentions(heading, "TYPE KIND INDICATOR") && mentions(heading, "PARTY PARTICIPANT WTR IP")
	return !aboutOthers && (mentions(heading, roleHeadings) || ofParty)
}

// holdsRoles reports whether a column's values are roles. A column that has only A, or
// only Music, could as well be a status or a kind of track, and A, C and E are keys.
func (s *survey) holdsRoles(position int) bool {
	values := s.sample[position].distinct()
	switch {
	case mentions(s.headings[position], "KEY TONALITE TONALITY"):
		return false
	case values.mostly(isPublisherType):
		return slices.Contains(values, "S") && s.onlyPublishersHave(s.sample[position])
	case !s.sample[position].often(isRole):
		return false
	}
	_, roles := values.count(isRole)
	return roles > 1 || s.isHeadedAsRoles(position) || slices.ContainsFunc(values, isPublishersRole)
}

// onlyPublishersHave reports whether a column is empty in every row that is a writer's.
func (s *survey) onlyPublishersHave(values columnValues) bool {
	roles := s.valuesOf(ebr.WriterRole)
	for i, role := range roles {
		if values[i] != "" && !isPublishersRole(role) {
			return false
		}
	}
	return roles != nil
}

// listsPublishers reports whether some rows of the sheet are publishers'.
func (s *survey) listsPublishers() bool {
	return slices.ContainsFunc(slices.Concat(s.valuesOf(ebr.WriterRole), s.valuesOf(writerKind)).distinct(), isPublishersRole)
}

// roleColumn returns the field for a column of roles. A row that is one party's may have
// two such columns, as where one says W or P and the other what sort of writer.
func (s *survey) roleColumn(position int) ebr.Column {
	party := s.partyAt(position)
	if party.Field == "publisher" && !s.sample[position].mostly(isPublishersRole) {
		party = ebr.Column{Field: "writer", N: party.N}
	}
	for _, attribute := range []string{"role", "kind"} {
		if column := withAttribute(party, attribute); !s.hasColumn(column) && knownHeadings().fields[column.Field] {
			return column
		}
	}
	return ignoreColumn
}
