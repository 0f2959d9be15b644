package cli

import (
	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/internal/workspace"
)

func (a *app) validateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "validate",
		Short: "Check the catalogue offline",
		Long: `Check identifiers, codes, shares, references, and every rule of the configured
registries that needs none of their data. This needs no credentials or state.`,
		Example: `  cantus validate
  cantus validate --format json           # the diagnostics, on standard output
  cantus validate --diagnostics github    # as annotations in a workflow`,
		Args: cobra.NoArgs,
	}
	format := formatFlag(cmd, "text", "json")
	cmd.RunE = func(*cobra.Command, []string) error {
		w, diags, err := workspace.Read(a.options())
		if err != nil {
			return err
		}
		defer w.Close()
		if format.value == "json" {
			err = render.DiagnosticsJSON(a.Stdout, diags)
		} else if a.printDiagnostics(diags, w.Catalog.Source); !diags.HasErrors() {
			a.printf("The catalogue is valid: %s and %s.", render.Count(len(w.Catalog.Works), "work"), render.Count(len(w.Catalog.Parties), "party"))
		}
		if diags.HasErrors() {
			return exit(exitFailure)
		}
		return err
	}
	return cmd
}
