package match

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agext/levenshtein"

	"cantus/internal/format/ascii"
	"cantus/schema"
)

// Parties says whether two parties are one. It goes by the IPI number where both
// have one, and otherwise by the words of the name, in any order.
//
// It is meant for two accounts of one work, where "Ada Roy" is "ROY ADA MAE". In a
// whole catalogue the two may well be different people. Nothing shows that two
// unknown parties are one.
func Parties(a, b *schema.Party) Verdict { return compareNames(nameOf(a), nameOf(b)).verdict() }

// Counterpart is the party that stands for another in a second list.
type Counterpart struct {
	// Index is its place in that list, or -1 if the verdict is [None].
	Index   int
	Verdict Verdict
}

// Pair finds the counterpart in others of each of the parties. No two have the
// same one, and the best likenesses are taken first, so that Ada Roy and Ada Mae
// Roy may be on one work. A list should have each party only once.
func Pair(parties, others []*schema.Party) []Counterpart {
	names := func(list []*schema.Party) []*name {
		all := make([]*name, len(list))
		for i, p := range list {
			all[i] = nameOf(p)
		}
		return all
	}
	return pairNames(names(parties), names(others))
}

func pairNames(names, others []*name) []Counterpart {
	pairs := slices.Repeat([]Counterpart{{Index: -1}}, len(names))
	taken := make([]bool, len(others))
	grid := make([]likeness, 0, len(names)*len(others))
	for _, a := range names {
		for _, b := range others {
			grid = append(grid, compareNames(a, b))
		}
	}
	for level := identical; level > unlike; level-- {
		// These count the parties that each one is this much like.
		options, rivals := make([]int, len(names)), make([]int, len(others))
		var open []int
		for cell, found := range grid {
			if i, j := cell/len(others), cell%len(others); found == level && pairs[i].Index < 0 && !taken[j] {
				options[i]++
				rivals[j]++
				open = append(open, cell)
			}
		}
		for _, cell := range open {
			i, j := cell/len(others), cell%len(others)
			if pairs[i].Index >= 0 || taken[j] {
				continue
			}
			pairs[i] = Counterpart{j, level.verdict()}
			taken[j] = true
			if options[i] > 1 || rivals[j] > 1 {
				pairs[i].Verdict = Doubtful
			}
		}
	}
	return pairs
}

// likeness is how much two parties are alike.
type likeness uint8

const (
	unlike likeness = iota
	// similar names differ by an initial, a short form or a slip, or are one name
	// with two numbers.
	similar
	// fuller is a name that only adds to the other, as a middle name does.
	fuller
	sameWords
	// identical parties have one IPI number.
	identical
)

func (l likeness) verdict() Verdict {
	return [...]Verdict{unlike: None, similar: Doubtful, fuller: Same, sameWords: Same, identical: Same}[l]
}

// name is a party, with its name as the words that tell it from others.
type name struct {
	*schema.Party
	words []string
	// generation is a word such as JR, or is empty.
	generation string
}

var (
	honorifics  = []string{"MR", "MRS", "MS", "DR"}
	generations = []string{"JR", "SR", "II", "III", "IV"}
	// legalForms come and go in a company's name. tradeWords tell a publisher from
	// its sister at another society, as in North Star Music and North Star Songs.
	legalForms = []string{"THE", "AND", "INC", "INCORPORATED", "LLC", "LTD", "LIMITED", "CO", "COMPANY", "CORP", "CORPORATION", "GMBH"}
	tradeWords = []string{"MUSIC", "MUSIQUE", "PUBLISHING", "PUBLISHERS", "PUB", "PUBL", "SONGS", "EDITIONS", "OF"}
)

// maxWords bounds the work that a cell full of text can cause.
const maxWords = 12

func nameOf(p *schema.Party) *name {
	n := &name{Party: p}
	words := wordsOf(p.FullName())
	words = words[:min(len(words), maxWords)]
	if p.Name != "" {
		n.words = without(words, legalForms)
		return n
	}
	n.words = without(without(words, honorifics), generations)
	if i := slices.IndexFunc(words, func(word string) bool { return slices.Contains(generations, word) }); i >= 0 {
		n.generation = words[i]
	}
	return n
}

