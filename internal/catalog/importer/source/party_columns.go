package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
)

// This file finds the writers and publishers in columns such as "Lyricist" and "Coéditeur".
// A work that is registered without one of them pays that party's share to the others.

const (
	// vagueRoleWords name a party in a column of roles, and anything at all in a heading.
	vagueRoleWords = "INDIVIDUAL PERSON PERSONNE COMPANY CORP CORPORATION ORGANISATION ORGANIZATION COMPAGNIE ENTREPRISE"
	// detailWords head something about a party that is not its name.
	detailWords = "EMAIL MAIL COURRIEL ADDRESS ADRESSE PHONE TELEPHONE CONTACT COUNTRY PAYS NATIONALITY NOTE NOTES COMMENT COMMENTS " +
		"STATUS STATUT TYPE DATE ID CODE NUMBER NO ACCOUNT AGREEMENT CONTRACT CONTRAT DEAL URL WEBSITE GENDER"
)

// creditHeadings name a party only if they are the whole heading, as [splitHeading] gives its letters.
var creditHeadings = vocabulary{
	"C": "music musicby musique musiquepar", "A": "lyrics lyricsby words wordsby paroles parolespar texte",
	"CA": "wordsandmusic musicandlyrics musiclyrics parolesetmusique", "AR": "arrangement arrangements",
	publisherRole: "publishedby editepar edition editions maisonedition",
}

// partyHeading is what a heading such as "Lyricist 2 IPI" says.
type partyHeading struct {
	// party is the same for all the columns of one party.
	party string
	// role is empty if the heading names no party.
	role      string
	attribute string
}

func parsePartyHeading(heading string) partyHeading {
	words, attribute := cutAttribute(keyWords(wordBoundary.ReplaceAllString(heading, "$1 $2")))
	switch {
	case attribute != "":
	case strings.Contains(heading, "%"):
		attribute = "share"
	case !mentions(heading, detailWords):
		attribute = "name"
	}
	letters, _ := splitHeading(strings.Join(words, " "))
	_, numbers := splitHeading(heading)
	h := partyHeading{party: fmt.Sprint(letters, numbers), attribute: attribute}
	var roles []string
	for role, headings := range creditHeadings {
		if hasWord(headings, letters) {
			roles = append(roles, role)
		}
	}
	for _, word := range words {
		if role, _ := roleOfWord(strings.TrimRight(word, "0123456789")); !hasWord(vagueRoleWords, word) {
			roles = appendNew(roles, role)
		}
	}
	slices.Sort(roles)
	switch {
	case slices.ContainsFunc(roles, func(role string) bool { return companyRoles[role] == asCollector }):
	case slices.Contains(roles, publisherRole) && mentions(heading, "SUB SOUS"):
	case slices.Contains(roles, publisherRole):
		h.role = publisherRole
	case len(roles) == 1:
		h.role = roles[0]
	case len(roles) > 1:
		h.role = cmp.Or(combinedRoles[strings.Join(roles, " ")], anyWriter)
	}
	return h
}

// cutAttribute takes the longest name of an attribute off either end of a heading's words.
func cutAttribute(words []string) (rest []string, attribute string) {
	attributeOf := func(words []string) string {
		letters, _ := splitHeading(strings.Join(words, " "))
		return knownHeadings().meanings[letters].attribute
	}
	for kept := 1; kept < len(words); kept++ {
		if attribute := attributeOf(words[kept:]); attribute != "" {
			return words[:kept], attribute
		}
		if attribute := attributeOf(words[:len(words)-kept]); attribute != "" {
			return words[len(words)-kept:], attribute
		}
	}
	return words, ""
}

func (h partyHeading) subject() string {
	if h.role == publisherRole {
		return "publisher"
	}
	return "writer"
}

// identifiesParty reports whether the column would say who a writer or a publisher is.
func (h partyHeading) identifiesParty() bool {
	return h.role != "" && hasWord("name last_name ipi", h.attribute)
}

