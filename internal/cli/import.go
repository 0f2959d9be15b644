package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/importer"
	"cantus/internal/catalog/importer/source"
	"cantus/internal/render"
	"cantus/internal/workspace"
)

// importFlags are the flags of import.
type importFlags struct {
	importer.Options
	read               readFlags
	out, report, codes string
	dryRun, fromISWC   bool
}

func (a *app) importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import FILE...",
		Short: "Bring works in from spreadsheets, CWR or the ISWC Database",
		Long: `Add works to the catalogue, or update them by work code, from EBR workbooks, CWR
files, Django-Music-Publisher's CSV or any spreadsheet with headings. Nothing is
sent to a registry. A folder without providers is set up for the simulator.

Each cause of trouble is given once, with a count and three examples; --report
lists every work. If some works cannot be imported, the rest are, and the exit
code is 1.`,
		Example: `  cantus import works.xlsx --dry-run
  cantus import CW260001NSM_101.V21 --out catalog
  cantus import songs.csv --map 'Ref=code' --publisher 'North Star' --publisher-ipi 297
  cantus import --from-iswc NS0001 NS0002`,
	}
	var f importFlags
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", "the `folder` to import into (default: the catalogue's)")
	flags.BoolVar(&f.dryRun, "dry-run", false, "say what would be done, and write nothing")
	flags.StringVar(&f.report, "report", "", "write what became of every work to this CSV or xlsx `file`")
	f.read.attach(flags)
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
		case !f.fromISWC && isTerraformImport(args):
			return fmt.Errorf("import reads files, and takes no address. For a work that the ISWC Database has, run `cantus import --from-iswc %s`. "+
				"If %s is declared already, the next plan finds it there by its code; name the societies that have it in its already_registered", args[1], args[0])
		}
		a.favourMemory()
		d, err := workspace.OpenDestination(cmd.Context(), a.options(), f.out)
		if err != nil {
			return err
		}
		defer d.Close()
		return (&importing{a, d}).run(cmd, &f, args)
	}
	return cmd
}

// isTerraformImport reports whether the arguments are an address and an ID, and not two files.
func isTerraformImport(args []string) bool {
	if len(args) != 2 || !strings.HasPrefix(args[0], "work.") {
		return false
	}
	_, err := os.Stat(args[0])
	return err != nil
}

// importing is the program with a destination open.
type importing struct {
	*app
	*workspace.Destination
}

func (d *importing) run(cmd *cobra.Command, f *importFlags, args []string) (err error) {
	// Providers' names are in lower case.
	f.AlreadyRegistered = convert(f.AlreadyRegistered, func(name string) string { return strings.ToLower(strings.TrimSpace(name)) })
	if err := d.CheckAlreadyRegistered(f.AlreadyRegistered); err != nil {
		return err
	}
	if err := d.checkListFile(f.report, append([]string{f.codes}, args...)); err != nil {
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
	report, err := d.Import(cmd.Context(), files, f.Options, f.dryRun)
	if err != nil {
		return err
	}
	result := &render.Import{Report: report, Files: files, DryRun: f.dryRun}
	if err := errors.Join(d.printImport(result, f.report), d.writeListFile(f.report, result)); err != nil {
		return err
	}
	if len(report.Rejected) > 0 {
		return exit(exitFailure)
	}
	return nil
}

func (d *importing) fetch(cmd *cobra.Command, f *importFlags, args []string) ([]*source.File, error) {
	codes, err := source.Codes(args, f.codes, f.read.encoding)
	if err != nil {
		return nil, err
	}
	defer d.progress.Close()
	file, registry, err := d.Fetch(cmd.Context(), codes)
	if err != nil {
		return nil, err
	}
	file.Name = describe(registry)
	return []*source.File{file}, nil
}

func (d *importing) readFiles(f *importFlags, names []string) ([]*source.File, error) {
	options, err := f.read.options()
	if err != nil {
		return nil, err
	}
	return d.ReadFiles(names, options)
}
