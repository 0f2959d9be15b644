package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/exporter"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
)

func (a *app) exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export",
		Short: "Write the works as a workbook, CWR, CSV or JSON",
		Long: `Write the catalogue's works, with the ISWCs that they have been assigned. This is
offline.

ebr is the workbook that SOCAN is sent, for the works that are registered with
it. cwr is one file of all the works that are registered with a CWR provider; it
is not recorded as sent. csv has every work, with its accents and however many
writers. json has all that is declared. ` + "`cantus import`" + ` reads all but json.`,
		Example: `  cantus export --format ebr --out socan.xlsx
  cantus export --format cwr --provider prs --out CW260042NS_052.V21
  cantus export --format csv > works.csv`,
		Args: cobra.NoArgs,
	}
	format := formatFlag(cmd, "csv", "ebr", "cwr", "json")
	out := cmd.Flags().String("out", "", "the `file` to write (default: standard output)")
	provider := providerFlag(cmd, "whose file to write")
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
		return w.export(cmd, format.value, *provider, *out)
	}
	return cmd
}

// impliedFormat returns the format that a file's name stands for, or "".
func impliedFormat(name string) string {
	return map[string]string{".xlsx": "ebr", ".csv": "csv", ".json": "json", ".v21": "cwr", ".v22": "cwr"}[strings.ToLower(filepath.Ext(name))]
}

func checkExport(format, out string, chosen, terminal bool) error {
	extension := strings.ToLower(filepath.Ext(out))
	implied := impliedFormat(out)
	switch {
	case !chosen && out != "":
		return errors.New("say what to write in that file, with --format ebr, cwr, csv or json")
	case implied != "" && implied != format:
		return fmt.Errorf("--format %s does not write a %s file; use --format %s, or another name", format, extension, implied)
	case format == "ebr" && out == "" && terminal:
		return errors.New("a workbook cannot be shown in a terminal; name a file with --out")
	}
	return nil
}

// maxExportNotes is how many works' notes an export prints.
const maxExportNotes = 10

func (w *loaded) export(cmd *cobra.Command, format, provider, out string) error {
	export, err := w.Export(cmd.Context(), format, provider)
	if err != nil {
		return err
	}
	// A receiver goes by the name, so one that gives another version would have the file rejected.
	if writer, ok := export.Provider.(planner.ExportWriter); ok && impliedFormat(out) != "" && !strings.EqualFold(filepath.Ext(out), writer.Extension()) {
		return fmt.Errorf("%s is sent %s files; use that ending, or change the provider's version", writer.Registry().Title, writer.Extension())
	}
	if export.Excluded > 0 {
		w.notef("Left out, as not registered with %s: %s.", export.Provider.Registry().Title, render.Count(export.Excluded, "work"))
	}
	if export.Held > 0 {
		w.notef("Left out, as held from %s: %s. `cantus list --status held` says why.", export.Provider.Registry().Title, render.Count(export.Held, "work"))
	}
	if export.Rehearsed > 0 {
		w.notef("This export has %s from a simulated or test environment. Do not send it to a society.", render.Count(export.Rehearsed, "ISWC"))
	}
	if format == "cwr" && len(export.Works) > export.Provider.Registry().BatchSize {
		registry := export.Provider.Registry()
		w.notef("This file has more than the %s that an apply would put in one. %s may refuse it.", render.Count(registry.BatchSize, "work"), registry.Title)
	}
	for _, note := range export.Notes[:min(len(export.Notes), maxExportNotes)] {
		w.notef("%s", note)
	}
	if more := len(export.Notes) - maxExportNotes; more > 0 {
		w.notef("There are such notes for %s.", render.Count(more, "other work"))
	}
	w.report(export.Problems)

	var omitted []exporter.Omission
	write := func(to io.Writer) (err error) {
		omitted, err = export.Write(to)
		return err
	}
	if out == "" {
		err = write(w.Stdout)
	} else if err = w.WriteFile(out, write); err == nil {
		w.notef("Wrote %s to %s.", render.Count(len(export.Works)-len(omitted), "work"), out)
	}
	w.report(convert(omitted, func(o exporter.Omission) schema.Problem {
		return o.Work.Place.Errorf("Work left out of the workbook", "The %v.", o.Cause)
	}))
	if err == nil && len(omitted) > 0 {
		return exit(exitFailure)
	}
	return err
}
