package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/accept"
	"cantus/internal/catalog/hcledit"
	"cantus/planner"
	"cantus/providers/iswc"
	"cantus/schema"
)

// accept is `drift --accept`: it edits the catalogue, and leaves state for the
// next apply, so that the edit is reviewed like any other.
func (a *app) accept(cmd *cobra.Command, address string) error {
	w, database, err := a.openDatabase(cmd)
	if err != nil {
		return err
	}
	defer w.close()
	inspection, err := w.planner.Inspect(cmd.Context(), address)
	if err := w.explain(err); err != nil {
		return err
	}
	w.heading(database.Registry())
	if at := slices.IndexFunc(w.catalog.Merges, func(m *schema.Merge) bool { return m.Address() == address }); at >= 0 {
		return w.acceptMerge(w.catalog.Merges[at], inspection.Findings)
	}
	switch at := slices.IndexFunc(w.catalog.Works, func(work *schema.Work) bool { return work.Address() == address }); {
	case at < 0:
		return fmt.Errorf("%s is no longer in the catalogue", address)
	case inspection.Unapplied:
		return fmt.Errorf("%s has changes that are not yet applied, which the registry's values would overwrite; undo them first", address)
	case inspection.Remote == nil:
		return w.acceptDeletion(w.catalog.Works[at], database.Registry().Scope.Provider)
	default:
		return w.acceptWork(cmd.Context(), database, w.catalog.Works[at], inspection)
	}
}

func (w *workspace) acceptWork(ctx context.Context, database *iswc.Provider, work *schema.Work, inspection *planner.Inspection) error {
	iswcOf, err := w.planner.ISWCs(ctx, database.Registry().Realm)
	if err != nil {
		return err
	}
	revision := &accept.Revision{Work: new(*work)}
	if len(inspection.Findings) > 0 {
		if revision, err = accept.Revise(w.catalog, work, database.Align(database.View(work), inspection.Remote), inspection.Remote, iswcOf); err != nil {
			return fmt.Errorf("%s: %w", work.Address(), err)
		}
	}
	// An ISWC that is not declared stays in state alone.
	if work.ISWC != "" && work.ISWC != inspection.Remote.ISWC {
		if database.Registry().Realm == planner.Simulated {
			return fmt.Errorf("%s is a simulated ISWC, so it is not written over %s, which %s declares", inspection.Remote.ISWC, work.ISWC, work.Address())
		}
		revision.Work.ISWC = inspection.Remote.ISWC
	}
	differences := schema.Diff(work, revision.Work)
	if len(differences) == 0 {
		w.printf("%s needs no edit to agree with the registry.", work.Address())
		return nil
	}
	err = w.edit(work.Place.File, func(file *hcledit.File) error {
		for _, party := range revision.Parties {
			file.Append(hcledit.Party(party))
		}
		return file.UpdateWork(work, revision.Work)
	})
	if err != nil {
		return err
	}
	w.printf("Edited %s in %s:", work.Address(), work.Place.File)
	for _, difference := range differences {
		w.printf("  %s: %s → %s", difference.Path, cmp.Or(difference.Before, "(none)"), cmp.Or(difference.After, "(none)"))
	}
	for _, party := range revision.Newcomers {
		w.printf("%s has a share of 0, because the registry holds no shares. Set it before you apply.", party)
	}
	return nil
}

// acceptDeletion stops managing a work at the registry that has deleted it.
func (w *workspace) acceptDeletion(work *schema.Work, provider string) error {
	wanted := *work
	wanted.RegisterWith = []string{}
	for _, other := range w.catalog.Providers {
		if other.Name != provider && work.RegistersWith(other.Name) {
			wanted.RegisterWith = append(wanted.RegisterWith, other.Name)
		}
	}
	err := w.edit(work.Place.File, func(file *hcledit.File) error {
		file.Append(hcledit.Removal(&schema.Removal{Code: work.Code, Forget: true, From: []string{provider}}))
		return file.UpdateWork(work, &wanted)
	})
	if err == nil {
		w.printf("Edited %s: %s no longer registers with %q, and a removed block forgets it there.", work.Place.File, work.Address(), provider)
	}
	return err
}

func (w *workspace) acceptMerge(merge *schema.Merge, findings []planner.Finding) error {
	if len(findings) == 0 {
		w.printf("%s needs no edit to agree with the registry.", merge.Address())
		return nil
	}
	rejected := func(ref schema.Ref) bool {
		return slices.ContainsFunc(findings, func(f planner.Finding) bool {
			return ref.Code != "" && ref.Code == f.Code || ref.ISWC == f.Remote.ISWC
		})
	}
	err := w.edit(merge.Place.File, func(file *hcledit.File) error { return file.DropDuplicates(merge, rejected) })
	if err == nil {
		w.printf("Edited %s: %s no longer has the duplicates whose merge was rejected.", merge.Place.File, merge.Address())
	}
	return err
}
