package cli

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// doubleDashes respells Terraform's -flag as --flag, leaving flags' values alone.
func doubleDashes(root *cobra.Command, args []string) []string {
	takesValue := map[string]bool{"help": false, "version": false}
	var collect func(*cobra.Command)
	collect = func(cmd *cobra.Command) {
		note := func(flag *pflag.Flag) { takesValue[flag.Name] = flag.NoOptDefVal == "" }
		cmd.Flags().VisitAll(note)
		cmd.PersistentFlags().VisitAll(note)
		for _, child := range cmd.Commands() {
			collect(child)
		}
	}
	collect(root)
	respelt := append([]string{}, args...)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		name, _, joined := strings.Cut(strings.TrimLeft(args[i], "-"), "=")
		value, known := takesValue[name]
		// An unknown word is respelt too, so that its error names all of it. -CDIR is no word.
		if (known || len(name) > 2 && unicode.IsLower(rune(name[0]))) && strings.HasPrefix(args[i], "-") {
			respelt[i] = "--" + strings.TrimLeft(args[i], "-")
		}
		if args[i] == "-C" || value && !joined && strings.HasPrefix(args[i], "-") {
			i++
		}
	}
	return respelt
}

// showUsageOnBadArguments has each command say what it takes, where it would
// otherwise only count what it was given.
func showUsageOnBadArguments(parent *cobra.Command) {
	for _, cmd := range parent.Commands() {
		if check := cmd.Args; check != nil {
			cmd.Args = func(cmd *cobra.Command, args []string) error {
				if err := check(cmd, args); err != nil {
					return fmt.Errorf("%w\nUsage: %s", err, cmd.UseLine())
				}
				return nil
			}
		}
		showUsageOnBadArguments(cmd)
	}
}
