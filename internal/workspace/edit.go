package workspace

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"testing/fstest"

	"github.com/hashicorp/hcl/v2"

	"cantus/internal/catalog/accept"
	"cantus/internal/catalog/hcledit"
	"cantus/planner"
	"cantus/schema"
)

// Accept edits the catalogue to take the database's side of the drift at an address.
func (w *Workspace) Accept(ctx context.Context, address string) (planner.Registry, accept.Edit, error) {
	database, err := Database[planner.Aligner](w)
	if err != nil {
		return planner.Registry{}, accept.Edit{}, err
	}
	edit, err := accept.Prepare(ctx, w.Planner, database, address)
	if err == nil && edit.Kind != accept.Nothing {
		err = w.edit(edit.File, edit.Make)
	}
	return database.Registry(), edit, err
}

// DecisionsFile is where [Workspace.Decide] writes.
const DecisionsFile = "decisions.hcl"

// Decide adds the block that answers a workflow task.
func (w *Workspace) Decide(decision *schema.Decision) error {
	for _, earlier := range w.Catalog.Decisions {
		if earlier.Task == decision.Task {
			return fmt.Errorf("task %d is already decided at %s; edit that block", decision.Task, earlier.Place)
		}
	}
	return w.edit(DecisionsFile, func(file *hcledit.File) error {
		file.Append(hcledit.Decision(decision))
		return nil
	})
}

// AcceptISWCs declares the ISWCs that real societies have returned, and returns those.
func (w *Workspace) AcceptISWCs(ctx context.Context) ([]planner.ReturnedISWC, error) {
	returned, err := w.Planner.ReturnedISWCs(ctx)
	if err != nil {
		return nil, err
	}
	returned = slices.DeleteFunc(returned, func(r planner.ReturnedISWC) bool { return r.Rehearsed || r.Disputed })
	byFile := map[string][]planner.ReturnedISWC{}
	for _, r := range returned {
		byFile[r.Work.Place.File] = append(byFile[r.Work.Place.File], r)
	}
	var changes []hcledit.Change
	for _, name := range slices.Sorted(maps.Keys(byFile)) {
		change, err := w.prepareEdit(name, func(file *hcledit.File) (err error) {
			for _, r := range byFile[name] {
				wanted := *r.Work
				wanted.ISWC = r.ISWC
				err = errors.Join(err, file.UpdateWork(r.Work, &wanted))
			}
			return err
		})
		if err != nil {
			return nil, err
		}
		changes = append(changes, change)
	}
	return returned, w.saveEdits(changes...)
}

// edit changes one of the catalogue's files, or makes it, unless that would
// leave the catalogue with errors.
func (w *Workspace) edit(name string, change func(*hcledit.File) error) error {
	edited, err := w.prepareEdit(name, change)
	if err != nil {
		return err
	}
	return w.saveEdits(edited)
}

func (w *Workspace) prepareEdit(name string, change func(*hcledit.File) error) (hcledit.Change, error) {
	raw, err := w.root.ReadFile(name)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return hcledit.Change{}, err
	}
	file, err := hcledit.Edit(name, raw)
	if err != nil {
		return hcledit.Change{}, err
	}
	if err := change(file); err != nil {
		return hcledit.Change{}, err
	}
	return file.Change()
}

func (w *Workspace) saveEdits(edits ...hcledit.Change) error {
	catalog, diags, err := w.loadEdited(edits)
	if err != nil {
		return err
	}
	if diags.HasErrors() {
		return invalidEdit(catalog, diags)
	}
	return hcledit.Save(w.Dir(), edits)
}

func invalidEdit(edited *schema.Catalog, diags hcl.Diagnostics) error {
	return &InvalidError{diags, edited.Source, "the catalogue would not be valid with that change, so no file was written"}
}

// loadEdited returns the catalogue as the edits would leave it, with its diagnostics.
func (w *Workspace) loadEdited(edits []hcledit.Change) (*schema.Catalog, hcl.Diagnostics, error) {
	names, err := schema.Files(w.root.FS())
	if err != nil {
		return nil, nil, err
	}
	files := fstest.MapFS{}
	for _, name := range names {
		files[name] = &fstest.MapFile{Data: w.Catalog.Source(name)}
	}
	for _, name := range w.providerFiles() {
		content, err := w.root.ReadFile(name)
		if err != nil {
			return nil, nil, err
		}
		files[name] = &fstest.MapFile{Data: content}
	}
	for _, edited := range edits {
		files[edited.Name] = &fstest.MapFile{Data: edited.After}
	}

	catalog, diags := schema.Load(files, w.options.Load)
	diags = (&Workspace{Catalog: catalog, options: w.options}).configure(diags)
	return catalog, diags, nil
}
