package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer"
	"cantus/internal/catalog/importer/source"
	"cantus/internal/render"
	"cantus/schema"
)

// maxFilesNamed is how many written files are worth naming one by one.
const maxFilesNamed = 8

// printImport prints the report. The full list, if it was asked for, is in listFile.
func (d *importing) printImport(result *render.Import, listFile string) error {
	abridged, err := result.Text(d.Stdout, d.style(d.Stdout))
	if err != nil {
		return err
	}
	d.printf("")
	d.printImportSummary(result.Report, result.DryRun)
	if abridged && listFile == "" {
		d.printf("To list every work and message, add --report FILE.csv or --full.")
	}

	readCWR := slices.ContainsFunc(result.Files, func(file *source.File) bool { return strings.HasPrefix(file.Format, "CWR") })
	sendsCWR := slices.ContainsFunc(d.Catalog.Providers, func(block *schema.Provider) bool { return block.Type() == "cwr" })
	if readCWR && !sendsCWR {
		d.printf("The catalogue has no provider that sends CWR. To add one, see Settings in the manual's docs/cwr.md.")
	}
	return nil
}

// checkListFile refuses a name for --report before anything is imported.
func (d *importing) checkListFile(name string, inputs []string) error {
	if name == "" {
		return nil
	}
	if extension := strings.ToLower(filepath.Ext(name)); extension != "" && extension != ".csv" && extension != ".xlsx" {
		return fmt.Errorf("--report does not write a %s file; end the name in .csv or .xlsx", extension)
	}
	return d.CheckReport(name, inputs)
}

func (d *importing) writeListFile(name string, result *render.Import) error {
	if name == "" {
		return nil
	}
	rows := result.Rows()
	write := rows.CSV
	if strings.EqualFold(filepath.Ext(name), ".xlsx") {
		write = rows.Workbook
	}
	if err := d.WriteFile(name, write); err != nil {
		return err
	}
	d.printf("The full list is in %s.", name)
	return nil
}

func (d *importing) printImportSummary(r *importer.Report, dryRun bool) {
	added, updated, wrote := "added", "updated", "Wrote"
	if dryRun {
		added, updated, wrote = "to add", "to update", "Nothing was written. Without --dry-run, this would write"
	}
	repeats := ""
	if len(r.Repeated) > 0 {
		repeats = fmt.Sprintf(", %d repeated", len(r.Repeated))
	}
	if len(r.Joined) > 0 {
		repeats += fmt.Sprintf(", %d joined with another", len(r.Joined))
	}
	d.printf("Works: %d %s, %d %s, %d unchanged%s, %d not imported. Parties: %d %s, %d %s.",
		len(r.Added), added, len(r.Updated), updated, len(r.Unchanged), repeats, len(r.Rejected), r.AddedParties, added, r.UpdatedParties, updated)
	if r.AddedDeals > 0 {
		d.printf("Deals: %d %s, for sub-publishers that the works repeat.", r.AddedDeals, added)
	}
	switch {
	case len(r.Changes) == 0:
		d.printf("No file changes.")
		return
	case len(r.Changes) > maxFilesNamed:
		d.printf("%s %s in %s.", wrote, render.Count(len(r.Changes), "file"), d.Dir())
	default:
		d.printf("%s %s.", wrote, strings.Join(convert(r.Changes, func(c hcledit.Change) string { return filepath.Join(d.Dir(), c.Name) }), ", "))
	}
	if d.Simulated() && !dryRun {
		d.printf("The providers are simulated, so `cantus plan` and `cantus apply` are safe to try there.")
	}
}
