package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer"
	"cantus/internal/catalog/importer/source"
	"cantus/internal/format/textfile"
	"cantus/planner"
	"cantus/schema"
)

// importFlags are the flags of import.
type importFlags struct {
	importer.Options
	out, encoding, codes string
	mapping              []string
	dryRun, fromISWC     bool
	publisher            struct{ name, ipi, code, society, share string }
}

func (a *app) importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import FILE...",
		Short: "Bring works in from spreadsheets, CWR or the ISWC Database",
		Long: `Add works to the catalogue, or update them by work code, from EBR workbooks, CWR
files, Django-Music-Publisher's CSV or any spreadsheet with headings. Nothing is
sent to a registry. A folder without providers is set up for the simulator.

A work that cannot be imported is listed with its row and the cause. The rest
are imported, and the exit code is 1.`,
		Example: `  cantus import works.xlsx --dry-run
  cantus import CW260001NSM_101.V21 --out catalog
  cantus import songs.csv --map 'Ref=code' --publisher 'North Star' --publisher-ipi 297
  cantus import --from-iswc NS0001 NS0002`,
	}
	var f importFlags
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", "the `folder` to import into (default: the catalogue's)")
	flags.BoolVar(&f.dryRun, "dry-run", false, "say what would be done, and write nothing")
	flags.StringArrayVar(&f.mapping, "map", nil, "read a column as a field: `HEADING=FIELD`; repeatable")
	flags.StringVar(&f.encoding, "encoding", "", "the files' `encoding`, if it cannot be detected")
	flags.StringVar(&f.publisher.name, "publisher", "", "your own publisher's `name`, or the label of its party")
	flags.StringVar(&f.publisher.ipi, "publisher-ipi", "", "its IPI name `number`")
	flags.StringVar(&f.publisher.code, "publisher-code", "", "your own `code` for it")
	flags.StringVar(&f.publisher.society, "publisher-society", "", "its `society`")
	flags.StringVar(&f.publisher.share, "publisher-share", "50", "the `percentage` it takes of a controlled writer's manuscript share")
	flags.StringVar(&f.CodePrefix, "generate-codes", "", "give works without a code one that starts with this `prefix`")
	flags.StringSliceVar(&f.AlreadyRegistered, "already-registered", nil, "a `provider`, such as socan, that holds the works already")
	flags.BoolVar(&f.fromISWC, "from-iswc", false, "take the arguments as work codes to fetch from the ISWC Database")
	flags.StringVar(&f.codes, "codes", "", "with --from-iswc, a `file` of work codes, one to a line")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case f.codes != "" && !f.fromISWC:
			return errors.New("--codes goes with --from-iswc")
		case len(args) == 0 && f.codes == "":
			return errors.New("name the files to import or, with --from-iswc, the work codes")
		}
		a.favourMemory()
		d, err := a.openDestination(cmd, f.out)
		if err != nil {
			return err
		}
		defer d.close()
		return d.runImport(cmd, &f, args)
	}
	return cmd
}

func (d *destination) runImport(cmd *cobra.Command, f *importFlags, args []string) (err error) {
	if err := d.checkAlreadyRegistered(f.AlreadyRegistered); err != nil {
		return err
	}
	var files []*source.File
	if f.fromISWC {
		files, err = d.fetch(cmd, f, args)
	} else {
		files, err = d.readFiles(f, args)
	}
	if err != nil {
		return err
	}
	report, err := importer.Import(d.Target, files, f.Options)
	if err := cmp.Or(err, cmd.Context().Err()); err != nil {
		return err
	}
	if len(report.Changes) > 0 {
		report.Changes = append(d.starter, report.Changes...)
	}
	if len(report.Changes) > 0 && !f.dryRun {
		if err := errors.Join(os.MkdirAll(d.dir, 0o755), hcledit.Save(d.dir, report.Changes)); err != nil {
			return err
		}
	}
	d.printImport(files, report, f.dryRun)
	if len(report.Rejected) > 0 {
		return exit(exitFailure)
	}
	return nil
}

