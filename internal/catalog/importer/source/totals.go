package source

import (
	"regexp"
	"strconv"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
)

const noteTotals = "A row of totals is passed over."

// totalLabel matches "Total", "Grand total:", "Total: 25 works" and "Total writers' share",
// as [keyWords] gives them. It does not match "Total Eclipse".
var totalLabel = regexp.MustCompile(`^(GRAND |SUB ?|SOUS |WORK |SONG )?(TOTALS?|TOTAUX|TOTALE|SUM|SUMME|GESAMT|SOMME|SUMA)` +
	`( (\d+|GENERAL|OF|DE|DES|D|NUMBER|COUNT|WORKS?|SONGS?|TITLES?|TRACKS?|ROWS?|RECORDS|OEUVRES?|WRITERS?|PUBLISHERS?|S|SHARES?|PARTS?))*$`)

func isTotalLabel(text string) bool {
	mayBe := len(text) < 60 && strings.ContainsAny(text[:1], "GSTWgstw*=-(")
	return mayBe && totalLabel.MatchString(strings.Join(keyWords(text), " "))
}

// isLabelledTotal reports whether a row says that it is a total, and names no party.
// A song called "Total" has a code or a writer, and so is none.
func (l *layout) isLabelledTotal(row sheet.Row) bool {
	at := -1
	for i, cell := range row.Cells {
		if isTotalLabel(cell.Text) {
			at = i
		}
	}
	if at < 0 {
		return false
	}
	labelField := l.fieldAt(row.Cells[at].Column)
	// A work's own total may repeat its code and title, and stand where a party would.
	mayRepeatWork := subjectOf(labelField) == "writer" || subjectOf(labelField) == "publisher"
	for i, cell := range row.Cells {
		field := l.fieldAt(cell.Column)
		switch {
		case i == at || isBlankMark(cell.Text):
		case field == ebr.Code || field == ebr.Title:
			if !mayRepeatWork && (field == ebr.Code || !isCount(cell.Text)) {
				return false
			}
		case hasLetter(cell.Text) && !isCount(cell.Text), strings.HasSuffix(string(field), "_ipi"):
			return false
		}
	}
	return true
}

// isCount reports whether text is like "25" or "25 works".
func isCount(text string) bool {
	number, noun, _ := strings.Cut(text, " ")
	return isDigits(number) && (noun == "" || isTotalLabel("Total "+noun))
}

func (l *layout) fieldAt(column int) ebr.Field {
	if column >= len(l.columns) {
		return ""
	}
	return l.columns[column].Field
}

// isTotal reports whether a row only adds up those above it. One without a label has
// nothing but shares, which make at least the whole of a work that has a writer already.
// With less, it is a writer whom the sheet does not name.
func (r *row) isTotal() bool {
	t := r.table
	if t.isLabelledTotal(r.Row) {
		return !r.startsWork()
	}
	sum := 0.0
	for column, cell := range r.cells {
		if column.Field != ebr.WriterShare && column.Field != ebr.PublisherShare {
			return false
		}
		number, _ := strconv.ParseFloat(strings.Replace(strings.TrimRight(cell.Text, "% "), ",", ".", 1), 64)
		sum += number
	}
	return sum >= 99.9 && t.last != nil && len(t.last.writers) > 0
}

// startsWork reports whether a row has the code or title of a work that has had no row,
// as it has if a writer is called Sum.
func (r *row) startsWork() bool {
	t := r.table
	isValue := func(text string) bool { return text != "" && !isTotalLabel(text) }
	if code := r.cell(ebr.Code).Text; isValue(code) {
		return t.byCode[strings.ToUpper(code)] == nil
	}
	title := r.cell(ebr.Title).Text
	return isValue(title) && !isCount(title) && (t.last == nil || !strings.EqualFold(title, t.last.Work.Title))
}
