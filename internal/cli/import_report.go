package cli

import (
	"cmp"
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

func (d *importing) printImport(files []*source.File, r *importer.Report, dryRun bool) {
	for _, file := range files {
		d.printf("%s: %s, %s", file.Name, file.Format, render.Count(len(file.Drafts), "work"))
		for _, note := range file.Notes {
			switch note.Count {
			case 0:
				d.printf("  %s", note.Text)
			case 1:
				d.printf("  %s (%s)", note.Text, note.First)
			default:
				d.printf("  %s (%s and %d more)", note.Text, note.First, note.Count-1)
			}
		}
	}
	if dryRun {
		d.printOutcomes("To add:", r.Added, func(o importer.Outcome) { d.printf("  + work.%s %q (%s)", o.Label, o.Title, o.Code) })
	}
	d.printOutcomes("Changes:", r.Updated, func(o importer.Outcome) {
		d.printf("  ~ work.%s (%s)", o.Label, o.Code)
		for _, difference := range o.Differences {
			d.printf("      %s: %s -> %s", difference.Path, cmp.Or(difference.Before, "(none)"), cmp.Or(difference.After, "(none)"))
		}
	})
	d.printOutcomes("Repeats:", r.Repeated, d.printDetail)
	d.printWarnings(r.Warnings)
	d.printOutcomes("Not imported:", r.Rejected, d.printDetail)
	d.printf("")
	d.printImportSummary(r, dryRun)

	readCWR := slices.ContainsFunc(files, func(file *source.File) bool { return strings.HasPrefix(file.Format, "CWR") })
	sendsCWR := slices.ContainsFunc(d.Catalog.Providers, func(block *schema.Provider) bool { return block.Type() == "cwr" })
	if readCWR && !sendsCWR {
		d.printf("The catalogue has no provider that sends CWR. To add one, see Settings in the manual's docs/cwr.md.")
	}
}

func (d *importing) printOutcomes(title string, outcomes []importer.Outcome, each func(importer.Outcome)) {
	if len(outcomes) > 0 {
		fmt.Fprintf(d.Stdout, "\n%s\n", d.style(d.Stdout).Bold(title))
	}
	for _, o := range outcomes {
		each(o)
	}
}

// printWarnings says each warning once, above the works that it is about.
func (d *importing) printWarnings(warnings []importer.Outcome) {
	works := make(map[string][]importer.Outcome)
	var distinct []importer.Outcome
	for _, o := range warnings {
		if works[o.Detail] == nil {
			distinct = append(distinct, o)
		}
		works[o.Detail] = append(works[o.Detail], o)
	}
	d.printOutcomes("Imported with a warning:", distinct, func(warning importer.Outcome) {
		d.printf("  ! %s.", strings.TrimSuffix(warning.Detail, "."))
		for _, o := range works[warning.Detail] {
			d.printf("      %s", locate(o))
		}
	})
}

func (d *importing) printDetail(o importer.Outcome) {
	d.printf("  %s: %s.", locate(o), strings.TrimSuffix(o.Detail, "."))
}

func locate(o importer.Outcome) string {
	work := "no code"
	if o.Code != "" {
		work = fmt.Sprintf("work %.40s", o.Code)
	}
	if o.Title != "" {
		work += fmt.Sprintf(" %.60q", o.Title)
	}
	return o.File + ", " + o.Where + ", " + work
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
