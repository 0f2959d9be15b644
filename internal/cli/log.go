package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/history/audit"
	"cantus/internal/workspace"
)

func (a *app) logCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "log [ADDR]",
		Short: "Show who changed what, and when it was registered",
		Long: `Show each committed change to a work, a party or the whole catalogue, newest
first: its commit, author and fields, when it was applied, and what each registry
answered. ADDR is an address or a work code, and may be of something that has
since been renamed, moved or removed. This reads git and state, and no registry.`,
		Example: `  cantus log --limit 20
  cantus log work.aurora
  cantus log party.ada_roy
  cantus log NS0002 --format csv`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: a.completeAddresses,
	}
	format := formatFlag(cmd, "text", "json", "csv")
	limit := cmd.Flags().Int("limit", 0, "show only this `number` of entries; 0 is no limit")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *limit < 0 {
			return errors.New("--limit cannot be negative")
		}
		entries, warnings, err := workspace.Trail(cmd.Context(), a.options(), strings.Join(args, ""), *limit)
		a.printProblems(warnings)
		switch {
		case err != nil:
			return err
		case format.value == "json":
			return audit.WriteJSON(a.Stdout, entries)
		case format.value == "csv":
			return audit.WriteCSV(a.Stdout, entries)
		}
		return audit.WriteText(a.Stdout, entries, a.style(a.Stdout))
	}
	return cmd
}
