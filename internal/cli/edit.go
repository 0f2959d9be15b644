package cli

import (
	"errors"
	"io/fs"
	"testing/fstest"

	"cantus/internal/catalog/hcledit"
	"cantus/schema"
)

// edit changes one of the catalogue's files, or makes it, unless that would
// leave the catalogue with errors.
func (w *workspace) edit(name string, change func(*hcledit.File) error) error {
	raw, err := w.root.ReadFile(name)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	file, err := hcledit.Edit(name, raw)
	if err != nil {
		return err
	}
	if err := change(file); err != nil {
		return err
	}
	edited, err := file.Change()
	if err != nil {
		return err
	}
	if err := w.checkEdit(edited); err != nil {
		return err
	}
	return hcledit.Save(w.dir, []hcledit.Change{edited})
}

func (w *workspace) checkEdit(edited hcledit.Change) error {
	names, err := schema.Files(w.root.FS())
	if err != nil {
		return err
	}
	files := fstest.MapFS{}
	for _, name := range names {
		files[name] = &fstest.MapFile{Data: w.catalog.Source(name)}
	}
	for _, name := range w.templates() {
		content, err := w.root.ReadFile(name)
		if err != nil {
			return err
		}
		files[name] = &fstest.MapFile{Data: content}
	}
	files[edited.Name] = &fstest.MapFile{Data: edited.After}

	catalog, diags := schema.Load(files, w.loadOptions())
	if diags = (&workspace{app: w.app, catalog: catalog}).configure(diags); diags.HasErrors() {
		w.printDiagnostics(diags, catalog.Source)
		return errors.New("the catalogue would not be valid with that change, so no file was written")
	}
	return nil
}
