package hcledit

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"golang.org/x/text/unicode/norm"

	"cantus/internal/format/ebr"
)

const maxLabel = 48

// Taken holds the labels in use for one type of block. Beside each it keeps
// the last number that was put after it, so that a library's thousand cues of
// one title cost no more than a thousand titles.
type Taken map[string]int

// Add records that a label is in use.
func (t Taken) Add(label string) { t[label] = max(t[label], 1) }

// Label makes a readable label of a title or name, such as aurore_boreale or,
// if that is taken, aurore_boreale_2. It adds the label to taken.
func Label(text string, taken Taken) string {
	stem := labelStem(text)
	label := stem
	for taken[label] > 0 {
		taken[stem]++
		label = stem + "_" + strconv.Itoa(taken[stem])
	}
	taken.Add(label)
	return label
}

func labelStem(text string) string {
	text, _ = ebr.ASCII(text)
	text = norm.NFC.String(strings.ToLower(strings.ReplaceAll(text, "'", "")))
	var stem []rune
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return !fitsLabel(r) }) {
		letters := []rune(word)
		if len(stem) > 0 {
			if len(stem)+len(letters) >= maxLabel {
				break
			}
			stem = append(stem, '_')
		}
		stem = append(stem, letters[:min(len(letters), maxLabel)]...)
	}
	switch {
	case len(stem) == 0:
		return "untitled"
	case !unicode.IsLetter(stem[0]):
		return "_" + string(stem)
	}
	return string(stem)
}

func fitsLabel(r rune) bool {
	if r <= unicode.MaxASCII {
		return unicode.IsLetter(r) || unicode.IsDigit(r)
	}
	return unicode.IsLetter(r) && hclsyntax.ValidIdentifier(string(r))
}
