package cli

import (
	"cmp"
	"errors"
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
	// synonyms are other words for some of the options.
	synonyms map[string]string
}

// oneOf returns a choice whose default is its first option.
func oneOf(options ...string) choice { return choice{value: options[0], options: options} }

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.options, "|") }

func (c *choice) Set(value string) error {
	value = strings.ToLower(value)
	value = cmp.Or(c.synonyms[value], value)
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

// formatFlag gives a command --format, and --json if that is one of the formats.
func formatFlag(cmd *cobra.Command, options ...string) *choice {
	format := oneOf(options...)
	format.attach(cmd, cmd.Flags(), "format", "the form of the output")
	if slices.Contains(options, "json") {
		cmd.Flags().Bool("json", false, "the same as --format json")
	}
	return &format
}

// reconcileFlags turns --json into --format json, and refuses flags that contradict each other.
func (a *app) reconcileFlags(cmd *cobra.Command) error {
	if a.summary && a.full {
		return errors.New("use --summary or --full, but not both")
	}
	flags := cmd.Flags()
	if json, _ := flags.GetBool("json"); !json {
		return nil
	}
	if format := flags.Lookup("format"); format.Changed && format.Value.String() != "json" {
		return fmt.Errorf("use --json or --format %s, but not both", format.Value)
	}
	return flags.Set("format", "json")
}

// summaryFlag gives a command --summary.
func (a *app) summaryFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.summary, "summary", false, "show counts, shares and dangers, without each work")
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
