package workspace

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing/fstest"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer"
	"cantus/internal/catalog/scaffold"
	"cantus/planner"
	"cantus/schema"
)

// Destination is the catalogue that works are imported into. Its folder may not
// exist yet.
type Destination struct {
	*Workspace
	target importer.Target
	// starter gives providers to a catalogue that has none.
	starter []hcledit.Change
}

// OpenDestination opens the folder out, or the catalogue's own if that is empty.
// A folder within the catalogue is a part of it, and any other is a catalogue of
// its own.
func OpenDestination(ctx context.Context, options Options, out string) (_ *Destination, err error) {
	if out != "" {
		if err := checkNotReserved(options.Dir, out); err != nil {
			return nil, err
		}
	}
	target := importer.Target{FS: fstest.MapFS{}, Folder: subfolder(options.Dir, out)}
	if target.Folder == "" && out != "" {
		options.Dir = out
	}
	d := &Destination{Workspace: &Workspace{options: options}, target: target}
	d.root, err = openFolder(options.Dir)
	if err == nil {
		d.target.FS = d.root.FS()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if err := d.load(ctx); err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

// Simulated reports whether the catalogue had no providers, so that the import
// gives it the simulator's.
func (d *Destination) Simulated() bool { return d.starter != nil }

// subfolder returns out as a path within the catalogue in dir. It returns "" if
// out is a catalogue of its own: elsewhere, hidden, or in a folder that holds no
// HCL file.
func subfolder(dir, out string) string {
	top, _ := fs.Glob(os.DirFS(dir), "*.hcl") // Only a bad pattern fails.
	relative, err := filepath.Rel(resolve(dir), resolve(out))
	relative = filepath.ToSlash(relative)
	hidden := slices.ContainsFunc(strings.Split(relative, "/"), func(name string) bool { return strings.HasPrefix(name, ".") })
	if out == "" || len(top) == 0 || hidden || err != nil {
		return ""
	}
	return relative
}

func (d *Destination) load(ctx context.Context) error {
	catalog, diags := schema.Load(d.target.FS, d.options.Load)
	d.Catalog, d.target.Catalog = catalog, catalog
	if len(catalog.Providers) == 0 {
		if err := refuseNesting(d.Dir()); err != nil {
			return err
		}
	}
	if len(catalog.Providers) == 0 && !diags.HasErrors() {
		if err := d.addStarterProviders(); err != nil {
			return err
		}
	}
	diags = d.configure(diags)
	if diags.HasErrors() {
		return &InvalidError{diags, catalog.Source, "the catalogue has errors, so nothing was imported"}
	}
	for _, provider := range d.Providers {
		d.target.Checks = append(d.target.Checks, importer.Check{Provider: provider.Registry().Scope.Provider, Check: provider.Check})
	}
	if d.Simulated() {
		return nil
	}
	err := d.openState(ctx, Access{})
	if err == nil {
		d.target.AssignedISWC, err = d.Planner.ISWCs(ctx, planner.Simulated)
	}
	return err
}

// addStarterProviders gives the catalogue the simulator's providers, for now in memory.
func (d *Destination) addStarterProviders() error {
	starter := scaffold.Providers(ProviderTypes())
	raw, err := fs.ReadFile(d.target.FS, starter.Name)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	file, err := hcledit.Edit(starter.Name, raw)
	if err != nil {
		return err
	}
	file.Append(starter.Content)
	change, err := file.Change()
	if err != nil {
		return err
	}
	parsed, _ := schema.Load(fstest.MapFS{starter.Name: {Data: starter.Content}}, schema.Options{})
	d.Catalog.Providers = parsed.Providers
	d.starter = []hcledit.Change{change}
	return nil
}
