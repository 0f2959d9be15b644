package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"cantus/internal/history/revision"
	"cantus/internal/render"
	"cantus/internal/workspace"
)

func (a *app) diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff BASE [HEAD]",
		Short: "Show how the catalogue differs between git revisions",
		Long: `Compare the catalogue at two git revisions by meaning: renaming a label, moving a
block or reformatting is no change. HEAD is the working tree unless it is given.
BASE...HEAD compares HEAD with the commit at which it left BASE. A date,
such as 2026-03-31, stands for the last commit of that day or before.

This needs no credentials, network or state, so it is safe on a pull request
from a fork. HEAD is checked as validate checks it.`,
		Example: `  cantus diff HEAD                        # what is not committed yet
  cantus diff v1 v2
  cantus diff origin/main...HEAD --format markdown`,
		Args: cobra.RangeArgs(1, 2),
	}
	format := formatFlag(cmd, "text", "json", "markdown")
	a.summaryFlag(cmd)
	detailed := detailedExitFlag(cmd, "are changes")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		span, err := revision.ParseSpan(args)
		if err != nil {
			return err
		}
		difference, err := workspace.Compare(cmd.Context(), a.options(), span)
		if err != nil {
			return err
		}
		shown := &difference.Comparison
		a.printDiagnostics(difference.Diagnostics, difference.Source)
		a.printProblems(shown.Warnings)
		if difference.Incomplete && format.value != "json" {
			shown.Base = "what can be read of " + shown.Base
		}
		style := a.style(a.Stdout)
		switch format.value {
		case "json":
			err = render.DiffJSON(a.Stdout, shown, style.Detail)
		case "markdown":
			err = render.DiffMarkdown(a.Stdout, shown, style.Detail)
		default:
			err = render.DiffText(a.Stdout, shown, style)
		}
		return cmp.Or(err, detailed.of(len(shown.Changes) > 0 || difference.Incomplete))
	}
	return cmd
}
