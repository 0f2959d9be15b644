package source

import (
	"slices"
	"strings"
	"unicode"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

// The words are in upper case, and without accents.
const (
	// blankMarks stand for an empty cell, and are nobody's name.
	blankMarks = "N/A N.A. N.A #NA S/O S.O. N/D NULL (NULL) <NULL> \\N NAN (BLANK) (NONE) (VIDE)"
	// placeholderWords stand for a missing number or code, but can be part of a name or a title.
	placeholderWords = "NA NONE NIL TBD TBA TBC PENDING AUCUN AUCUNE UNK NOTAPPLICABLE NOTAVAILABLE NOTKNOWN"
	unknownWords     = "UNKNOWN UNIDENTIFIED INCONNU INCONNUE INCONNUS DESCONOCIDO DESCONHECIDO SCONOSCIUTO UNBEKANNT ONBEKEND"
	// noPublisherWords say that a writer has no publisher.
	noPublisherWords = "UNPUBLISHED NOTPUBLISHED SELF SELFPUBLISHED SELFPUB NOPUBLISHER NOPUB COPYRIGHTCONTROL MANUSCRIPT " +
		"INEDIT NONEDITE SANSEDITEUR AUTOEDITE AUTOEDITION"
	dittoWords = "DITTO IDEM SAME SAMEASABOVE ASABOVE SEEABOVE"
	// capacityWords go with unknownWords in names such as "UNKNOWN, WRITER".
	capacityWords = "WRITER WRITERS COMPOSER AUTHOR LYRICIST ARRANGER PUBLISHER PUBLISHERS PARTY NAME ARTIST " +
		"AUTEUR COMPOSITEUR EDITEUR AUTOR COMPOSITOR EDITOR AUTORE EDITORE KOMPONIST VERLAG"
)

// isPlaceholder reports whether text is what people and programs put where they have
// no number, code or society. It is not for titles or names: a song may be called
// "Unknown". See [isUnknown] for names.
func isPlaceholder(text string) bool {
	if len(text) > 20 || isDigits(text) {
		return false
	}
	key := ebr.Key(text)
	return isBlankMark(text) || isCrosses(text) || hasWord(placeholderWords, key) || hasWord(unknownWords, key)
}

// isBlankMark reports whether text stands for an empty cell even where free text is
// expected. Null and Nan, with one capital, are names.
func isBlankMark(text string) bool {
	if text == "" || len(text) > 12 || text == "Null" || text == "Nan" || text == "NAN" {
		return false
	}
	return strings.Trim(text, "-–—?_.") == "" || hasWord(blankMarks, strings.ToUpper(text))
}

// isDitto reports whether text only points at the row above, which a sort may have changed.
func isDitto(text string) bool {
	return text != "" && strings.Trim(text, `"'“”〃`) == "" || hasWord(dittoWords, ebr.Key(text))
}

func isCrosses(text string) bool { return text != "" && strings.Trim(text, "xX") == "" }

// placeholderTests says how to tell a placeholder in the fields that accept any text.
// A field that is parsed needs no entry, because [parseCell] knows placeholders. The
// work's title has none, because any text can be a title.
var placeholderTests = map[ebr.Field]func(string) bool{
	ebr.Code: isPlaceholder, ebr.WriterCode: isPlaceholder, ebr.PublisherCode: isPlaceholder, ebr.SubPublisherCode: isPlaceholder,
	ebr.CDIdentifier: isPlaceholder, ebr.Cut: isPlaceholder,
	ebr.AlternateTitle: isBlankMark, originalTitle: isBlankMark, ebr.ProductionTitle: isBlankMark, ebr.PublicDomainTitle: isBlankMark,
	ebr.Library: isBlankMark, ebr.WriterFirstName: isBlankMark, writerMiddleName: isBlankMark, ebr.PerformerFirstName: isBlankMark,
	performerName: isNoPerformer, ebr.PerformerLastName: isNoPerformer,
}

func isNoPerformer(text string) bool { return isBlankMark(text) || saysUnknown(text) }

// holdsPlaceholder reports whether a cell of free text is to be read as empty. In
// the formats that Cantus exports, every such cell is meant as it stands.
func (t *table) holdsPlaceholder(field ebr.Field, text string) bool {
	test := placeholderTests[field]
	return test != nil && test(text) && !t.isExport()
}

// isUnknown reports whether a party is one that the file cannot name. A party with an
// IPI number is known, whatever it is called, and so is a Mr Na.
func isUnknown(p schema.Party) bool {
	name := p.FullName()
	switch {
	case p.IPI != "":
		return false
	case saysUnknown(name):
		return true
	}
	return p.Code == "" && (name == "" || isPlaceholderName(p.Name+p.LastName) && (p.FirstName == "" || p.FirstName == p.LastName))
}

func isPlaceholderName(name string) bool {
	return isPlaceholder(name) && !hasWord("Na Nil Null", name)
}

// saysUnknown reports whether a name says nothing but that a party is unknown, in
// any order: "Unknown", "PUBLISHER UNKNOWN" or "Auteur inconnu".
func saysUnknown(name string) bool {
	words := keyWords(name)
	isUnknownWord := func(word string) bool { return hasWord(unknownWords, word) }
	saysMore := func(word string) bool { return !isUnknownWord(word) && !hasWord(capacityWords, word) }
	return slices.ContainsFunc(words, isUnknownWord) && !slices.ContainsFunc(words, saysMore)
}

// keyWords returns the words of a text in upper case, without accents or punctuation.
// "S.A." is one word.
func keyWords(text string) []string {
	upper, _ := ebr.ASCII(text)
	isSeparator := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.FieldsFunc(strings.ReplaceAll(upper, ".", ""), isSeparator)
}
