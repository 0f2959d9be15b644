package cli_test

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/cli"
)

// helpOf returns a command's help on a terminal of so many columns, or in a pipe for zero.
func helpOf(t *testing.T, path []string, columns int) string {
	t.Helper()
	var out strings.Builder
	system := cli.NewSystem()
	system.Args = append(slices.Clone(path), "--help")
	system.Stdout, system.Stderr, system.Columns = &out, &out, columns
	require.Zero(t, cli.Run(t.Context(), system), out.String())
	return out.String()
}

// subcommands reads the commands that a page of help lists.
func subcommands(help string) (names []string) {
	_, usage, _ := strings.Cut(help, "Usage:\n")
	for _, section := range strings.Split(usage, "\n\n")[1:] {
		heading, entries, _ := strings.Cut(section, "\n")
		if strings.HasSuffix(heading, ":") && !strings.HasSuffix(heading, "Flags:") && heading != "Examples:" && heading != "Aliases:" {
			for entry := range strings.Lines(entries) {
				if strings.HasPrefix(entry, "  ") && !strings.HasPrefix(entry, "  cantus ") && entry[2] != ' ' && entry[2] != '#' {
					names = append(names, strings.Fields(entry)[0])
				}
			}
		}
	}
	return names
}

// wordsOf leaves out the marks that wrapping adds to comments and commands.
func wordsOf(text string) []string {
	words := slices.DeleteFunc(strings.Fields(text), func(word string) bool { return word == "#" || word == `\` })
	slices.Sort(words)
	return words
}

func TestEveryHelpFitsATerminal(t *testing.T) {
	paths := [][]string{{}}
	for i := 0; i < len(paths); i++ {
		piped, wrapped := helpOf(t, paths[i], 0), helpOf(t, paths[i], 80)
		assert.Equal(t, wordsOf(piped), wordsOf(wrapped), paths[i])
		for line := range strings.SplitSeq(wrapped, "\n") {
			assert.LessOrEqual(t, utf8.RuneCountInString(line), 80, "%s: %s", paths[i], line)
		}
		for _, name := range subcommands(piped) {
			paths = append(paths, append(slices.Clone(paths[i]), name))
		}
	}
	assert.Contains(t, paths, []string{"state", "migrate"})
}
