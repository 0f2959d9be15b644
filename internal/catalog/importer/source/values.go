package source

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

const (
	defaultRole = "CA"
	noteNoRole  = "A writer without a role is given CA, composer and author."
	// publisherRole marks a publisher in a sheet that has one row for each party.
	publisherRole = "E"
)

// vocabulary maps each code to the words for it, as [ebr.Key] reduces them.
type vocabulary map[string]string

var (
	writerRoles = vocabulary{
		"CA": "COMPOSERAUTHOR AUTHORCOMPOSER COMPOSERLYRICIST COMPOSERANDAUTHOR COMPOSERANDLYRICIST SONGWRITER MUSICANDLYRICS WORDSANDMUSIC " +
			"AUTEURCOMPOSITEUR COMPOSITEURAUTEUR AUTRICECOMPOSITRICE",
		"C":  "COMPOSER MUSIC COMPOSITEUR COMPOSITRICE COMPOSITOR COMPOSITORE KOMPONIST",
		"A":  "AUTHOR LYRICIST LYRICS WORDS AUTEUR AUTRICE AUTEURE PAROLIER PAROLIERE AUTOR AUTORE TEXTDICHTER",
		"AR": "ARRANGER ARRANGEUR ARRANGEUSE", "AD": "ADAPTER ADAPTOR ADAPTATEUR ADAPTEUR", "TR": "TRANSLATOR TRADUCTEUR TRADUCTRICE",
		"SA": "SUBAUTHOR", "SR": "SUBARRANGER", publisherRole: "PUBLISHER ORIGINALPUBLISHER PUB EDITEUR EDITEURORIGINAL EDITORIAL EDITORA EDITORE VERLAG",
	}
	subPublisherRoles = vocabulary{"SE": "SUBPUBLISHER SOUSEDITEUR", "AM": "ADMINISTRATOR ADMIN ADMINISTRATEUR"}
	purposes          = vocabulary{
		"LIB": "LIBRARY LIBRARYWORK PRODUCTIONMUSIC MUSICOTHEQUE MUSIQUEDEPRODUCTION", "FIL": "FILM", "TEL": "TELEVISION TV", "THR": "THEATRE THEATER",
	}
	// Django-Music-Publisher says General of a writer under a general agreement.
	answers = vocabulary{"Y": "YES O OUI TRUE VRAI 1 X GENERAL", "N": "NO NON FALSE FAUX 0"}
)

// parse reads a code, a word for it, or the code and a description, as in
// "CA - Composer/Author".
func (v vocabulary) parse(text string) (string, error) {
	key := ebr.Key(text)
	if _, ok := v[key]; ok {
		return key, nil
	}
	codes := make([]string, 0, len(v))
	for code, words := range v {
		if hasWord(words, key) {
			return code, nil
		}
		codes = append(codes, code)
	}
	if end := strings.IndexAny(text, "-–—:("); end > 0 && len(key) > 4 {
		if code := ebr.Key(text[:end]); v[code] != "" {
			return code, nil
		}
	}
	slices.Sort(codes)
	return "", fmt.Errorf("%q is not one of %s", text, strings.Join(codes, ", "))
}

func hasWord(words, word string) bool {
	for w := range strings.FieldsSeq(words) {
		if w == word {
			return true
		}
	}
	return false
}

func parseISWC(text string) (schema.ISWC, error) {
	if strings.Trim(text, "Tt0.- ") == "" {
		return "", nil
	}
	return schema.ParseISWC(text)
}

// splitScientific splits a number such as 4.58930030E+08 into its digits, and the
// count of further digits that it has lost.
func splitScientific(text string) (digits string, lost int, ok bool) {
	mantissa, exponent, found := strings.Cut(strings.ToUpper(text), "E+")
	power, err := strconv.Atoi(exponent)
	whole, fraction, _ := strings.Cut(strings.Replace(mantissa, ",", ".", 1), ".")
	if !found || err != nil || power < 0 || power > 99 || len(whole) != 1 || !isDigits(whole+fraction) {
		return "", 0, false
	}
	if len(fraction) > power {
		return whole + fraction[:power], 0, strings.Trim(fraction[power:], "0") == ""
	}
	return whole + fraction, power - len(fraction), true
}