// wordsOf returns the words of a text, in upper case and without accents. An
// apostrophe does not end a word.
func wordsOf(text string) []string {
	upper, _ := ascii.Upper(text)
	return strings.FieldsFunc(strings.ReplaceAll(upper, "'", ""), func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark)
	})
}

// without leaves out the common words, unless there are no others.
func without(words, common []string) []string {
	rest := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return slices.Contains(common, word) })
	if len(rest) == 0 {
		return words
	}
	return rest
}

func compareNames(a, b *name) likeness {
	switch {
	case a.Unknown || b.Unknown:
		return unlike
	case a.Party == b.Party || a.IPI != "" && a.IPI == b.IPI:
		return identical
	}
	found := compareWords(a, b)
	bothHaveCodes := a.Code != "" && b.Code != ""
	switch {
	case a.IPI != "" && b.IPI != "" && found < fuller:
		return unlike
	case a.IPI != "" && b.IPI != "", bothHaveCodes && !strings.EqualFold(a.Code, b.Code):
		// One person may have two numbers, and two people one name.
		return min(found, similar)
	case bothHaveCodes && found > unlike:
		return sameWords
	}
	return found
}

func compareWords(a, b *name) likeness {
	if len(a.words) == 0 || len(b.words) == 0 || a.generation != "" && b.generation != "" && a.generation != b.generation {
		return unlike
	}
	if a.Name != "" || b.Name != "" {
		return compareCompanies(a.words, b.words)
	}
	found := comparePeople(a.words, b.words)
	if a.generation != b.generation {
		return min(found, fuller)
	}
	return found
}

func compareCompanies(a, b []string) likeness {
	switch {
	case strings.Join(a, "") == strings.Join(b, ""):
		return sameWords
	case sameLetters(without(a, tradeWords), without(b, tradeWords)):
		return similar
	}
	return unlike
}

func comparePeople(a, b []string) likeness {
	if sameLetters(a, b) {
		return sameWords
	}
	a, b, common := cancel(a, b, func(x, y string) bool { return x == y && !isInitial(x) })
	if common == 0 {
		return unlike
	}
	a, b, initials := cancel(a, b, func(x, y string) bool {
		return isInitial(x) && strings.HasPrefix(y, x) || isInitial(y) && strings.HasPrefix(x, y)
	})
	a, b, slips := cancel(a, b, nearWords)
	switch {
	case len(a) > 0 && len(b) > 0, common+initials+slips < 2:
		return unlike
	case common < 2 || slips > 0:
		return similar
	case len(a)+len(b)+initials == 0:
		return sameWords
	}
	return fuller
}

// sameLetters reports whether two names are one but for their spaces, and for the
// surname being first or last: DE LA CRUZ ANA and Ana Delacruz.
func sameLetters(a, b []string) bool {
	letters, others := strings.Join(a, ""), strings.Join(b, "")
	if len(letters) != len(others) {
		return false
	}
	at := 0
	for _, word := range a {
		if strings.HasPrefix(others, letters[at:]) && strings.HasSuffix(others, letters[:at]) {
			return true
		}
		at += len(word)
	}
	return false
}

// cancel takes pairs of words that are alike out of two lists, and counts them.
func cancel(a, b []string, alike func(x, y string) bool) (restA, restB []string, pairs int) {
	restB = slices.Clone(b)
	for _, x := range a {
		if i := slices.IndexFunc(restB, func(y string) bool { return alike(x, y) }); i >= 0 {
			restB = slices.Delete(restB, i, i+1)
			pairs++
		} else {
			restA = append(restA, x)
		}
	}
	return restA, restB, pairs
}

// isInitial is false for one Chinese or Korean character, which is a whole name.
func isInitial(word string) bool {
	first, size := utf8.DecodeRuneInString(word)
	return size == len(word) && unicode.IsUpper(first)
}

// nearWords reports whether one word may be short for the other, or misspelt.
func nearWords(x, y string) bool {
	if len(x) > len(y) {
		x, y = y, x
	}
	if len(x) < 3 || x[0] != y[0] || strings.ContainsFunc(x+y, unicode.IsDigit) {
		return false
	}
	return strings.HasPrefix(y, x) || len(y) > 3 && levenshtein.Distance(x, y, nil) == 1
}
