package sheet

import (
	"iter"
	"slices"
	"strings"

	"cantus/internal/format/textfile"
)

const (
	separators = ",;\t|"
	// maxCellLines is how far the end of a quoted cell is looked for.
	maxCellLines = 100
	// The separator is chosen from sampleLines lines that are not empty, which are
	// looked for among the first maxSampleDistance.
	sampleLines       = 50
	maxSampleDistance = 1000
)

// Delimited returns the table in a text file whose cells are separated by
// commas, semicolons, tabs or bars.
func Delimited(text *textfile.Text) Sheet {
	return Sheet{Rows: func(yield func(Row, error) bool) {
		next, stop := iter.Pull2(text.Lines())
		defer stop()
		s := splitter{next: next}
		s.chooseSeparator()
		for number := 1; s.hasLine(0); number++ {
			if number > MaxRows {
				s.err = errTooManyRows
				break
			}
			row := s.nextRow(number)
			isEmpty := len(row.Cells) == 0 && row.Fault == ""
			if !isEmpty && !yield(row, nil) {
				return
			}
		}
		if s.err != nil {
			yield(Row{}, s.err)
		}
	}}
}

// splitter makes rows of lines. It keeps the lines that it has looked ahead
// to, so that a quote that is never closed spoils one row only.
type splitter struct {
	next      func() (string, error, bool)
	ahead     []string
	err       error
	separator string
	// width is the number of cells in the last row, which the next is likely to have.
	width int
}

// hasLine reads ahead as far as a line, counting from the current one, and reports
// whether the file has it.
func (s *splitter) hasLine(line int) bool {
	for len(s.ahead) <= line && s.err == nil {
		text, err, ok := s.next()
		s.err = err
		if !ok || err != nil {
			break
		}
		s.ahead = append(s.ahead, text)
	}
	return line < len(s.ahead)
}

// chooseSeparator takes the one that Excel's "sep=" line names, or else the
// commonest outside quotes.
func (s *splitter) chooseSeparator() {
	if s.hasLine(0) {
		if named, ok := strings.CutPrefix(strings.Trim(s.ahead[0], `"`), "sep="); ok && len(named) == 1 {
			s.separator = named
			s.ahead = s.ahead[1:]
			return
		}
	}
	var counts [len(separators)]int
	sampled := 0
	for line := 0; sampled < sampleLines && line < maxSampleDistance && s.hasLine(line); line++ {
		quoted := false
		for _, r := range s.ahead[line] {
			if r == '"' {
				quoted = !quoted
			}
			if i := strings.IndexRune(separators, r); i >= 0 && !quoted {
				counts[i]++
			}
		}
		if s.ahead[line] != "" {
			sampled++
		}
	}
	best := 0
	for i, count := range counts {
		if count > counts[best] {
			best = i
		}
	}
	s.separator = separators[best : best+1]
}

func (s *splitter) nextRow(number int) Row {
	row := Row{Number: number, Cells: slices.Grow([]Cell(nil), s.width)}
	rest := s.ahead[0]
	line := 0
	for column, more := 0, true; more; column++ {
		var text string
		closed := true
		if inside, quoted := strings.CutPrefix(strings.TrimLeft(rest, " "), `"`); quoted {
			text, rest, more, closed = s.readQuoted(inside, &line)
		} else {
			text, rest, more = strings.Cut(rest, s.separator)
		}
		if !closed {
			row.Fault = "the quotation mark that opens column " + ColumnName(column) + " is not closed"
			line = 0
			break
		}
		if text != "" {
			row.add(column, Text, unguard(text))
		}
	}
	s.ahead = s.ahead[line+1:]
	s.width = len(row.Cells)
	return row
}

// readQuoted reads a cell from just after its opening quote, moving line on as it
// needs to. It returns the cell, the text after it, whether another cell follows,
// and whether the quote was closed.
func (s *splitter) readQuoted(rest string, line *int) (text, after string, more, closed bool) {
	var cell strings.Builder
	for first := *line; ; {
		part, tail, found := strings.Cut(rest, `"`)
		cell.WriteString(part)
		switch {
		case !found:
			*line++
			if *line > maxCellLines || !s.hasLine(*line) {
				return "", "", false, false
			}
			cell.WriteByte('\n')
			rest = s.ahead[*line]
		case strings.HasPrefix(tail, `"`):
			cell.WriteByte('"')
			rest = tail[1:]
		default:
			stray, after, more := strings.Cut(tail, s.separator)
			if strings.TrimSpace(stray) == "" {
				return cell.String(), after, more, true
			}
			// The quotes were part of the text, as in: "Heroes" (live)
			text = `"` + cell.String() + `"` + stray
			return text, after, more, first == *line && !strings.Contains(text, s.separator)
		}
	}
}

// Guard returns text as a cell of a CSV file that no spreadsheet runs as a
// formula. [Delimited] takes the guard off again.
func Guard(text string) string {
	if startsFormula(text) {
		return "'" + text
	}
	return text
}

func startsFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	return text != "" && strings.ContainsRune("=+-@", rune(text[0]))
}

// isZeroPadded needs three digits, because '07 may be a year.
func isZeroPadded(text string) bool {
	return len(text) > 2 && text[0] == '0' && strings.Trim(text, "0123456789") == ""
}

// unguard undoes [Guard], and the ="007" and '007 with which people keep
// leading zeros.
func unguard(text string) string {
	if rest, ok := strings.CutPrefix(text, "'"); ok && (startsFormula(rest) || isZeroPadded(rest)) {
		return rest
	}
	if inside, ok := strings.CutPrefix(text, `="`); ok && strings.Index(inside, `"`) == len(inside)-1 {
		return strings.TrimSuffix(inside, `"`)
	}
	return text
}
