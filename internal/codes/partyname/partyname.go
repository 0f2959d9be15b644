// Package partyname knows the words that many parties' names have in common, such as
// "Music" and "Ltd". They show that a name is a company's, and not which company's.
package partyname

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// wordKind is what a word in a name shows. A word that is not listed has the zero kind.
type wordKind int

const (
	distinctive   wordKind = iota
	small                  // The word joins others, or is a title.
	company                // The word is a trade or a legal form, and no person's name.
	alsoSurname            // The word is a trade, and some people's surname.
	alsoShortName          // The word is a legal form, and a name or initials too.
)

// kinds holds the words in upper case, without accents or full stops.
var kinds = index(map[wordKind]string{
	small: "THE OF AND FOR ET UND DE DU DES DA DAS DI DEL DELLA DO DOS EL LA LAS LE LES LOS VAN VON DER DEN ST JR SR II III MR MRS MS",
	company: "MUSIQUE MUSIQUES MUSIK MUZIEK MUZYKA MUSIIKKI MUSIKK MUSICAL MUSICALE MUSICALES MUSICALI MUSICAIS SONGS TUNES " +
		"PUBLISHING PUBLISHER PUBLISHERS PUBLICATIONS PUBL PUBG PUB EDITION EDITIONS EDITEUR EDITEURS EDICIONES EDITORIAL EDITORA EDICOES " +
		"EDIZIONI EDITRICE WYDAWNICTWO KUSTANNUS RECORDS RECORDINGS PRODUCTIONS PRODUCCIONES PRODUCOES ENTERTAINMENT ENTERPRISES " +
		"RIGHTS COPYRIGHTS CATALOG CATALOGUE LIBRARY STUDIOS HOLDINGS GROUP INTERNATIONAL MANAGEMENT ADMINISTRATION " +
		"LTD LIMITED LLC LLP INC INCORPORATED CORP CORPORATION COMPANY PLC PTY PVT LTEE LIMITEE ENR CIE SARL EURL SPRL " +
		"GMBH MBH OHG GBR SRL LTDA EIRELI BVBA KFT SRO OYJ ООО ЗАО ИЗДАТЕЛЬСТВО",
	alsoSurname:   "MUSIC MUSICA MEDIA",
	alsoShortName: "CO SA SAS SL SPA AB AS AG KG BV NV OY APS KK LP LDA",
})

// companyParts are found inside a word, in languages that join their words.
var companyParts = strings.Fields("VERLAG FORLAG FORLAGET UITGEVERIJ 株式会社 有限会社 合同会社 公司 出版 唱片 주식회사 퍼블리싱")

func index(lists map[wordKind]string) map[string]wordKind {
	all := make(map[string]wordKind)
	for kind, list := range lists {
		for word := range strings.FieldsSeq(list) {
			all[fold(word)] = kind
		}
	}
	return all
}

// word is one word of a name, as it is written and as it is compared.
type word struct {
	written, folded string
	kind            wordKind
}

func wordsOf(name string) (words []word) {
	isSeparator := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",-/&()", r) }
	for written := range strings.FieldsFuncSeq(name, isSeparator) {
		// A full stop divides "J.Roy", and does not divide "S.A.".
		parts := []string{written}
		if kinds[fold(written)] == distinctive {
			parts = strings.Split(written, ".")
		}
		for _, part := range parts {
			if folded := fold(part); folded != "" {
				words = append(words, word{part, folded, kindOf(part, folded)})
			}
		}
	}
	return words
}

func kindOf(written, folded string) wordKind {
	switch {
	case strings.ContainsAny(written, "ćĆčČšŠ"):
		// Musić is only a surname.
		return distinctive
	case strings.HasPrefix(folded, "MUSIKVERL"), strings.HasPrefix(folded, "MUSIKFORL"), slices.Contains(companyParts, folded):
		return company
	}
	return kinds[folded]
}

// fold leaves out case, accents and punctuation.
func fold(text string) string {
	return norm.NFC.String(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToUpper(r)
		}
		return -1
	}, norm.NFKD.String(unaccentable.Replace(text))))
}

// unaccentable spells the letters that Unicode does not take apart.
var unaccentable = strings.NewReplacer("ø", "o", "Ø", "O", "æ", "ae", "Æ", "AE", "œ", "oe", "Œ", "OE", "ß", "ss", "ł", "l", "Ł", "L", "đ", "d", "Đ", "D")

// LooksLikeCompany reports whether a name is more likely a company's than a person's.
// "Ada Music" is, and "Music, Ada" is not.
func LooksLikeCompany(name string) bool {
	words := wordsOf(name)
	surname, _, inverted := strings.Cut(name, ",")
	for i, w := range words {
		isPart := func(part string) bool { return strings.Contains(w.folded, part) }
		switch {
		case w.kind == company, slices.ContainsFunc(companyParts, isPart):
			return true
		case w.kind == alsoSurname && (!inverted || surname != w.written):
			return true
		case w.kind == alsoShortName && i > 0 && i == len(words)-1 && isLegalForm(w, name):
			return true
		}
	}
	return false
}

// isLegalForm tells "Norte S.A.", "Norr AB" and "Roy & Co" from "Ana de Sá" and "ROY, A.B.".
func isLegalForm(last word, name string) bool {
	standsOut := last.written == strings.ToUpper(last.written) && name != strings.ToUpper(name)
	return strings.Contains(name, "& "+last.written) || !strings.Contains(name, ",") && (standsOut || strings.Contains(last.written, "."))
}

// Similar reports whether two names may be spellings of one. They must have a word in
// common that is not an initial or a word such as "Music", or differ only in such
// words and in their spaces.
func Similar(a, b string) bool {
	wordsA, wordsB := distinctiveWords(a), distinctiveWords(b)
	isShared := func(w string) bool { return !isInitial(w) && slices.Contains(wordsB, w) }
	sameLetters := len(wordsA) > 0 && strings.Join(wordsA, "") == strings.Join(wordsB, "")
	return sameLetters || slices.ContainsFunc(wordsA, isShared) || fold(a) == fold(b)
}

func distinctiveWords(name string) (found []string) {
	words := wordsOf(name)
	isCompany := LooksLikeCompany(name)
	for i, w := range words {
		// Le, Do and Sa are surnames where they end a person's name.
		endsPerson := !isCompany && i == len(words)-1 && !slices.Contains([]string{"JR", "SR", "II", "III", "MR", "MRS", "MS"}, w.folded)
		if w.kind == distinctive || endsPerson {
			found = append(found, w.folded)
		}
	}
	return found
}

// isInitial is false for one Chinese or Korean character, which is a whole name.
func isInitial(word string) bool {
	first, size := utf8.DecodeRuneInString(word)
	return size == len(word) && !unicode.In(first, unicode.Han, unicode.Hangul)
}
