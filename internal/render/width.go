package render

import (
	"unicode"

	"golang.org/x/text/width"
)

// displayWidth is the number of terminal columns that clean text takes. The codes
// with which a [Style] has coloured it take none.
func displayWidth(s string) (n int) {
	inCode := false
	for _, r := range s {
		if inCode || r == '\x1b' {
			inCode = r != 'm'
			continue
		}
		n += runeWidth(r)
	}
	return n
}

func runeWidth(r rune) int {
	if r <= unicode.MaxLatin1 {
		return 1
	}
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// fit cuts clean text to a number of terminal columns.
func fit(s string, columns int) string {
	for i, r := range s {
		if columns -= runeWidth(r); columns < 0 {
			return s[:i]
		}
	}
	return s
}
