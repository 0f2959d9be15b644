package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer"
	"cantus/internal/catalog/importer/source"
	"cantus/internal/codes/partyname"
	"cantus/planner"
	"cantus/schema"
)

// CheckAlreadyRegistered refuses the name of a provider that can be searched.
func (d *Destination) CheckAlreadyRegistered(names []string) error {
	for _, database := range planner.Implementing[planner.Database](d.Providers) {
		if registry := database.Registry(); slices.Contains(names, registry.Scope.Provider) {
			return fmt.Errorf("--already-registered is not for the %s: a work that is there is found by its code and adopted", registry.Title)
		}
	}
	return nil
}

// CheckReport refuses a name for the import's full list that
// [Workspace.CheckOutput] does, or that is one of the files to import.
func (d *Destination) CheckReport(name string, inputs []string) error {
	// If there is no such file yet, it is the same as none.
	existing, _ := os.Stat(name)
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(info, existing) {
			return fmt.Errorf("--report would replace %s, which is to be imported; choose another name", input)
		}
	}
	return d.CheckOutput(name)
}

// ReadFiles reads files of works. The publishers in the options may be named by
// the labels of their parties.
func (w *Workspace) ReadFiles(names []string, options source.Options) (files []*source.File, _ error) {
	if options.Publisher != nil {
		options.Publisher = w.asDeclared(*options.Publisher)
	}
	options.OtherPublishers = slices.Clone(options.OtherPublishers)
	for i, p := range options.OtherPublishers {
		options.OtherPublishers[i] = w.asDeclared(*p)
	}
	// A writer who is declared has been asked about already.
	options.People = slices.Clone(options.People)
	for _, p := range w.Catalog.Parties {
		if p.Name == "" && partyname.LooksLikeCompany(p.FullName()) {
			options.People = append(options.People, p.FullName())
		}
	}
	for _, name := range names {
		file, err := source.Read(name, options)
		if err != nil {
			return nil, err
		}
		if len(file.Drafts) == 0 {
			return nil, fmt.Errorf("%s holds no works", name)
		}
		files = append(files, file)
	}
	source.ShareControl(files, w.Catalog.Works)
	return files, nil
}

// asDeclared completes a party from the catalogue, if just one has its label or name.
func (w *Workspace) asDeclared(party schema.Party) *schema.Party {
	declared := slices.DeleteFunc(slices.Clone(w.Catalog.Parties), func(other *schema.Party) bool {
		return other.Unknown || other.Label != strings.TrimPrefix(party.Name, "party.") && !strings.EqualFold(other.Name, party.Name)
	})
	if len(declared) == 1 {
		party.Name = declared[0].FullName()
		if party.IPI == "" && party.Code == "" {
			party.IPI, party.Code = declared[0].IPI, declared[0].Code
		}
	}
	return &party
}

// Fetch searches the database for our works with the given codes.
func (d *Destination) Fetch(ctx context.Context, codes []string) (*source.File, planner.Registry, error) {
	if d.Simulated() {
		return nil, planner.Registry{}, errors.New(`--from-iswc needs a catalogue with a provider "iswc" block, which says whose works to fetch`)
	}
	database, err := Database[planner.Database](d.Workspace)
	if err != nil {
		return nil, planner.Registry{}, err
	}
	works, err := d.Planner.Fetch(ctx, codes)
	if err != nil {
		return nil, planner.Registry{}, err
	}
	found := make([]source.Found, len(codes))
	for i, code := range codes {
		found[i] = source.Found{Code: code, Work: works[i]}
	}
	registry := database.Registry()
	return source.FromRegistry(registry.Title, registry.Scope.Provider, found), registry, nil
}

// Import works out what the files change in the catalogue and, unless this is a
// dry run, writes that.
func (d *Destination) Import(ctx context.Context, files []*source.File, options importer.Options, dryRun bool) (*importer.Report, error) {
	report, err := importer.Import(d.target, files, options)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if len(report.Changes) == 0 {
		return report, nil
	}
	report.Changes = append(d.starter, report.Changes...)
	if dryRun {
		return report, nil
	}
	return report, errors.Join(os.MkdirAll(d.Dir(), 0o755), hcledit.Save(d.Dir(), report.Changes))
}