// checkAlreadyRegistered puts the names in lower case, as providers' are.
func (d *destination) checkAlreadyRegistered(names []string) error {
	for i := range names {
		names[i] = strings.ToLower(strings.TrimSpace(names[i]))
	}
	for _, provider := range d.providers {
		if _, searchable := provider.(planner.Database); searchable && slices.Contains(names, provider.Registry().Scope.Provider) {
			return fmt.Errorf("--already-registered is not for the %s: a work that is there is found by its code and adopted", provider.Registry().Title)
		}
	}
	return nil
}

func (d *destination) readFiles(f *importFlags, names []string) (files []*source.File, err error) {
	options := source.Options{Encoding: f.encoding}
	if options.Map, err = source.ParseMapping(f.mapping); err != nil {
		return nil, err
	}
	if options.PublisherShare, err = schema.ParseShare(f.publisher.share); err != nil {
		return nil, fmt.Errorf("--publisher-share: %w", err)
	}
	if options.Publisher, err = f.ownPublisher(d.catalog); err != nil {
		return nil, err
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
	return files, nil
}

// ownPublisher returns the party that the publisher flags describe, or nil.
func (f *importFlags) ownPublisher(catalog *schema.Catalog) (_ *schema.Party, err error) {
	given := f.publisher
	p := &schema.Party{Name: textfile.Clean(given.name), Code: textfile.Clean(given.code)}
	switch {
	case p.Name == "" && given.ipi+given.code+given.society != "":
		return nil, errors.New("give the publisher's name too, with --publisher")
	case p.Name == "":
		return nil, nil
	}
	if given.ipi != "" {
		if p.IPI, err = schema.ParseIPI(given.ipi); err != nil {
			return nil, fmt.Errorf("--publisher-ipi: %w", err)
		}
	}
	if given.society != "" {
		if p.Society, err = schema.ParseSociety(given.society); err != nil {
			return nil, fmt.Errorf("--publisher-society: %w", err)
		}
	}
	declared := slices.DeleteFunc(slices.Clone(catalog.Parties), func(o *schema.Party) bool {
		return o.Unknown || o.Label != strings.TrimPrefix(p.Name, "party.") && !strings.EqualFold(o.Name, p.Name)
	})
	if len(declared) == 1 {
		p.Name = declared[0].FullName()
	}
	if len(declared) == 1 && p.IPI == "" && p.Code == "" {
		p.IPI, p.Code = declared[0].IPI, declared[0].Code
	}
	return p, nil
}

// fetch searches the ISWC Database for our works with the given codes.
func (d *destination) fetch(cmd *cobra.Command, f *importFlags, codes []string) ([]*source.File, error) {
	if d.starter != nil {
		return nil, errors.New(`--from-iswc needs a catalogue with a provider "iswc" block, which says whose works to fetch`)
	}
	database, err := d.database()
	if err != nil {
		return nil, err
	}
	if codes, err = source.Codes(codes, f.codes, f.encoding); err != nil {
		return nil, err
	}
	if err := database.Ready(); err != nil {
		return nil, err
	}
	registry := database.Registry()
	progress := planner.Progress{Registry: registry, Activity: "Reading", Total: (len(codes) + registry.BatchSize - 1) / registry.BatchSize}
	defer d.progress.Close()
	held := make(map[string]*schema.Work)
	for batch := range slices.Chunk(codes, registry.BatchSize) {
		d.progress.Update(progress)
		remotes, err := database.Search(cmd.Context(), batch)
		if err != nil {
			return nil, err
		}
		for _, remote := range remotes {
			// Once declared, an ISWC from a rehearsal would be sent to production.
			if held[strings.ToUpper(remote.Work.Code)] = remote.Work; registry.Realm != planner.Production {
				remote.Work.ISWC = ""
			}
		}
		progress.Done++
	}
	d.progress.Update(progress)
	found := convert(codes, func(code string) source.Found { return source.Found{Code: code, Work: held[strings.ToUpper(code)]} })
	file := source.FromRegistry(registry.Title, registry.Scope.Provider, found)
	file.Name = describe(registry)
	return []*source.File{file}, nil
}
