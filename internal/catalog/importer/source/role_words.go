package source

import (
	"regexp"
	"slices"
	"strings"
)

// This file reads the roles that no list has, such as "Orig Pub" and "WTR", word by word.

// roleWords has the words that name each role, and under the empty role those that only
// qualify one. Each stands for its plural too.
var roleWords = map[string]string{
	anyWriter: "WRITER SONGWRITER COWRITER WRITTEN CREATOR CREATEUR CREATRICE COAUTEUR COAUTRICE COAUTHOR INDIVIDUAL PERSON PERSONNE",
	"C":       "COMPOSER COCOMPOSER COMPOSED COMPOSITEUR COCOMPOSITEUR COMPOSITRICE",
	"A":       "AUTHOR AUTEUR AUTEURE AUTRICE LYRICIST COLYRICIST PAROLIER PAROLIERE LIBRETTIST LIBRETTISTE",
	"AR":      "ARRANGER ARRANGED ARRANGEUR ARRANGEUSE",
	"AD":      "ADAPTER ADAPTOR ADAPTED ADAPTATEUR ADAPTATRICE",
	"TR":      "TRANSLATOR TRANSLATED TRADUCTEUR TRADUCTRICE",
	publisherRole: "PUBLISHER PUBLISHING COPUBLISHER COPUB EDITEUR EDITRICE COEDITEUR " +
		"COMPANY CORP CORPORATION ORGANISATION ORGANIZATION COMPAGNIE ENTREPRISE",
	"AM": "ADMINISTRATOR ADMINISTRATEUR",
	"SE": "SUBPUBLISHER SUBPUBLISHING",
	"":   "ORIGINAL CO MUSIC SONG MAIN BY",
}

// abbreviatedWords are those of roleWords that sheets cut short. If all could be, "Lib"
// would be a librettist and "Ada" an adapter.
const abbreviatedWords = "WRITER COMPOSER AUTHOR LYRICIST ARRANGER INDIVIDUAL PUBLISHER PUBLISHING COMPANY SUBPUBLISHER ADMINISTRATOR ORIGINAL"

// abbreviates reports whether a word is the beginning of a term or its plural, with some
// of its later consonants, as PUB and WTR are.
func abbreviates(word, term string) bool {
	if len(word) < 3 || word[0] != term[0] {
		return false
	}
	for word != "" && term != "" && word[0] == term[0] {
		word, term = word[1:], term[1:]
	}
	for _, letter := range word {
		at := strings.IndexRune(term+"S", letter)
		if at < 0 || strings.ContainsRune("AEIOUY", letter) {
			return false
		}
		term = term[min(at+1, len(term)):]
	}
	return true
}

// roleOfWord returns the one role that a word names. COMP names none, because it may be
// a composer or a company.
func roleOfWord(word string) (role string, ok bool) {
	var roles []string
	for role, terms := range roleWords {
		if hasWord(terms, word) || hasWord(terms, strings.TrimSuffix(word, "S")) {
			return role, true
		}
		isCutShort := func(term string) bool { return abbreviates(word, term) && hasWord(abbreviatedWords, term) }
		if slices.ContainsFunc(strings.Fields(terms), isCutShort) {
			roles = append(roles, role)
		}
	}
	if len(roles) != 1 {
		return "", false
	}
	return roles[0], true
}

// combinedRoles gives the role that two make together. They are in alphabetical order.
var combinedRoles = map[string]string{"A C": "CA", "AM E": "AM"}

// conjunction stands between two roles, as in "Words & Music".
var conjunction = regexp.MustCompile(`(?i)[&+/,;]|\s(?:and|et|und)\s`)

// roleInWords returns the role that a text names, or the empty string. Every word must be
// known, so that "Kobalt Publishing" is no role.
func roleInWords(text string) string {
	var roles []string
	for _, part := range conjunction.Split(text, -1) {
		named, ok := rolesOfPart(part)
		if !ok {
			return ""
		}
		for _, role := range named {
			roles = appendNew(roles, role)
		}
	}
	if len(roles) == 1 {
		return roles[0]
	}
	slices.Sort(roles)
	return combinedRoles[strings.Join(roles, " ")]
}

// rolesOfPart reads a text without conjunctions. "Music" alone is a composer's part, and
// before most roles only qualifies them. Before an author's it could mean C or CA.
func rolesOfPart(text string) (roles []string, ok bool) {
	words := keyWords(strings.NewReplacer("SUB ", "SUB", "SUB-", "SUB").Replace(strings.ToUpper(text)))
	switch part := strings.TrimSuffix(strings.Join(words, " "), " BY"); {
	case hasWord("MUSIC MUSIQUE MUSIK MELODY", part):
		return []string{"C"}, true
	case hasWord("WORDS LYRICS PAROLES TEXT TEXTE", part):
		return []string{"A"}, true
	}
	for _, word := range words {
		role, ok := roleOfWord(word)
		if !ok || role == "A" && slices.Contains(words, "MUSIC") {
			return nil, false
		}
		roles = append(roles, role)
	}
	return roles, true
}
