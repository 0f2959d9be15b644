package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// maxHelpWidth keeps the paragraphs of help readable on a wide terminal.
const maxHelpWidth = 100

// fitHelp has the help of every command wrapped to the terminal.
func (a *app) fitHelp(root *cobra.Command) {
	plain := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		style := a.style(a.Stdout)
		if style.Width == 0 {
			plain(cmd, args)
			return
		}
		style.Width = min(style.Width, maxHelpWidth)
		description := cmd.Short
		if cmd.Long != "" {
			description = joinParagraphs(cmd.Long)
		}
		page := style.WrapParagraphs(description) + "\n\n" + style.Wrap(cmd.UsageString())
		fmt.Fprint(a.Stdout, style.ContinueCommands(page))
	})
}

// joinParagraphs undoes the line breaks that a description has in the source. An
// indented line is an example or an entry of a list, and stays a line.
func joinParagraphs(text string) string {
	var lines []string
	inParagraph := false
	for line := range strings.SplitSeq(strings.TrimSpace(strings.ReplaceAll(text, "\t", "  ")), "\n") {
		prose := line != "" && !strings.HasPrefix(line, " ")
		if prose && inParagraph {
			lines[len(lines)-1] += " " + line
		} else {
			lines = append(lines, line)
		}
		inParagraph = prose
	}
	return strings.Join(lines, "\n")
}
