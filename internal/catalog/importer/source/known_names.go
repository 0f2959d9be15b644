package source

import (
	"slices"
	"strings"

	"cantus/internal/codes/partyname"
	"cantus/internal/format/ebr"
	"cantus/schema"
)

// readListedName returns a writer's name. A row of a society's download is one party
// however its name looks, so a name that cannot be divided is kept whole.
func (r *row) readListedName(whole string) dividedName {
	if r.cell(writerName).Text == "" {
		first := strings.TrimSpace(r.text(ebr.WriterFirstName) + " " + r.text(writerMiddleName))
		return dividedName{Name: newName(first, r.text(ebr.WriterLastName))}
	}
	order := r.table.known.names
	if order == givenNameFirst && strings.Count(whole, ",") == 1 && !endsInSuffix(whole) {
		order = surnameThenComma
	}
	name, err := splitName(whole, order)
	if err != nil {
		return dividedName{Name: schema.Name{Last: withoutBlankMark(whole)}, guessed: true}
	}
	return name
}

func endsInSuffix(name string) bool {
	return hasWord(nameSuffixes, ebr.Key(name[strings.LastIndex(name, ",")+1:]))
}

// isPersonWithComma tells "ROY, ADA" from "NORTH STAR, INC.".
func isPersonWithComma(name string) bool {
	const companyWords = "INC LLC LTD LIMITED CO CORP SA SL GMBH MUSIC SONGS PUBLISHING"
	return strings.Contains(name, ",") && !slices.ContainsFunc(keyWords(name), func(word string) bool { return hasWord(companyWords, word) })
}

// findSecondSurnames improves the guess at names that have no comma. The word next to
// the surname joins it if the file has that word as the surname of two other people,
// and as nobody's given name.
func findSecondSurnames(works []*sheetWork, order nameOrder) {
	// outer returns the word of a part of a name that is furthest from the doubt.
	outer := func(part string, leads bool) string {
		words := strings.Fields(part)
		switch {
		case len(words) == 0:
			return ""
		case leads:
			return words[0]
		}
		return words[len(words)-1]
	}
	surnameLeads := order == surnameFirst
	surnames, givenNames := make(map[string]int), make(map[string]int)
	guessed := make(map[*schema.Party]bool)
	for _, e := range works {
		for _, listed := range e.listed {
			p := listed.party
			if _, seen := guessed[p]; !seen && listed.capacity == asWriter {
				guessed[p] = slices.Contains(e.GuessedNames, p)
				surnames[outer(p.LastName, surnameLeads)]++
				givenNames[outer(p.FirstName, !surnameLeads)]++
			}
		}
	}
	for p, isGuess := range guessed {
		word := outer(p.FirstName, surnameLeads)
		if !isGuess || word == p.FirstName || surnames[word] < 2 || givenNames[word] > 0 {
			continue
		}
		if surnameLeads {
			p.FirstName = strings.TrimPrefix(p.FirstName, word+" ")
			p.LastName = withSecondSurname(p.LastName, word)
		} else {
			p.FirstName = strings.TrimSuffix(p.FirstName, " "+word)
			p.LastName = word + " " + p.LastName
		}
	}
}

// withSecondSurname keeps a suffix such as JR at the end.
func withSecondSurname(surname, second string) string {
	words := strings.Fields(surname)
	at := len(words)
	if at > 1 && hasWord(nameSuffixes, ebr.Key(words[at-1])) {
		at--
	}
	return strings.Join(slices.Insert(words, at, second), " ")
}

// settleSharedIPIs finds the parties that have another's IPI number, for which the
// importer would refuse their works. A publisher with a writer's number and surname is
// that person, and gets the name by which the importer will know so. Any other party
// loses the number, unless it is to be kept as the file has it.
func (f *File) settleSharedIPIs(works []*sheetWork, keep bool) {
	holders := ipiHolders(works)
	for _, e := range works {
		for i, listed := range e.listed {
			holder := holders[listed.party.IPI]
			if holder == nil || holder == listed.party {
				continue
			}
			p := *listed.party
			isSimilar := p.FullName() == StandInName(p.IPI) || partyname.Similar(p.FullName(), holder.FullName())
			switch {
			case !isSimilar && keep:
				continue
			case !isSimilar:
				e.warn("%s has the IPI number of %s, and is imported without it", listed.party, holder)
				p.IPI = ""
			case p.Name != "" && holder.Name == "":
				p.Name = holder.FullName()
			default:
				continue
			}
			e.listed[i].party = f.party(p)
		}
	}
}

// ipiHolders gives each IPI number to the name that has it most often, so that one
// mistyped row cannot take it from its owner. A writer comes before a publisher that
// has the number as often, or that is the same person.
func ipiHolders(works []*sheetWork) map[schema.IPI]*schema.Party {
	uses := make(map[*schema.Party]int)
	var named []*schema.Party
	for _, e := range works {
		for _, listed := range e.listed {
			if p := listed.party; p.IPI != "" && p.FullName() != StandInName(p.IPI) {
				if uses[p]++; uses[p] == 1 {
					named = append(named, p)
				}
			}
		}
	}
	slices.SortStableFunc(named, func(a, b *schema.Party) int { return uses[b] - uses[a] })
	holders := make(map[schema.IPI]*schema.Party)
	for _, p := range named {
		holder := holders[p.IPI]
		if holder == nil || holder.Name != "" && p.Name == "" && (uses[p] == uses[holder] || partyname.Similar(p.FullName(), holder.FullName())) {
			holders[p.IPI] = p
		}
	}
	return holders
}
