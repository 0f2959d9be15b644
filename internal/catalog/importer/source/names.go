package source

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

// nameOrder is how a column writes a person's whole name.
type nameOrder int

const (
	// givenNameFirst is "Ada Roy". A comma turns it round, as in "Roy, Ada", but
	// may also stand between two people.
	givenNameFirst nameOrder = iota
	// surnameThenComma is "Roy Vega, Ada Luz", which is always one person.
	surnameThenComma
	// surnameFirst is "Roy Ada". A comma, if there is one, ends the surname.
	surnameFirst
)

const (
	surnameParticles = "DE DU DES DA DAS DI DEL DELLA DO DOS LA LAS LE LOS VAN VON DER DEN TER TEN ST SAINT MC MAC EL"
	// nameSuffixes stay with the surname, because they tell a father from his son.
	nameSuffixes = "JR SR II III IV"
	// honorifics are no part of a name. Dr and Sir are not here, because they are part of stage names.
	honorifics = "MR MRS MS MISS MME MLLE"
)

// dividedName is a name that was in one cell.
type dividedName struct {
	schema.Name
	// guessed is set if the name could be divided at another place.
	guessed bool
}

// splitName divides a person's whole name into first and last names.
func splitName(text string, order nameOrder) (dividedName, error) {
	parts, suffix := nameParts(text)
	if mayBeSeveralPeople(text, parts, order) {
		return dividedName{}, fmt.Errorf("%q may be several people; give each a row or columns of their own, or first and last names a column each", text)
	}
	var first, last []string
	guessed := false
	switch {
	case len(parts) == 0:
		return dividedName{Name: schema.Name{Last: text}}, nil
	case len(parts) == 2:
		last, first = parts[0], parts[1]
	case order == surnameFirst && !endsInBlankMark(text):
		last, first = cutLeadingSurname(parts[0])
		guessed = len(first) > 1
	default:
		first, last = cutTrailingSurname(parts[0])
		guessed = len(first) > 1 || len(first) == 1 && order != givenNameFirst
	}
	name := newName(strings.Join(first, " "), strings.Join(slices.Concat(last, suffix), " "))
	return dividedName{name, guessed}, nil
}

// nameParts returns the words on each side of a name's commas, and apart from them
// its suffix. It drops honorifics, and a part such as the second of "BEN LI, null".
func nameParts(text string) (parts [][]string, suffix []string) {
	// A name of two words keeps both: "Mr Bongo" is all that he is called.
	spare := len(strings.Fields(strings.ReplaceAll(text, ",", " "))) - 2
	for i, part := range strings.Split(text, ",") {
		if i > 0 && isBlankMark(strings.TrimSpace(part)) {
			continue
		}
		var words []string
		for j, word := range strings.Fields(part) {
			key := ebr.Key(word)
			starts := i == 0 && j == 0
			switch {
			case hasWord(honorifics, key) && (spare > 0 || !starts):
			case hasWord(nameSuffixes, key) && !starts && (spare > 0 || key == "JR" || key == "SR"):
				suffix = append(suffix, word)
			default:
				words = append(words, word)
			}
		}
		if len(words) > 0 {
			parts = append(parts, words)
		}
	}
	return parts, suffix
}

// endsInBlankMark reports whether a name is as "BEN LI, null", where a program had
// the whole name for a surname, and no first name.
func endsInBlankMark(text string) bool {
	_, first, _ := strings.Cut(text, ",")
	return isBlankMark(strings.TrimSpace(first))
}

func mayBeSeveralPeople(text string, parts [][]string, order nameOrder) bool {
	words := strings.Fields(text)
	isAnd := func(word string) bool { return hasWord("and AND et ET und UND feat. +", word) }
	if strings.ContainsAny(strings.TrimSuffix(text, "N/A"), "/;|&") || len(parts) > 2 || len(words) > 2 && slices.ContainsFunc(words[1:len(words)-1], isAnd) {
		return true
	}
	return order == givenNameFirst && len(parts) == 2 && len(parts[0]) > 1 && len(parts[1]) > 1 && !isParticle(parts[0][0])
}

func isParticle(word string) bool { return hasWord(surnameParticles, ebr.Key(word)) }

// cutTrailingSurname divides "Ada van der Berg" and "Ada Roy y Vega".
func cutTrailingSurname(words []string) (first, last []string) {
	at := len(words) - 1
	if at > 2 && words[at-1] == "y" {
		at -= 2
	}
	for at > 1 && isParticle(words[at-1]) {
		at--
	}
	return words[:at], words[at:]
}

// cutLeadingSurname divides "van der Berg Ada".
func cutLeadingSurname(words []string) (last, first []string) {
	at := 1
	for at < len(words)-1 && isParticle(words[at-1]) {
		at++
	}
	return words[:at], words[at:]
}

func newName(first, last string) schema.Name {
	if last == "" {
		return schema.Name{Last: first}
	}
	return schema.Name{First: first, Last: last}
}

// divideName divides the name in the writer's name cell. A cell that goes with one
// IPI number names one person, however many surnames it has.
func (r *row) divideName(text string, order nameOrder, ipi schema.IPI) dividedName {
	if isBlankMark(text) || saysUnknown(text) {
		return dividedName{Name: schema.Name{Last: text}}
	}
	name, err := splitName(text, order)
	if err != nil && ipi != "" {
		name, err = splitName(text, surnameThenComma)
		name.guessed = true
	}
	if err != nil {
		r.fail("%s: %v", r.describeCell(r.cell(writerName)), err)
	}
	return name
}

// nameRemark finds what follows a name in brackets or after a dash, and nameExtras what
// else a cell may have that is no part of a name.
var (
	nameRemark = regexp.MustCompile(`^(.*\S)(?:\s*[(\[]([^()\[\]]*)[)\]]|\s+[-–—]\s+(.+))$`)
	nameExtras = regexp.MustCompile(`(?i)%|\S\s+[apf]\.?k\.?a\.?\s+\S+\s+\S`)
)

// cutSociety takes the society off a name such as "Ada Roy (BMI)", and gives it to the
// party. It rejects any other remark, which would become the last name.
func (r *row) cutSociety(text string, p *schema.Party) string {
	if saysUnknown(text) {
		return text
	}
	parts := nameRemark.FindStringSubmatch(text)
	if parts == nil && !nameExtras.MatchString(text) {
		return text
	}
	cell := r.describeCell(r.cell(writerName))
	if parts == nil || !isSocietyName(parts[2]+parts[3]) {
		r.fail("%s: %q has more than a name; leave only the name there, or give first and last names a column each", cell, text)
		return text
	}
	society, _ := r.table.file.society(parts[2] + parts[3])
	if p.Society != "" && p.Society != society {
		r.fail("%s: %q names another society than the writer's own column does", cell, text)
	}
	p.Society = society
	return r.cutSociety(parts[1], p)
}

// noteNameOrder says how whole names were divided, and offers the other order where that was assumed.
func (r *row) noteNameOrder(name string) {
	const divided = "Writers' names are in one column, and were divided into first and last names. Check the party blocks"
	if r.table.options.NameOrder == "" && !strings.Contains(name, ",") {
		r.note(divided + "; if the surname comes first, use --name-order " + LastFirst + ".")
	} else {
		r.note(divided + ".")
	}
}
