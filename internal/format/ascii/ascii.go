// Package ascii spells text in upper-case ASCII, as societies' files need it.
package ascii

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Upper returns text in upper-case ASCII. It reports false if some character has
// no such form, and leaves that one in.
func Upper(text string) (string, bool) {
	plain := true
	for i := range len(text) {
		plain = plain && ' ' <= text[i] && text[i] <= '~'
	}
	if plain {
		return strings.ToUpper(text), true
	}
	var b strings.Builder
	b.Grow(len(text))
	complete := true
	for _, r := range text {
		form, ok := asciiForm(r)
		if !ok {
			form = string(unicode.ToUpper(r))
			complete = false
		}
		b.WriteString(form)
	}
	return strings.TrimSpace(b.String()), complete
}

// asciiForm looks for a spelling of the character, then for one of each of
// the parts that Unicode decomposes it into.
func asciiForm(r rune) (string, bool) {
	if form, ok := spelling(r); ok {
		return form, true
	}
	var form string
	for _, part := range norm.NFKD.String(string(r)) {
		s, ok := spelling(part)
		if !ok {
			return "", false
		}
		form += s
	}
	return form, true
}

func spelling(r rune) (string, bool) {
	r = unicode.ToUpper(r)
	if ' ' <= r && r <= '~' {
		return string(r), true
	}
	for _, s := range spellings {
		if strings.ContainsRune(s.characters, r) {
			return s.form, true
		}
	}
	switch {
	case 0x300 <= r && r <= 0x36f, unicode.Is(unicode.Cf, r): // Accents and invisible marks are dropped.
		return "", true
	case unicode.Is(unicode.Dash, r):
		return "-", true
	}
	return "", false
}

// spellings covers the characters that do not decompose into ASCII.
var spellings = []struct{ characters, form string }{
	{"Æ", "AE"}, {"Œ", "OE"}, {"ßẞ", "SS"}, {"Þ", "TH"}, {"Ø", "O"}, {"ÐĐ", "D"}, {"Ħ", "H"},
	{"ŁĿ", "L"}, {"Ŋ", "NG"}, {"Ŧ", "T"}, {"Ə", "E"},
	{"‘’‚‛′´ʼʻ‹›", "'"}, {"“”„‟″«»", `"`}, {"¡", "!"}, {"¿", "?"}, {"×", "X"}, {"⁄÷", "/"}, {"·•", "."},
	{"©", "(C)"}, {"®", "(R)"}, {"℗", "(P)"}, {"♯", "#"}, {"♭", "B"}, {"°", "O"},
}
