package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/internal/workspace"
)

func (a *app) compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare FILE...",
		Short: "Set a society's download, or any file of works, against the catalogue",
		Long: `Find how a file that import can read differs from the catalogue: works that either
lacks, shares, parties and ISWCs, and the file's own duplicates and conflicts. What
costs you money comes first. Only what the file can say is compared, and the report
says what was not. No registry is called, and nothing is written.

Each file is compared on its own, except that the parts of one society's download
count as one. Text shows the largest differences of each kind; --full shows all.`,
		Example: `  cantus compare ascap.csv
  cantus compare bmi-1.csv bmi-2.csv --format csv > to-raise-with-bmi.csv
  cantus compare CW260001101_NSM.V21 --detailed-exitcode`,
	}
	format := formatFlag(cmd, "text", "json", "markdown", "csv")
	detailed := detailedExitFlag(cmd, "is a difference, a doubt or a work that could not be read")
	var read readFlags
	read.attach(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		if len(names) == 0 {
			return errors.New("name the files to compare with the catalogue")
		}
		options, err := read.options()
		if err != nil {
			return err
		}
		w, err := a.loadWithoutWarnings()
		if err != nil {
			return err
		}
		defer w.close()
		// From here on the catalogue, the files and the index of both are held at once.
		a.collectAtGrowth(40)
		results, err := w.Compare(cmd.Context(), names, options)
		if err := w.explain(err); err != nil {
			return err
		}
		comparisons := render.FileComparisons(results)
		switch format.value {
		case "json":
			err = comparisons.JSON(a.Stdout)
		case "markdown":
			err = comparisons.Markdown(a.Stdout)
		case "csv":
			err = comparisons.Rows().CSV(a.Stdout)
		default:
			err = comparisons.Text(a.Stdout, a.style(a.Stdout))
		}
		if err != nil {
			return err
		}
		return detailed.of(!comparisons.Agree())
	}
	return cmd
}

// loadWithoutWarnings is load for a command that sends nothing, and whose report
// the registries' warnings would bury.
func (a *app) loadWithoutWarnings() (*loaded, error) {
	w, diags, err := workspace.Read(a.options())
	if err != nil {
		return nil, err
	}
	if diags.HasErrors() {
		a.printDiagnostics(diags, w.Catalog.Source)
		w.Close()
		return nil, exit(exitFailure)
	}
	return &loaded{a, w}, nil
}
