package render

import (
	"io"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff/lcs"
	"github.com/rogpeppe/go-internal/diff"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// FileDiff writes the change to a file as a unified diff, or nothing if its text
// is the same. before is nil for a new file.
func FileDiff(w io.Writer, name string, before, after []byte, style Style) error {
	oldName := "a/" + Clean(name)
	if before == nil {
		oldName = "/dev/null"
	}
	// This diff is anchored on the lines that occur once, so it stays quick however
	// many works change. Its first three lines are headings.
	lines := slices.Collect(strings.Lines(string(diff.Diff("", decodeMarked(before), "", decodeMarked(after)))))
	if len(lines) == 0 {
		return nil
	}
	p := newPrinter(w, style)
	p.wholeLine(p.Bold("--- " + oldName))
	p.wholeLine(p.Bold("+++ b/" + Clean(name)))
	for rest := lines[3:]; len(rest) > 0; {
		var removed, added []string
		removed, rest = cutMarked(rest, "-")
		added, rest = cutMarked(rest, "+")
		p.replacedLines(removed, added)
		if len(rest) > 0 && !strings.HasPrefix(rest[0], "-") {
			p.wholeLine(cleanSourceLine(rest[0]))
			rest = rest[1:]
		}
	}
	return p.Flush()
}

// decodeMarked returns a file's text as UTF-8, if a byte-order mark says that it is not.
func decodeMarked(raw []byte) []byte {
	text, _, err := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), raw)
	if err != nil {
		return raw
	}
	return text
}

// cutMarked takes the first lines that have a mark, and returns them without it.
func cutMarked(lines []string, mark string) (marked, rest []string) {
	for len(lines) > 0 && strings.HasPrefix(lines[0], mark) {
		marked = append(marked, lines[0][len(mark):])
		lines = lines[1:]
	}
	return marked, lines
}

// replacedLines writes a run of replaced lines. An anchored diff replaces all that
// lies between two changes to one work, so what is the same there is found again.
func (p printer) replacedLines(removed, added []string) {
	write := func(mark string, lines []string, paint func(string) string) {
		for _, line := range lines {
			p.wholeLine(paint(cleanSourceLine(mark + line)))
		}
	}
	plain := func(text string) string { return text }
	done := 0
	for _, change := range lcs.DiffLines(removed, added) {
		write(" ", removed[done:change.Start], plain)
		write("-", removed[change.Start:change.End], p.Red)
		write("+", added[change.ReplStart:change.ReplEnd], p.Green)
		done = change.End
	}
	write(" ", removed[done:], plain)
}

// cleanSourceLine is [Clean], but it keeps tabs and a last carriage return, without
// which the diff would not apply to its file.
func cleanSourceLine(line string) string {
	text, crlf := strings.CutSuffix(strings.TrimSuffix(line, "\n"), "\r")
	parts := strings.Split(text, "\t")
	for i, part := range parts {
		parts[i] = Clean(part)
	}
	text = strings.Join(parts, "\t")
	if crlf {
		return text + "\r"
	}
	return text
}
