package render

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
)

// A long line is cut to so many bytes of the range, and so many on each side.
const (
	maxMarked  = 80
	maxContext = 60
)

// sources reads and indexes each file once.
type sources struct {
	read  func(file string) []byte
	lines map[string]*sourceLines
}

type sourceLines struct {
	content []byte
	// starts has the offset of each line, and then the length of the content.
	starts []int
}

// snippet is a line of source, divided at a range.
type snippet struct{ before, marked, after string }

func (s sources) file(name string) *sourceLines {
	if file := s.lines[name]; file != nil {
		return file
	}
	file := &sourceLines{starts: []int{0}}
	if s.read != nil {
		file.content = s.read(name)
	}
	end := 0
	for line := range bytes.Lines(file.content) {
		end += len(line)
		file.starts = append(file.starts, end)
	}
	s.lines[name] = file
	return file
}

// snippet returns the first line of a range. Nothing is marked where the range
// has a line but no offsets within it.
func (s sources) snippet(at hcl.Range) (snippet, bool) {
	file, n := s.file(at.Filename), at.Start.Line
	if n < 1 || n >= len(file.starts) {
		return snippet{}, false
	}
	whole := bytes.TrimRight(file.content[file.starts[n-1]:file.starts[n]], "\r\n")
	line := bytes.TrimPrefix(whole, []byte("\ufeff"))
	offset := file.starts[n-1] + len(whole) - len(line)
	from, to := at.Start.Byte-offset, at.End.Byte-offset
	if from < 0 || from > len(line) {
		return snippet{after: head(line, maxMarked+maxContext)}, true
	}
	to = min(max(to, from), len(line))
	return snippet{tail(line[:from], maxContext), head(line[from:to], maxMarked), head(line[to:], maxContext)}, true
}

func head(text []byte, limit int) string {
	if len(text) <= limit {
		return string(text)
	}
	for limit > 0 && !utf8.RuneStart(text[limit]) {
		limit--
	}
	return string(text[:limit]) + "…"
}

func tail(text []byte, limit int) string {
	start := len(text) - limit
	if start <= 0 {
		return string(text)
	}
	for start < len(text) && !utf8.RuneStart(text[start]) {
		start++
	}
	return "…" + string(text[start:])
}

func (p printer) snippet(s snippet, line int, paint func(string) string) {
	// The line is cleaned whole, because a command could straddle its parts.
	show := func(text string) string { return Clean(strings.ReplaceAll(text, "\t", "  ")) }
	gutter := fmt.Sprintf("%6d | ", line)
	if p.Width > 0 {
		s = s.within(p.Width-len(gutter), func(text string) int { return displayWidth(show(text)) })
	}
	p.wholeLine(p.Dim(gutter), show(s.before+s.marked+s.after))
	if s.before+s.marked == "" {
		return
	}
	from, to := displayWidth(show(s.before)), displayWidth(show(s.before+s.marked))
	p.wholeLine(p.Dim(fmt.Sprintf("%*s", len(gutter), "| ")), strings.Repeat(" ", from), paint(strings.Repeat("^", max(to-from, 1))))
}

// within drops words from the ends of a line until it fits, so that the terminal
// does not part it from the marks below it. It keeps the start of what is marked.
func (s snippet) within(columns int, width func(string) int) snippet {
	fits := func() bool { return width(s.before+s.marked+s.after) <= columns }
	dropLast := func(text *string) {
		for !fits() {
			i := strings.LastIndex(strings.TrimSuffix(*text, " …"), " ")
			if i < 0 {
				return
			}
			*text = (*text)[:i] + " …"
		}
	}
	dropLast(&s.after)
	for !fits() {
		_, rest, found := strings.Cut(strings.TrimPrefix(s.before, "… "), " ")
		if !found {
			break
		}
		s.before = "… " + rest
	}
	dropLast(&s.marked)
	return s
}
