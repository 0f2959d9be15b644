package match

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"cantus/internal/format/ascii"
	"cantus/internal/format/titles"
)

// SameTitle reports whether two titles are one once they are standardised,
// whether the article is at the front or at the end.
func SameTitle(a, b string) bool { return a == b || titleOf(a).key == titleOf(b).key }

// IsCut reports whether a title may be what is left of the whole one in a column
// that was too narrow for it.
func IsCut(cut, whole string) bool { return titleOf(cut).isCutFrom(titleOf(whole)) }

// minCut is the fewest letters that a cut title is taken to have. It is assumed
// that no column is narrower than 25 characters, spaces included.
const minCut = 20

// workTitle is a title in the forms in which it is compared.
type workTitle struct {
	// key is equal for titles that are the same. bare is the key without the article.
	key, bare string
	// words are as they are spelt, and letters is all of them joined.
	words   []string
	letters string
}

var (
	articles = []string{"THE", "A", "AN", "LE", "LA", "LES", "L", "EL", "LOS", "LAS"}
	// movedArticle needs a comma or brackets for any but THE, since "Theme A" and
	// "Ooh La La" have none. "Theme (A)" has none either.
	movedArticle = regexp.MustCompile(`^(.+?)(?:, *(THE|AN?|LES?|LAS?|L'|EL|LOS)| *\((THE|AN|LES?|LAS?|L'|EL|LOS)\)| (THE))$`)
	// signs are the punctuation that means something.
	signs = strings.NewReplacer("&", " AND ", "A#", "A SHARP ", "C#", "C SHARP ", "D#", "D SHARP ", "F#", "F SHARP ", "G#", "G SHARP ")
	// versionWords mark a title as that of one version or part among several.
	versionWords = []string{
		"REMIX", "RMX", "MIX", "EDIT", "VERSION", "INSTRUMENTAL", "INST", "INSTR", "ACOUSTIC", "REPRISE", "UNDERSCORE", "ALT",
		"STING", "STINGER", "PART", "PT", "I", "II", "III", "IV",
	}
)

func titleOf(text string) workTitle {
	upper, _ := ascii.Upper(strings.TrimSpace(text))
	// Few titles end so, and the expression is slow.
	if strings.HasSuffix(upper, " THE") || strings.ContainsAny(upper, ",(") {
		upper = movedArticle.ReplaceAllString(upper, "$2$3$4 $1")
	}
	t := workTitle{words: wordsOf(signs.Replace(upper))}
	t.letters = strings.Join(t.words, "")
	t.key = standardKey(t.words)
	if t.key == "" {
		t.key = upper
	}
	t.bare = t.key
	if len(t.words) > 1 && slices.Contains(articles, t.words[0]) {
		t.bare = standardKey(t.words[1:])
	}
	return t
}

// standardKey standardises word by word, so as to keep those that the rules would
// drop: the words of other scripts, and the S of "Theme S".
func standardKey(words []string) string {
	var key strings.Builder
	for _, word := range words {
		standard := titles.Standardise(word)
		if standard == "" || utf8.RuneCountInString(word) < len(word) {
			standard = word
		}
		key.WriteString(standard)
	}
	return key.String()
}

func (t workTitle) isCutFrom(whole workTitle) bool {
	if len(t.letters) < minCut || len(t.letters) >= len(whole.letters) || !strings.HasPrefix(whole.letters, t.letters) {
		return false
	}
	// A long title with "(Remix)" after it is another title, and not the rest of this one.
	endsAtWord := len(t.words) < len(whole.words) && slices.Equal(t.words, whole.words[:len(t.words)])
	return !endsAtWord || !marksVersion(whole.words[len(t.words)])
}

// isOtherVersion reports whether one title has a number, or a word such as
// "Remix", that the other lacks.
func (t workTitle) isOtherVersion(other workTitle) bool {
	only, others, _ := cancel(t.words, other.words, func(x, y string) bool { return x == y })
	return slices.ContainsFunc(only, marksVersion) || slices.ContainsFunc(others, marksVersion)
}

func marksVersion(word string) bool {
	return slices.Contains(versionWords, word) || strings.ContainsFunc(word, unicode.IsDigit)
}
