package cli

import (
	"github.com/spf13/cobra"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/workspace"
)

func (a *app) fmtCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fmt",
		Short: "Lay the catalogue's files out in the standard way",
		Long: `Rewrite the catalogue's files in the standard layout, and list those that
changed. If any file has a syntax error, none is changed.`,
		Example: `  cantus fmt
  cantus fmt --check    # change nothing, and fail if a file needs it`,
		Args: cobra.NoArgs,
	}
	check := cmd.Flags().Bool("check", false, "list the files that need formatting, and fail if there are any")
	cmd.RunE = func(*cobra.Command, []string) error {
		changes, err := workspace.Format(a.dir)
		if err != nil {
			return err
		}
		if !*check {
			if err := hcledit.Save(a.dir, changes); err != nil {
				return err
			}
		}
		for _, change := range changes {
			a.printf("%s", change.Name)
		}
		if *check && len(changes) > 0 {
			return exit(exitFailure)
		}
		return nil
	}
	return cmd
}
