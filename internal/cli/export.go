package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/exporter"
	"cantus/internal/format/ebr"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
)

func (a *app) exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export",
		Short: "Write the works as a workbook, CSV or JSON",
		Long: `Write the catalogue's works, with the ISWCs that they have been assigned. This is
offline.

ebr is the workbook that SOCAN is sent, for the works that are registered with
it. csv has every work, with its accents and however many writers. json has all
that is declared. ` + "`cantus import`" + ` reads ebr and csv.`,
		Example: `  cantus export --format ebr --out socan.xlsx
  cantus export --format csv > works.csv`,
		Args: cobra.NoArgs,
	}
	format := formatFlag(cmd, "csv", "ebr", "json")
	out := cmd.Flags().String("out", "", "the `file` to write (default: standard output)")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := checkExport(format.value, *out, cmd.Flags().Changed("format"), terminalWidth(a.Stdout) > 0); err != nil {
			return err
		}
		a.favourMemory()
		w, err := a.open(cmd, readState)
		if err != nil {
			return err
		}
		defer w.close()
		return w.export(cmd, format.value, *out)
	}
	return cmd
}

func checkExport(format, out string, chosen, terminal bool) error {
	extension := strings.ToLower(filepath.Ext(out))
	implied := map[string]string{".xlsx": "ebr", ".csv": "csv", ".json": "json"}[extension]
	switch {
	case !chosen && out != "":
		return errors.New("say what to write in that file, with --format ebr, csv or json")
	case implied != "" && implied != format:
		return fmt.Errorf("--format %s does not write a %s file; use --format %s, or another name", format, extension, implied)
	case format == "ebr" && out == "" && terminal:
		return errors.New("a workbook cannot be shown in a terminal; name a file with --out")
	}
	return nil
}

func (w *workspace) export(cmd *cobra.Command, format, out string) error {
	inbox, realm := w.exportFor(format)
	works, err := w.worksWithISWCs(cmd, realm, inbox)
	if err != nil {
		return err
	}
	var omitted []exporter.Omission
	write := func(to io.Writer) (err error) {
		switch {
		case format == "csv":
			return exporter.CSV(to, works)
		case format == "json":
			return exporter.JSON(to, works)
		case inbox == nil:
			omitted, err = exporter.EBR(to, ebr.Header(ebr.English), ebr.English, works)
			return err
		}
		file, err := inbox.Pack(0, convert(works, inbox.View))
		if err == nil {
			_, err = to.Write(file.Content)
		}
		return err
	}
	if out == "" {
		err = write(w.Stdout)
	} else if err = writeFile(out, write); err == nil {
		w.notef("Wrote %s to %s.", render.Count(len(works)-len(omitted), "work"), out)
	}
	w.report(convert(omitted, func(o exporter.Omission) schema.Problem {
		return o.Work.Place.Errorf("Work left out of the workbook", "The %v.", o.Cause)
	}))
	if err == nil && len(omitted) > 0 {
		return exit(exitFailure)
	}
	return err
}

// exportFor returns the provider whose workbook is wanted, if any, and how real
// an ISWC must be to be exported.
func (w *workspace) exportFor(format string) (planner.Inbox, planner.Realm) {
	realm := planner.Simulated
	for _, provider := range w.providers {
		if inbox, ok := provider.(planner.Inbox); ok && format == "ebr" {
			return inbox, inbox.Registry().Realm
		}
		realm = max(realm, provider.Registry().Realm)
	}
	if format == "ebr" {
		return nil, planner.Production
	}
	return nil, realm
}

// worksWithISWCs returns the works that go to a provider, or all if that is nil.
func (w *workspace) worksWithISWCs(cmd *cobra.Command, realm planner.Realm, only planner.Inbox) ([]*schema.Work, error) {
	known, err := w.planner.ISWCs(cmd.Context(), realm)
	if err != nil {
		return nil, err
	}
	genuine, err := w.planner.ISWCs(cmd.Context(), planner.Production)
	if err != nil {
		return nil, err
	}
	works := slices.Clone(w.catalog.Works)
	if only != nil {
		registry := only.Registry()
		works = slices.DeleteFunc(works, func(work *schema.Work) bool { return !work.RegistersWith(registry.Scope.Provider) })
		if n := len(w.catalog.Works) - len(works); n > 0 {
			w.notef("Left out, as not registered with %s: %s.", registry.Title, render.Count(n, "work"))
		}
	}
	rehearsed := 0
	for i, work := range works {
		if iswc := known(work); iswc != work.ISWC {
			assigned := *work
			assigned.ISWC, works[i] = iswc, &assigned
		}
		if works[i].ISWC != genuine(work) {
			rehearsed++
		}
	}
	if rehearsed > 0 {
		w.notef("This export has %s from a simulated or test environment. Do not send it to a society.", render.Count(rehearsed, "ISWC"))
	}
	return works, nil
}
