package schema

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// SameSong reports whether two works have the same title and a writer in
// common. Their codes do not count.
func SameSong(a, b *Work) bool { return sameText(a.Title, b.Title) && shareWriter(a, b) }

// AnotherSong reports whether two works have different titles and no writer in
// common. Works that differ in only one of these ways may be either.
func AnotherSong(a, b *Work) bool { return !sameText(a.Title, b.Title) && !shareWriter(a, b) }

// TitleKey is equal for two works that [SameSong] takes to have the same title.
func (w *Work) TitleKey() string { return textKey(w.Title) }

// shareWriter also holds for two works whose writers are all unknown, since
// nothing then tells them apart.
func shareWriter(a, b *Work) bool {
	isKnown := func(w Writer) bool { return !w.Party.Unknown }
	if !slices.ContainsFunc(a.Writers, isKnown) && !slices.ContainsFunc(b.Writers, isKnown) {
		return true
	}
	return slices.ContainsFunc(a.Writers, func(x Writer) bool {
		return slices.ContainsFunc(b.Writers, func(y Writer) bool { return samePerson(x.Party, y.Party) })
	})
}

// samePerson goes by the surest detail that both parties have. Nothing shows
// that two unknown writers are one person.
func samePerson(a, b *Party) bool {
	switch {
	case a.Unknown || b.Unknown:
		return false
	case a.IPI != "" && b.IPI != "":
		return a.IPI == b.IPI
	case a.Code != "" && b.Code != "":
		return strings.EqualFold(a.Code, b.Code)
	}
	return sameText(a.String(), b.String())
}

func sameText(a, b string) bool { return a == b || textKey(a) == textKey(b) }

// textKey leaves out case, accents, spaces and punctuation, which registries
// rewrite. Text that has nothing else is its own key.
func textKey(text string) string {
	key := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToUpper(r)
		}
		return -1
	}, norm.NFKD.String(text))
	if key == "" {
		return text
	}
	return key
}
