package workspace

import (
	"context"
	"fmt"

	"cantus/internal/catalog/compare"
	"cantus/internal/catalog/importer/source"
	"cantus/planner"
)

// Compare sets files of works against the catalogue. It reads state for the ISWCs
// that have been assigned, without the lock, and does without them if it cannot.
func (w *Workspace) Compare(ctx context.Context, names []string, options source.Options) ([]*compare.Result, error) {
	options.KeepSharedIPIs = true
	files, err := w.ReadFiles(names, options)
	if err != nil {
		return nil, err
	}
	ours := compare.Catalogue{Catalog: w.Catalog}
	if err := w.findAssignedISWCs(ctx, &ours); err != nil {
		ours.Unknown = append(ours.Unknown, fmt.Sprintf("ISWCs that were assigned and are not declared: state could not be read (%s).", err))
	}
	results := compare.Files(ours, files)
	return results, ctx.Err()
}

func (w *Workspace) findAssignedISWCs(ctx context.Context, ours *compare.Catalogue) (err error) {
	if err := w.Open(ctx, Access{}); err != nil {
		return err
	}
	if ours.ISWC, err = w.Planner.ISWCs(ctx, planner.Production); err != nil {
		return err
	}
	ours.RehearsedISWC, err = w.Planner.ISWCs(ctx, planner.Simulated)
	return err
}
