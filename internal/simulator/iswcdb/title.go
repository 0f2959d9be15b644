package iswcdb

import (
	"strconv"
	"strings"
)

// standardTitle applies MD/06 to MD/13, apart from MD/09, whose table of
// spellings is not published. A title of which nothing would be left, as in a
// script other than Latin, stands for itself and so does not match all its kind.
func standardTitle(title string) string {
	title = strings.ToUpper(title)
	var words []string
	for _, token := range tokens(title) {
		if token[0] <= '9' {
			words = append(words, numberWords(token)...) // MD/08
		} else if word := standardWord(token); word != "" {
			words = append(words, word)
		}
	}
	if len(words) == 0 {
		return strings.TrimSpace(title)
	}
	return strings.Join(words, " ")
}

// tokens keeps letters, digits and spaces (MD/06), and parts numbers from words.
func tokens(title string) []string {
	var kept []byte
	wasDigit := false
	for _, c := range []byte(title) {
		digit := '0' <= c && c <= '9'
		if !digit && c != ' ' && (c < 'A' || c > 'Z') {
			continue
		}
		if digit != wasDigit {
			kept = append(kept, ' ')
		}
		kept, wasDigit = append(kept, c), digit
	}
	return strings.Fields(string(kept))
}

func standardWord(word string) string {
	if strings.HasSuffix(word, "ING") {
		word = strings.TrimSuffix(word, "G") // MD/10
	}
	word = strings.TrimSuffix(word, "S") // MD/11
	if word == "PART" {                  // MD/13
		return "PT"
	}
	return strings.ReplaceAll(strings.ReplaceAll(word, "IZE", "ISE"), "YZE", "YSE")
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

func numberWords(digits string) []string {
	n, err := strconv.ParseUint(digits, 10, 64)
	if err != nil {
		return []string{digits}
	}
	return spell(n)
}

func spell(n uint64) []string {
	if n < 20 {
		return []string{units[n]}
	}
	words, rest := []string(nil), n%10
	if n < 100 {
		words = []string{tens[n/10]}
	}
	for _, scale := range scales {
		if n >= scale.size {
			words, rest = append(spell(n/scale.size), scale.name), n%scale.size
			break
		}
	}
	if rest > 0 {
		words = append(words, spell(rest)...)
	}
	return words
}
