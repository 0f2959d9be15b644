package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer"
	"cantus/planner"
	"cantus/schema"
)

const (
	providersFile      = "providers.hcl"
	simulatedProviders = `# Both registries are simulated: nothing leaves this machine. To register works
# for real, put in your own details and change each environment.

provider "iswc" {
  environment = "simulator"
  agency      = "101"
}

provider "socan" {
  environment   = "simulator"
  member_no     = "9999999"
  contact_name  = "Rights Desk"
  contact_email = "rights@example.com"
}
`
)

// destination is the catalogue that works are imported into. Its folder may not
// exist yet.
type destination struct {
	*workspace
	importer.Target
	// starter gives providers to a catalogue that has none.
	starter []hcledit.Change
}

func (a *app) openDestination(cmd *cobra.Command, out string) (_ *destination, err error) {
	d := &destination{workspace: &workspace{app: a}, Target: importer.Target{FS: fstest.MapFS{}}}
	if d.Folder = a.subfolder(out); d.Folder == "" && out != "" {
		a.dir = out
	}
	switch d.root, err = os.OpenRoot(a.dir); {
	case err == nil:
		d.FS = d.root.FS()
	case !errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("cannot open the catalogue's folder: %w", err)
	}
	if err := d.load(cmd); err != nil {
		d.close()
		return nil, err
	}
	return d, nil
}

// subfolder returns out as a path within the catalogue, or "" if it is a
// catalogue of its own: elsewhere, hidden, or in a folder that holds no HCL file.
func (a *app) subfolder(out string) string {
	top, _ := fs.Glob(os.DirFS(a.dir), "*.hcl") // fails only on a bad pattern
	outer, outerErr := filepath.Abs(a.dir)
	inner, innerErr := filepath.Abs(out)
	relative, err := filepath.Rel(outer, inner)
	relative = filepath.ToSlash(relative)
	hidden := slices.ContainsFunc(strings.Split(relative, "/"), func(name string) bool { return strings.HasPrefix(name, ".") })
	if out == "" || len(top) == 0 || hidden || errors.Join(outerErr, innerErr, err) != nil {
		return ""
	}
	return relative
}

func (d *destination) load(cmd *cobra.Command) error {
	catalog, diags := schema.Load(d.FS, d.loadOptions())
	d.catalog, d.Catalog = catalog, catalog
	if len(catalog.Providers) == 0 {
		if err := refuseNesting(d.dir); err != nil {
			return err
		}
	}
	if len(catalog.Providers) == 0 && !diags.HasErrors() {
		if err := d.simulate(); err != nil {
			return err
		}
	}
	if diags = d.configure(diags); diags.HasErrors() {
		d.printDiagnostics(diags, catalog.Source)
		return errors.New("the catalogue has errors, so nothing was imported")
	}
	d.Checks = convert(d.providers, func(p planner.Provider) importer.Check {
		return importer.Check{Provider: p.Registry().Scope.Provider, Check: p.Check}
	})
	if d.starter != nil {
		return nil
	}
	err := d.openState(cmd, readState)
	if err == nil {
		d.AssignedISWC, err = d.planner.ISWCs(cmd.Context(), planner.Simulated)
	}
	return err
}

// simulate gives the catalogue the simulator's providers, for now in memory.
func (d *destination) simulate() error {
	raw, err := fs.ReadFile(d.FS, providersFile)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	file, err := hcledit.Edit(providersFile, raw)
	if err != nil {
		return err
	}
	file.Append([]byte(simulatedProviders))
	change, err := file.Change()
	starter, _ := schema.Load(fstest.MapFS{providersFile: {Data: []byte(simulatedProviders)}}, schema.Options{})
	d.starter, d.catalog.Providers = []hcledit.Change{change}, starter.Providers
	return err
}

func (d *destination) close() {
	if d.root != nil {
		d.workspace.close()
	}
}