// doubtParties questions the unread columns of a writer or a publisher.
func (s *survey) doubtParties() *doubt {
	for position, h := range s.partyHeadings {
		if s.columns[position].Field != "" || !h.identifiesParty() || !s.holdsFurtherParty(position) {
			continue
		}
		party := ebr.Column{Field: ebr.Field(h.subject())}
		for field, count := range s.counts {
			if subjectOf(field) == h.subject() && strings.HasSuffix(string(field), "_name") && field != writerPublisherName {
				party.N = max(party.N, count)
			}
		}
		d := &doubt{finding: fmt.Sprintf("Column %s holds %ss, such as %s.", s.name(position), h.subject(), s.examples(position))}
		var ignored []placement
		for other, sibling := range s.partyHeadings {
			column := withAttribute(party, sibling.attribute)
			isTaken := slices.ContainsFunc(d.answer, func(p placement) bool { return p.column == column })
			if sibling.party == h.party && s.columns[other].Field == "" && knownHeadings().fields[column.Field] && !isTaken {
				d.answer = append(d.answer, placement{other, column})
				ignored = append(ignored, placement{other, ignoreColumn})
			}
		}
		if len(d.answer) > 0 {
			d.otherwise = "To leave them out of the works, give " + s.flags(ignored...) + "."
			return d
		}
	}
	return nil
}

// holdsFurtherParty reports whether a column's values are of a party that no other column gives.
func (s *survey) holdsFurtherParty(position int) bool {
	h, values := s.partyHeadings[position], s.sample[position]
	if h.attribute == "ipi" {
		// Numbers stand for a party only where no column has its name.
		isItsName := func(other partyHeading) bool {
			return other.party == h.party && strings.HasSuffix(other.attribute, "name")
		}
		return statesRole(h.role) && values.often(isIPI) && !slices.ContainsFunc(s.partyHeadings, isItsName)
	}
	// A column such as "Writer/Publisher Name" has every party, and is found by its values.
	if h.role == publisherRole && !s.hasWriters() && mentions(s.headings[position], partyWords) {
		return false
	}
	isAnswer := func(text string) bool {
		_, err := answers.parse(text)
		return err == nil
	}
	isProse := func(text string) bool { return len(text) > maxNamesLength || strings.Contains(text, "\n") }
	return values.often(isWords) && !values.often(isAnswer) && !values.often(isSocietyName) && !values.often(isProse) && !s.repeatsNames(position)
}

// maxNamesLength tells the lyricists under "Lyrics" from the lyrics themselves.
const maxNamesLength = 120

// repeatsNames reports whether a column only sums up names that are read from the same rows.
func (s *survey) repeatsNames(position int) bool {
	h := s.partyHeadings[position]
	for row, text := range s.sample[position] {
		read := []string{"AND", "ET"}
		for other, column := range s.columns {
			if text != "" && subjectOf(column.Field) == h.subject() {
				read = append(read, keyWords(s.sample[other][row])...)
			}
		}
		if slices.ContainsFunc(keyWords(text), func(word string) bool { return !slices.Contains(read, word) }) {
			return false
		}
	}
	return true
}

// unsampledParties returns the unread columns that are headed as a party's, and may
// have their first value below the sample.
func (s *survey) unsampledParties() (positions []int) {
	for position, h := range s.partyHeadings {
		values := s.sample[position]
		if s.columns[position].Field == "" && h.identifiesParty() && len(values) == sampleRows(len(s.sample)) && len(values.distinct()) == 0 {
			positions = append(positions, position)
		}
	}
	return positions
}

// askAboutLateParties returns the question about a column of parties whose first value
// is below the sample, if there is one. It samples the rows that have such values.
func (t *table) askAboutLateParties() error {
	late := slices.DeleteFunc(t.unsampled, func(position int) bool { return !t.ignored[position] })
	if len(late) == 0 {
		return nil
	}
	sample, err := readSample(t.sheet, t.layout, late...)
	if err != nil {
		return err
	}
	s := newSurvey(t.layout, sample, t.options)
	if d := s.doubtParties(); d != nil {
		return s.question([]*doubt{d})
	}
	return nil
}

// statesRole is false of "Writer", and of "Composer", which sheets put above any writer.
func statesRole(role string) bool { return hasWord("CA A AR AD TR", role) }

// headedRoles returns, by the writer's number, the roles that the headings of the names state.
// "Composer" and "Author" state one only beside a column for another role.
func (l *layout) headedRoles() map[int]string {
	roles := make(map[int]string)
	var distinct []string
	isExplicit := false
	for position, column := range l.columns {
		if column.Field != writerName && column.Field != ebr.WriterLastName {
			continue
		}
		heading := l.headings[position]
		if role := parsePartyHeading(heading).role; role == "C" || statesRole(role) {
			roles[column.N] = role
			distinct = appendNew(distinct, role)
			isExplicit = isExplicit || !mentions(heading, "AUTHOR AUTHORS AUTEUR AUTEURS") && role != "C"
		}
	}
	if len(distinct) < 2 && !isExplicit {
		return nil
	}
	return roles
}