func errLostDigits(text string) error {
	return Findingf("%q has lost digits, because a spreadsheet rounded it; format the column as text and enter it again", text)
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// wholeNumber takes off the ".0" that some programs put after an integer.
func wholeNumber(text string) string {
	for _, ending := range []string{".0", ",0", ".00", ",00"} {
		if whole, ok := strings.CutSuffix(text, ending); ok && isDigits(whole) {
			return whole
		}
	}
	return text
}

var thousandsMarks = strings.NewReplacer(",", "", "'", "")

func parseIPI(text string) (schema.IPI, error) {
	digits, lost, ok := splitScientific(text)
	if !ok {
		return schema.ParseIPI(thousandsMarks.Replace(wholeNumber(text)))
	}
	// The last two digits are check digits, which prove whether they were zeros.
	ipi, err := schema.ParseIPI(digits + strings.Repeat("0", lost))
	if lost > 2 || lost > 0 && err != nil {
		return "", errLostDigits(text)
	}
	return ipi, err
}

func parseCode(text string) (string, error) {
	if _, _, ok := splitScientific(text); ok {
		return "", errLostDigits(text)
	}
	return text, nil
}

func parseSociety(text string) (schema.Society, error) {
	if digits, lost, ok := splitScientific(text); ok && lost == 0 {
		text = digits
	}
	text = wholeNumber(text)
	if strings.Trim(text, "0") == "" {
		return "", nil
	}
	society, err := schema.ParseSociety(strings.Replace(strings.ToUpper(text), "PRS FOR MUSIC", "PRS", 1))
	if err != nil {
		return "", err
	}
	return cmp.Or(society, NoSociety), nil
}

func parseTerritory(text string) (string, error) {
	switch ebr.Key(text) {
	case "ETATSUNIS":
		return schema.US, nil
	case "WORLDWIDE":
		return schema.World, nil
	}
	if code, _, described := strings.Cut(text, " "); described && isDigits(code) {
		text = code
	}
	return schema.ParseTerritory(wholeNumber(text))
}

// parseClock reads a duration from a column whose heading gives no unit.
func parseClock(text string) (schema.Duration, error) {
	text = strings.ToLower(text)
	if clock, ok := strings.CutSuffix(text, " am"); ok {
		// A spreadsheet took the duration for a time of day.
		text = clock
		if strings.HasPrefix(text, "12:") && len(text) > 5 {
			text = "00" + text[2:]
		}
	}
	withUnits := strings.NewReplacer(" ", "", "min", "m", "sec", "s").Replace(text)
	if d, err := time.ParseDuration(withUnits); err == nil && d >= 0 && d < 100*time.Hour {
		return schema.Duration(d.Round(time.Second) / time.Second), nil
	}
	number := strings.Replace(text, ",", ".", 1)
	days, err := strconv.ParseFloat(number, 64)
	switch {
	case err != nil || len(text) == 6 && isDigits(text):
		return schema.ParseDuration(text)
	case strings.HasPrefix(number, "0.0") && len(number) > 7 && days < 1:
		// This is a spreadsheet's time that has lost its format: a fraction of a day.
		return schema.Duration(math.Round(days * 86400)), nil
	}
	return 0, fmt.Errorf("%q could be seconds, minutes, or HHMMSS without its zeros; write it as 00:03:30, or map the column to %s or %s", text, durationSeconds, durationHHMMSS)
}

func parseHHMMSS(text string) (schema.Duration, error) {
	if digits := wholeNumber(text); isDigits(digits) && len(digits) <= 6 {
		return schema.ParseDuration("000000"[len(digits):] + digits)
	}
	return parseClock(text)
}

func parseSeconds(text string) (schema.Duration, error) {
	if n, err := strconv.Atoi(wholeNumber(text)); err == nil && 0 <= n && n < 100*3600 {
		return schema.Duration(n), nil
	}
	return parseClock(text)
}
