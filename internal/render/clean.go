package render

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Clean makes untrusted text safe for one line of a terminal or a CI log.
// Whatever is invisible or would move the cursor becomes a visible escape, and
// a runner's commands are broken with a backslash. Cleaning twice is harmless.
func Clean(s string) string {
	s = escapeHidden(s)
	if strings.Contains(s, "##") {
		// Runners obey these anywhere in a line.
		s = strings.ReplaceAll(strings.ReplaceAll(s, "##[", `##\[`), "##vso[", `##vso\[`)
	}
	if startsRunnerCommand(s) {
		return strings.Replace(s, "::", `:\:`, 1)
	}
	return s
}

// startsRunnerCommand reports whether a CI runner would obey a line that starts with s.
func startsRunnerCommand(s string) bool {
	return strings.HasPrefix(strings.TrimLeftFunc(s, func(r rune) bool { return unicode.IsSpace(r) || runeWidth(r) == 0 }), "::")
}

// CleanLines is [Clean] for a message of several lines.
func CleanLines(s string) string {
	lines := splitLines(s)
	for i, line := range lines {
		lines[i] = Clean(line)
	}
	return strings.Join(lines, "\n")
}

func splitLines(s string) []string {
	return strings.Split(strings.ReplaceAll(s, "\r\n", "\n"), "\n")
}

func escapeHidden(s string) string {
	if !strings.ContainsFunc(s, hidden) && utf8.ValidString(s) {
		return s
	}
	var b strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&b, `\x%02x`, s[0])
		case hidden(r):
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		default:
			b.WriteString(s[:size])
		}
		s = s[size:]
	}
	return b.String()
}

// hidden reports whether a character acts on a display instead of showing in
// it. The two joiners pass, because Persian and Indic titles are spelt with them.
func hidden(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	return r != '\u200c' && r != '\u200d' && unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp)
}
