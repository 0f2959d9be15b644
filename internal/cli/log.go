package cli

import (
	"errors"
	"fmt"
	"strings"
	"time"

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
  cantus log --since 2026-03-01 --until 2026-03-31
  cantus log party.ada_roy
  cantus log NS0002 --format csv`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: a.completeAddresses,
	}
	format := formatFlag(cmd, "text", "json", "csv")
	limit := cmd.Flags().Int("limit", 0, "show only this `number` of entries; 0 is no limit")
	since := cmd.Flags().String("since", "", "show only the entries of this `date` in UTC, such as 2026-03-01, and later")
	until := cmd.Flags().String("until", "", "show only the entries of this `date` in UTC, and earlier")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *limit < 0 {
			return errors.New("--limit cannot be negative")
		}
		period, err := parsePeriod(*since, *until)
		if err != nil {
			return err
		}
		entries, warnings, err := workspace.Trail(cmd.Context(), a.options(), audit.Query{Address: strings.Join(args, ""), Period: period, Limit: *limit})
		a.printProblems(warnings)
		switch {
		case err != nil:
			return err
		case format.value == "json":
			return audit.WriteJSON(a.Stdout, entries)
		case format.value == "csv":
			return audit.WriteCSV(a.Stdout, entries)
		case len(entries) == 0 && period != audit.Period{}:
			_, err := fmt.Fprintln(a.Stdout, "Nothing was committed or applied in those days.")
			return err
		}
		return audit.WriteText(a.Stdout, entries, a.style(a.Stdout))
	}
	return cmd
}

func parsePeriod(since, until string) (period audit.Period, err error) {
	if period.First, err = parseDay("--since", since); err != nil {
		return period, err
	}
	if period.Last, err = parseDay("--until", until); err != nil {
		return period, err
	}
	if until != "" && period.Last.Before(period.First) {
		return period, fmt.Errorf("--since %s is after --until %s", since, until)
	}
	return period, nil
}

// parseDay returns the zero time for a flag that is not given.
func parseDay(flag, text string) (time.Time, error) {
	day, err := time.Parse(time.DateOnly, text)
	if err != nil && text != "" {
		return day, fmt.Errorf("%s takes a date such as 2026-03-31, and %q is not one", flag, text)
	}
	return day, nil
}
