// Package titles puts the titles of works into the standard form in which
// registries compare them.
package titles

import (
	"strconv"
	"strings"
)

// Standardise applies the ISWC Database's rules for titles, except MD/09, whose
// table of misspellings is not published. Letters outside ASCII are dropped, so
// nothing is left of a title in another script.
func Standardise(title string) string {
	var words []string
	for _, word := range strings.Fields(spellNumbers(strings.Map(keepPlain, strings.ToUpper(title)))) {
		if strings.HasSuffix(word, "ING") { // MD/10
			word = word[:len(word)-1]
		}
		word = strings.TrimSuffix(word, "S")                                            // MD/11
		word = strings.ReplaceAll(strings.ReplaceAll(word, "IZE", "ISE"), "YZE", "YSE") // MD/13
		if word == "PART" {
			word = "PT"
		}
		if word != "" {
			words = append(words, word)
		}
	}
	return strings.Join(words, " ")
}

// keepPlain is MD/06.
func keepPlain(r rune) rune {
	if r == ' ' || 'A' <= r && r <= 'Z' || isDigit(r) {
		return r
	}
	return -1
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// spellNumbers is MD/08. Assumed: 21 is TWENTY ONE, and not TWO ONE.
func spellNumbers(text string) string {
	var out strings.Builder
	for {
		start := strings.IndexFunc(text, isDigit)
		if start < 0 {
			return out.String() + text
		}
		rest := strings.TrimLeftFunc(text[start:], isDigit)
		digits := text[start : len(text)-len(rest)]
		if n, err := strconv.ParseUint(digits, 10, 32); err == nil {
			digits = spell(n)
		}
		out.WriteString(text[:start] + " " + digits + " ")
		text = rest
	}
}

var (
	units = [...]string{
		"ZERO", "ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT", "NINE", "TEN",
		"ELEVEN", "TWELVE", "THIRTEEN", "FOURTEEN", "FIFTEEN", "SIXTEEN", "SEVENTEEN", "EIGHTEEN", "NINETEEN",
	}
	tens   = [...]string{2: "TWENTY", "THIRTY", "FORTY", "FIFTY", "SIXTY", "SEVENTY", "EIGHTY", "NINETY"}
	scales = [...]struct {
		size uint64
		name string
	}{{1e9, "BILLION"}, {1e6, "MILLION"}, {1e3, "THOUSAND"}, {100, "HUNDRED"}}
)

func spell(n uint64) string {
	andRest := func(words string, rest uint64) string {
		if rest == 0 {
			return words
		}
		return words + " " + spell(rest)
	}
	for _, scale := range scales {
		if n >= scale.size {
			return andRest(spell(n/scale.size)+" "+scale.name, n%scale.size)
		}
	}
	if n >= 20 {
		return andRest(tens[n/10], n%10)
	}
	return units[n]
}
