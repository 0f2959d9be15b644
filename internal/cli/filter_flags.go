package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/workspace"
	"cantus/planner"
)

// filterFlags are the flags by which list, and the commands like it, select works.
type filterFlags struct {
	workspace.ListFilter
	statuses []string
}

// addFilterFlags gives a command the filters. It may reword their usage afterwards.
func (a *app) addFilterFlags(cmd *cobra.Command, f *filterFlags) {
	flags := cmd.Flags()
	flags.StringVar(&f.Party, "party", "", "only the works of the party at this `address`")
	flags.StringSliceVar(&f.statuses, "status", nil, "only the works with this `status`; may be repeated")
	flags.StringVar(&f.Provider, "provider", "", "show only the provider with this `name`")
	flags.BoolVar(&f.NoISWC, "no-iswc", false, "only the works that have no ISWC")
	_ = cmd.RegisterFlagCompletionFunc("party", a.completeAddresses)
	_ = cmd.RegisterFlagCompletionFunc("status", cobra.FixedCompletions(statusNames(), cobra.ShellCompDirectiveNoFileComp))
}

func statusNames() []string {
	return convert(planner.StandingStatuses(), func(status planner.StandingStatus) string { return string(status) })
}

// parseStatuses completes the filter, once the flags are parsed.
func (f *filterFlags) parseStatuses() error {
	for _, name := range f.statuses {
		name = strings.ToLower(strings.TrimSpace(name))
		if !slices.Contains(statusNames(), name) {
			return fmt.Errorf("%q is not a status; use one of %s", name, strings.Join(statusNames(), ", "))
		}
		f.Statuses = append(f.Statuses, planner.StandingStatus(name))
	}
	return nil
}
