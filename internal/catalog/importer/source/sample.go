package source

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
	"cantus/schema"
)

// A sample is large enough to judge a column by, and small enough to cost nothing.
const (
	maxSampleRows  = 2000
	maxSampleCells = 500_000
)

// columnValues are the cells of one column in the first rows of a sheet. A cell that
// is empty, or holds a placeholder, is the empty string.
type columnValues []string

// sampleRows returns how many rows are sampled of a sheet with some number of columns.
func sampleRows(columns int) int { return min(maxSampleRows, maxSampleCells/columns) }

// readSample returns the values of each column under a header. If positions are given,
// it takes only the rows that have a value at one of them.
func readSample(s sheet.Sheet, l *layout, positions ...int) ([]columnValues, error) {
	isWanted := func(c sheet.Cell) bool { return slices.Contains(positions, c.Column) && !isPlaceholder(c.Text) }
	sample := make([]columnValues, len(l.headings))
	for row, err := range s.Rows {
		switch {
		case err != nil:
			return nil, err
		case len(sample[0]) == sampleRows(len(sample)):
			return sample, nil
		case row.Number <= l.header.Number || l.isHeaderAgain(row) || l.isLabelledTotal(row):
			continue
		case len(positions) > 0 && !slices.ContainsFunc(row.Cells, isWanted):
			continue
		}
		for i := range sample {
			sample[i] = append(sample[i], "")
		}
		for _, cell := range row.Cells {
			if cell.Column < len(sample) && !isPlaceholder(cell.Text) {
				values := sample[cell.Column]
				values[len(values)-1] = strings.Clone(cell.Text)
			}
		}
	}
	return sample, nil
}

// count returns how many cells hold a value, and how many of those pass a test.
func (v columnValues) count(test func(string) bool) (filled, passed int) {
	for _, text := range v {
		if text == "" {
			continue
		}
		filled++
		if test(text) {
			passed++
		}
	}
	return filled, passed
}

// mostly reports whether the column has values, of which nine in ten pass a test.
func (v columnValues) mostly(test func(string) bool) bool {
	filled, passed := v.count(test)
	return filled > 0 && passed*10 >= filled*9
}

// often reports whether more than half of the column's values pass a test.
func (v columnValues) often(test func(string) bool) bool {
	filled, passed := v.count(test)
	return passed*2 > filled
}

// distinct returns the column's values, each once, in the order of the rows.
func (v columnValues) distinct() (values columnValues) {
	seen := map[string]bool{"": true}
	for _, text := range v {
		if !seen[text] {
			seen[text] = true
			values = append(values, text)
		}
	}
	return values
}

// determines reports whether nine rows in ten that have a value in the other column have
// one here too, with which no earlier row had a different value there. A work's code
// determines its title.
func (v columnValues) determines(other columnValues) bool {
	first := make(map[string]string)
	rows, agreeing := 0, 0
	for i, text := range other {
		if text == "" {
			continue
		}
		rows++
		if _, seen := first[v[i]]; !seen {
			first[v[i]] = text
		}
		if v[i] != "" && (first[v[i]] == text || ebr.Key(first[v[i]]) == ebr.Key(text)) {
			agreeing++
		}
	}
	return agreeing*10 >= rows*9
}

// countsRows reports whether the column only numbers its values from one.
func (v columnValues) countsRows() bool {
	values := v.distinct()
	return len(values) > 0 && values[0] == "1" && (len(values) == 1 || values[1] == "2")
}

func hasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }

func isNumber(text string) bool { return isDigits(wholeNumber(text)) }

func isShare(text string) bool {
	_, err := parseAmount(text)
	return err == nil
}

// isIPI wants seven digits, because one small number in a hundred has a right check digit.
func isIPI(text string) bool {
	ipi, err := parseIPI(text)
	return err == nil && ipi != "" && len(text) >= 7
}

func isISWC(text string) bool {
	iswc, err := parseISWC(text)
	return err == nil && iswc != "" && hasLetter(text)
}

func isISRC(text string) bool {
	_, err := schema.ParseISRC(text)
	return err == nil
}

// isSocietyName is false for a society's number, which could be any other number.
func isSocietyName(text string) bool {
	if len(text) > 30 || !hasLetter(text) {
		return false
	}
	_, err := parseSociety(text)
	return err == nil
}

// isCode reports whether text is like 901 or NS-0001, and is not a date, a time or a share.
func isCode(text string) bool {
	isDate := len(text) == 10 && strings.Count(text, "-") == 2 && !hasLetter(text)
	return len(text) <= 20 && strings.ContainsAny(text, "0123456789") && !strings.ContainsAny(text, " /:%.,") && !isDate && !isISWC(text) && !isISRC(text)
}

// isWords reports whether text could be a title or a name.
func isWords(text string) bool {
	return hasLetter(text) && len(text) > 1 && !isCode(text) && !isISWC(text) && !isISRC(text)
}

func isWholeName(text string) bool { return isWords(text) && strings.ContainsAny(text, " ,") }

// mentions reports whether a heading has one of some words, which are in upper case.
func mentions(heading, words string) bool {
	spaced := strings.NewReplacer("#", " NUMBER ", "%", " PERCENT ").Replace(wordBoundary.ReplaceAllString(heading, "$1 $2"))
	return slices.ContainsFunc(keyWords(spaced), func(word string) bool { return hasWord(words, strings.TrimRight(word, "0123456789")) })
}

// wordBoundary finds the place between the words of "TitleNumber".
var wordBoundary = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
