package cli

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/workspace"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// choice is a flag that takes one of a few words.
type choice struct {
	value   string
	options []string
}

// oneOf returns a choice whose default is its first option.
func oneOf(options ...string) choice { return choice{value: options[0], options: options} }

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.options, "|") }

func (c *choice) Set(value string) error {
	value = strings.ToLower(value)
	if !slices.Contains(c.options, value) {
		return fmt.Errorf("use one of %s", strings.Join(c.options, ", "))
	}
	c.value = value
	return nil
}

// attach makes the choice a flag of a command, with completion.
func (c *choice) attach(cmd *cobra.Command, flags *pflag.FlagSet, name, usage string) {
	flags.Var(c, name, usage)
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(c.options, cobra.ShellCompDirectiveNoFileComp))
}

// formatFlag gives a command --format.
func formatFlag(cmd *cobra.Command, options ...string) *choice {
	format := oneOf(options...)
	format.attach(cmd, cmd.Flags(), "format", "the form of the output")
	return &format
}

// providerFlag gives a command --provider, for a catalogue with several that could be meant.
func providerFlag(cmd *cobra.Command, which string) *string {
	return cmd.Flags().String("provider", "", "the `name` of the provider "+which+", if there are several")
}

// detailedExit is --detailed-exitcode.
type detailedExit bool

func detailedExitFlag(cmd *cobra.Command, what string) *detailedExit {
	return (*detailedExit)(cmd.Flags().Bool("detailed-exitcode", false, "exit with 2 if there "+what))
}

// of returns the error with which a command that has succeeded ends.
func (d detailedExit) of(changes bool) error {
	if bool(d) && changes {
		return exit(exitChanges)
	}
	return nil
}

// completeAddresses completes the addresses of works, parties and merges.
func (a *app) completeAddresses(_ *cobra.Command, _ []string, typed string) (addresses []string, _ cobra.ShellCompDirective) {
	if w, _, err := workspace.Read(a.options()); err == nil {
		defer w.Close()
		for _, work := range w.Catalog.Works {
			addresses = append(addresses, work.Address())
		}
		for _, party := range w.Catalog.Parties {
			addresses = append(addresses, party.Address())
		}
		for _, merge := range w.Catalog.Merges {
			addresses = append(addresses, merge.Address())
		}
	}
	return slices.DeleteFunc(addresses, func(address string) bool { return !strings.HasPrefix(address, typed) }), cobra.ShellCompDirectiveNoFileComp
}
