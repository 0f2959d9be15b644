package render

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// GitHub looks for mentions, references, emoji codes and maths after it has
// rendered Markdown, so neither backslashes nor entities stop it. It does leave
// code alone. A word is therefore written as it is only if it is plainly a word
// or a number, and as code otherwise.

// maxPhrase keeps one text from taking a page's room.
const maxPhrase = 1000

// The punctuation that has no meaning at the edge of a word.
const (
	opening = `("`
	closing = `)".,:;!?`
)

var wordPatterns = sync.OnceValues(func() (plain, linked *regexp.Regexp) {
	return regexp.MustCompile(`^(?:[\pL\pN][\pL\pM\pN]*(?:['’-]\pL[\pL\pM]*)*['’]?|\d+(?:[.,]\d+)*%?|[&→–—…])$`),
		// A long hexadecimal number may be taken for a commit.
		regexp.MustCompile(`(?i)www|\b[0-9a-f]{7,}\b`)
})

// inline writes untrusted text for a paragraph or a list item.
func inline(s string) string {
	s = Clean(shorten(s, maxPhrase))
	words := strings.Split(s, " ")
	for i, word := range words {
		if word == "" {
			return codeSpan(s) // Markdown would drop these spaces, or take them for an indent.
		}
		words[i] = inlineWord(word, i == 0)
	}
	return strings.Join(words, " ")
}

// verbatim writes a title or a name: all as code, if any word of it must be.
func verbatim(s string) string {
	if s = Clean(shorten(s, maxPhrase)); inline(s) != s {
		return codeSpan(s)
	}
	return s
}

// sentence is inline for text with titles or names in it, which are kept whole.
func sentence(s string, names ...string) string {
	if s == "" {
		return ""
	}
	s = Clean(shorten(s, maxPhrase))
	for i, name := range names {
		name = Clean(name)
		if strings.TrimSpace(name) == "" {
			continue
		}
		before, after, found := strings.Cut(" "+s+" ", " "+name)
		stop, after, _ := strings.Cut(after, " ")
		if found && inline(name) != name && slices.Contains([]string{"", ".", ",", ":"}, stop) {
			before, after = strings.TrimPrefix(before, " "), strings.TrimSuffix(after, " ")
			return strings.TrimSpace(sentence(before, names[i+1:]...) + " " + codeSpan(name) + stop + " " + sentence(after, names[i:]...))
		}
	}
	return inline(s)
}

func inlineWord(word string, first bool) string {
	rest := strings.TrimLeft(word, opening)
	core := strings.TrimRight(rest, closing)
	before, after := word[:len(word)-len(rest)], rest[len(core):]
	plain, linked := wordPatterns()
	startsList := first && before == "" && strings.Trim(core, "0123456789") == "" && (after == "." || after == ")")
	switch {
	case core == "", startsList, strings.Contains(strings.TrimSuffix(after, ":"), ":"):
		return codeSpan(word)
	case plain.MatchString(core) && !linked.MatchString(core):
		return word
	}
	return before + codeSpan(core) + after
}

var quotedCommand = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile("(?:^| )`([^`]+)`([.,;]?)(?: |$)")
})

// prose is inline for sentences that may quote a command in backticks.
func prose(s string) string {
	s = Clean(shorten(strings.Join(strings.Fields(s), " "), maxPhrase))
	var parts []string
	for s != "" {
		at := quotedCommand().FindStringSubmatchIndex(s)
		if at == nil {
			parts = append(parts, inline(s))
			break
		}
		if at[0] > 0 {
			parts = append(parts, inline(s[:at[0]]))
		}
		parts = append(parts, codeSpan(s[at[2]:at[3]])+s[at[4]:at[5]])
		s = s[at[1]:]
	}
	return strings.Join(parts, " ")
}

// maxFence is well within the 80 backticks that GitHub takes for a fence.
const maxFence = 16

// codeSpan fences clean text with more backticks than it has in a row.
func codeSpan(s string) string {
	if s == "" {
		return ""
	}
	longest, run := 0, 0
	for _, r := range s {
		if run++; r != '`' {
			run = 0
		}
		longest = max(longest, run)
	}
	if longest >= maxFence {
		s, longest = strings.ReplaceAll(s, "`", `\x60`), 0
	}
	// Markdown takes one space off each end, where both have one.
	if longest > 0 || s[0] == ' ' && strings.TrimSpace(s) != "" {
		s = " " + s + " "
	}
	fence := strings.Repeat("`", longest+1)
	return fence + s + fence
}

// cell is verbatim for a table, where a bar ends the cell even inside code.
// Renderers disagree about a bar after a backslash, so that one is spelt out.
func cell(s string) string {
	s = strings.ReplaceAll(s, `\|`, `\\x7c`)
	return strings.ReplaceAll(verbatim(s), "|", `\|`)
}

// inHTML writes untrusted text inside a tag, where Markdown is not read.
func inHTML(s string) string {
	if inline(s) == s {
		return escapeHTML(s)
	}
	return "<code>" + escapeHTML(s) + "</code>"
}

func escapeHTML(s string) string { return html.EscapeString(Clean(shorten(s, maxTitle))) }
