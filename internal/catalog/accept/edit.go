package accept

import (
	"context"
	"fmt"
	"slices"

	"cantus/internal/catalog/hcledit"
	"cantus/planner"
	"cantus/schema"
)

// Kind is what taking the registry's side comes to.
type Kind int

// The kinds of edit.
const (
	// Nothing means that the catalogue already agrees with the registry.
	Nothing Kind = iota
	// ReviseWork gives a work the registry's values.
	ReviseWork
	// ForgetWork stops managing a work at the registry that has deleted it.
	ForgetWork
	// DropDuplicates takes out of a merge the duplicates whose merge was rejected.
	DropDuplicates
)

// Edit is the change to one file that takes the registry's side. State is left
// for the next apply, so that the edit is reviewed like any other.
type Edit struct {
	Kind Kind
	File string
	// Make changes the file. It is nil if Kind is Nothing.
	Make func(*hcledit.File) error
	// Differences and Newcomers describe a revised work.
	Differences []schema.Difference
	Newcomers   []*schema.Party
}

// Prepare reads the work or merge at an address from the database, and returns
// the edit that makes the planner's catalogue agree.
func Prepare(ctx context.Context, p *planner.Planner, database planner.Aligner, address string) (Edit, error) {
	inspection, err := p.Inspect(ctx, address)
	if err != nil {
		return Edit{}, err
	}
	c := p.Catalog
	if at := slices.IndexFunc(c.Merges, func(m *schema.Merge) bool { return m.Address() == address }); at >= 0 {
		return dropDuplicates(c.Merges[at], inspection.Findings), nil
	}
	switch at := slices.IndexFunc(c.Works, func(work *schema.Work) bool { return work.Address() == address }); {
	case at < 0:
		return Edit{}, fmt.Errorf("%s is no longer in the catalogue", address)
	case inspection.Unapplied:
		return Edit{}, fmt.Errorf("%s has changes that are not yet applied, which the registry's values would overwrite; undo them first", address)
	case inspection.Remote == nil:
		return forgetWork(c, c.Works[at], database.Registry().Scope.Provider), nil
	default:
		return reviseWork(ctx, p, database, c.Works[at], inspection)
	}
}

func reviseWork(ctx context.Context, p *planner.Planner, database planner.Aligner, work *schema.Work, inspection *planner.Inspection) (Edit, error) {
	remote := inspection.Remote
	iswcOf, err := p.ISWCs(ctx, database.Registry().Realm)
	if err != nil {
		return Edit{}, err
	}
	revision := &Revision{Work: new(*work)}
	if len(inspection.Findings) > 0 {
		if revision, err = Revise(p.Catalog, work, database.Align(database.View(work), remote), remote, iswcOf); err != nil {
			return Edit{}, fmt.Errorf("%s: %w", work.Address(), err)
		}
	}
	// An ISWC that is not declared stays in state alone.
	if work.ISWC != "" && work.ISWC != remote.ISWC {
		if database.Registry().IsSimulated() {
			return Edit{}, fmt.Errorf("%s is a simulated ISWC, so it is not written over %s, which %s declares", remote.ISWC, work.ISWC, work.Address())
		}
		revision.Work.ISWC = remote.ISWC
	}
	differences := schema.Diff(work, revision.Work)
	if len(differences) == 0 {
		return Edit{}, nil
	}
	return Edit{Kind: ReviseWork, File: work.Place.File, Differences: differences, Newcomers: revision.Newcomers, Make: func(file *hcledit.File) error {
		for _, party := range revision.Parties {
			file.Append(hcledit.Party(party))
		}
		return file.UpdateWork(work, revision.Work)
	}}, nil
}

func forgetWork(c *schema.Catalog, work *schema.Work, provider string) Edit {
	wanted := *work
	wanted.RegisterWith = []string{}
	for _, other := range c.Providers {
		if other.Name != provider && work.RegistersWith(other.Name) {
			wanted.RegisterWith = append(wanted.RegisterWith, other.Name)
		}
	}
	return Edit{Kind: ForgetWork, File: work.Place.File, Make: func(file *hcledit.File) error {
		file.Append(hcledit.Removal(&schema.Removal{Code: work.Code, Forget: true, From: []string{provider}}))
		return file.UpdateWork(work, &wanted)
	}}
}

func dropDuplicates(merge *schema.Merge, findings []planner.Finding) Edit {
	if len(findings) == 0 {
		return Edit{}
	}
	rejected := func(ref schema.Ref) bool {
		return slices.ContainsFunc(findings, func(f planner.Finding) bool {
			return ref.Code != "" && ref.Code == f.Code || ref.ISWC == f.Remote.ISWC
		})
	}
	return Edit{Kind: DropDuplicates, File: merge.Place.File, Make: func(file *hcledit.File) error { return file.DropDuplicates(merge, rejected) }}
}
