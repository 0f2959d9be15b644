package cli

import (
	"bytes"
	"fmt"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/render"
	"cantus/internal/workspace"
)

type fmtFlags struct{ check, diff, write, list bool }

func (a *app) fmtCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fmt [-]",
		Short: "Lay the catalogue's files out in the standard way",
		Long: `Rewrite the catalogue's files in the standard layout, and list those that
changed. If any file has a syntax error, none is changed.

With -, format standard input to standard output, as an editor needs.`,
		Example: `  cantus fmt
  cantus fmt --check           # change nothing, and fail if a file needs it
  cantus fmt --check --diff    # and show what it needs
  cantus fmt - < works.hcl`,
		Args: cobra.MaximumNArgs(1),
	}
	var f fmtFlags
	flags := cmd.Flags()
	flags.BoolVar(&f.check, "check", false, "list the files that need formatting, and fail if there are any")
	flags.BoolVar(&f.diff, "diff", false, "show the changes as a unified diff")
	flags.BoolVar(&f.write, "write", true, "rewrite the files; --write=false only reports")
	flags.BoolVar(&f.list, "list", true, "list the files that differ")
	flags.Bool("recursive", true, "has no effect, since the folders below are always formatted")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return a.formatCatalog(f)
		case args[0] == "-":
			return a.formatInput(f)
		}
		return fmt.Errorf("fmt takes no path, such as %s: `cantus -C FOLDER fmt` formats a catalogue, and `cantus fmt - < FILE` prints one file formatted", args[0])
	}
	return cmd
}

func (a *app) formatCatalog(f fmtFlags) error {
	changes, err := workspace.Format(a.dir)
	if err != nil {
		return err
	}
	if f.write && !f.check {
		if err := hcledit.Save(a.dir, changes); err != nil {
			return err
		}
	}
	return a.reportFormatting(f, changes)
}

// formatInput prints the formatted text, unless it is asked only how that differs.
func (a *app) formatInput(f fmtFlags) error {
	change, err := workspace.FormatText(a.Stdin)
	switch {
	case err != nil:
		return err
	case !f.check && !f.diff:
		_, err = a.Stdout.Write(change.After)
		return err
	case bytes.Equal(change.Before, change.After):
		return nil
	}
	f.list = false
	return a.reportFormatting(f, []hcledit.Change{change})
}

func (a *app) reportFormatting(f fmtFlags, changes []hcledit.Change) error {
	for _, change := range changes {
		if f.list {
			fmt.Fprintln(a.Stdout, render.Clean(change.Name))
		}
		if !f.diff {
			continue
		}
		if err := render.FileDiff(a.Stdout, change.Name, change.Before, change.After, a.style(a.Stdout)); err != nil {
			return err
		}
	}
	if f.check && len(changes) > 0 {
		return exit(exitFailure)
	}
	return nil
}
