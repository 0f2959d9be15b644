package cli

import (
	"bytes"
	"os"

	"github.com/hashicorp/hcl/v2"
	"github.com/spf13/cobra"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/parallel"
	"cantus/schema"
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
		changes, err := a.format()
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

// format returns the changes that formatting would make.
func (a *app) format() (changes []hcledit.Change, _ error) {
	root, err := os.OpenRoot(a.dir)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	names, err := schema.Files(root.FS())
	if err != nil {
		return nil, err
	}
	files, faults := make([]hcledit.Change, len(names)), make([]hcl.Diagnostics, len(names))
	parallel.Each(len(names), func(i int) {
		before, err := root.ReadFile(names[i])
		if files[i] = (hcledit.Change{Name: names[i], Before: before}); err != nil {
			faults[i] = errorDiagnostics(err.Error())
		} else {
			files[i].After, faults[i] = schema.Format(names[i], before)
		}
	})
	var diags hcl.Diagnostics
	sources := map[string][]byte{}
	for i, file := range files {
		diags, sources[file.Name] = append(diags, faults[i]...), file.After
		if !bytes.Equal(file.Before, file.After) {
			changes = append(changes, file)
		}
	}
	if diags.HasErrors() {
		a.printDiagnostics(diags, func(name string) []byte { return sources[name] })
		return nil, exit(exitFailure)
	}
	return changes, nil
}
