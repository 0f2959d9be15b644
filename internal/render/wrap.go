package render

import (
	"regexp"
	"strings"
	"sync"
)

const (
	// hang is how much further in than its first line the rest of an item starts.
	hang = 2
	// minMeasure is the fewest columns that an indent may leave for the text.
	minMeasure = 30
)

// Wrap breaks each line of clean text between words, so that it fits the
// terminal, and indents what runs over. Whatever is there to be copied stays whole
// even if it does not fit: a line of HCL, a command, and any one word, such as a
// path. Without a terminal the text is returned as it is.
func (s Style) Wrap(text string) string { return s.wrap(text, hang) }

// WrapParagraphs is [Style.Wrap] for running text, whose lines all start at the margin.
func (s Style) WrapParagraphs(text string) string { return s.wrap(text, 0) }

func (s Style) wrap(text string, marginHang int) string {
	// No character takes more columns than bytes.
	if s.Width <= 0 || len(text) <= s.Width {
		return text
	}
	var lines []string
	for line := range strings.SplitSeq(text, "\n") {
		switch {
		case displayWidth(line) <= s.Width:
			lines = append(lines, line)
		case codeLine().MatchString(line):
			lines = append(lines, liftComment(line, s.Width)...)
		default:
			indent := strings.Repeat(" ", hangingIndent(line, s.Width, marginHang))
			lines = append(lines, fill(line, s.Width, indent)...)
		}
	}
	return strings.Join(lines, "\n")
}

// The starts of lines that are there to be copied.
const (
	attributeStart = `[\w-]+ += `
	blockStart     = `[\w-]+( "[^"]*")* \{`
	commandStart   = `([A-Z_]+=\S+ )*(cantus|git) `
)

var (
	codeLine = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^ +(` + attributeStart + `|` + blockStart + `|` + commandStart + `)`)
	})
	commandLine = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^ +` + commandStart) })
	// shellPhrase matches a word of a command, or a flag with its value.
	shellPhrase = sync.OnceValue(func() *regexp.Regexp {
		const rest = `(?:'[^']*'|"[^"]*"|\S)`
		return regexp.MustCompile(` +(?:--\S+ (?:'[^']*'|"[^"]*"|[^-\s])` + rest + `*|` + rest + `+)`)
	})
)

// ContinueCommands carries each example that is wider than the terminal over to
// further lines with backslashes, as a shell allows.
func (s Style) ContinueCommands(text string) string {
	const continuation = ` \`
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if s.Width > 0 && displayWidth(line) > s.Width && commandLine().MatchString(line) {
			indent := strings.Repeat(" ", indentOf(line)+hang)
			lines[i] = strings.Join(pack(shellPhrase().FindAllString(line, -1), s.Width-len(continuation), indent), continuation+"\n")
		}
	}
	return strings.Join(lines, "\n")
}

// liftComment moves the comment that ends a line of code to lines of its own above it.
func liftComment(line string, width int) []string {
	code, comment, found := strings.Cut(line, " # ")
	if !found || strings.Count(code, `"`)%2 == 1 || strings.Count(code, "'")%2 == 1 {
		return []string{line}
	}
	prefix := strings.Repeat(" ", indentOf(line)) + "# "
	return append(fill(prefix+comment, width, prefix), strings.TrimRight(code, " "))
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// hangingIndent returns the column at which the rest of a line goes on. A line
// that is laid out in columns, as a flag and its use are, goes on under the last.
func hangingIndent(line string, width, marginHang int) int {
	indent, most := indentOf(line), max(width-minMeasure, hang)
	if gap := strings.LastIndex(strings.TrimRight(line, " "), "  "); gap > indent {
		if column := displayWidth(line[:gap+2]); column <= most {
			return column
		}
	}
	if indent == 0 {
		return marginHang
	}
	return min(indent+hang, most)
}

// fill puts as many words on each line as fit. Lines after the first start with prefix.
func fill(text string, width int, prefix string) []string { return pack(words(text), width, prefix) }

func pack(pieces []string, width int, prefix string) (lines []string) {
	line, used := "", 0
	for i, word := range pieces {
		if i > 0 && used+displayWidth(word) > width {
			lines = append(lines, line)
			line, used = "", 0
			word = prefix + strings.TrimLeft(word, " ")
		}
		line += word
		used += displayWidth(word)
	}
	return append(lines, line)
}

// words cuts text where a line may end, so each piece starts with the spaces
// before it. A command in backticks is one piece. No piece starts with "::",
// which at the start of a line would command a CI runner.
func words(text string) (pieces []string) {
	text = strings.TrimRight(text, " ")
	paired := strings.Count(text, "`")%2 == 0
	start, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch {
		case text[i] == '`':
			quoted = paired && !quoted
		case text[i] != ' ' || quoted || i == 0 || text[i-1] == ' ':
		case !startsRunnerCommand(text[i:]):
			pieces = append(pieces, text[start:i])
			start = i
		}
	}
	return append(pieces, text[start:])
}

// widestWord is the fewest columns into which text can be filled.
func widestWord(text string) (widest int) {
	for _, word := range words(text) {
		widest = max(widest, displayWidth(strings.TrimLeft(word, " ")))
	}
	return widest
}
