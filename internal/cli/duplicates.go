package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/render"
	"cantus/internal/workspace"
	"cantus/planner"
	"cantus/schema"
)

type duplicatesJSON struct {
	FormatVersion int               `json:"format_version"`
	Duplicates    [][]duplicateJSON `json:"duplicates"`
}

type duplicateJSON struct {
	Address string `json:"address"`
	Code    string `json:"code"`
	Title   string `json:"title"`
	schema.Place
}

func (a *app) duplicatesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "duplicates",
		Short: "Find works that the ISWC Database would take as one",
		Long: `Find, offline, the works that have the same creators and share a title or an
alternate title, once the ISWC Database has standardised them. Print the blocks
that would merge them or keep them apart.`,
		Example: "  cantus duplicates\n  cantus duplicates --format json --detailed-exitcode",
		Args:    cobra.NoArgs,
	}
	format := formatFlag(cmd, "text", "json")
	detailed := detailedExitFlag(cmd, "are duplicates")
	cmd.RunE = func(*cobra.Command, []string) error {
		w, err := a.load()
		if err != nil {
			return err
		}
		defer w.close()
		database, err := workspace.Database[planner.Database](w.Workspace)
		if err != nil {
			return err
		}
		groups := planner.Duplicates(w.Catalog, database)
		if format.value == "text" {
			w.printDuplicates(groups)
			return detailed.of(len(groups) > 0)
		}
		result := duplicatesJSON{formatVersion, convert(groups, func(works []*schema.Work) []duplicateJSON {
			return convert(works, func(w *schema.Work) duplicateJSON { return duplicateJSON{w.Address(), w.Code, w.Title, w.Place} })
		})}
		if err := printJSON(a, result); err != nil {
			return err
		}
		return detailed.of(len(groups) > 0)
	}
	return cmd
}

func (w *loaded) printDuplicates(groups [][]*schema.Work) {
	labels := hcledit.Taken{}
	for _, merge := range w.Catalog.Merges {
		labels.Add(merge.Label)
	}
	for _, works := range groups {
		w.printf("The ISWC Database would take these as one work:")
		for _, work := range works {
			w.printf("  %s %q at %s", work.Address(), work.Title, work.Place)
		}
		first := works[0]
		others := strings.Join(convert(works[1:], (*schema.Work).Address), ", ")
		fmt.Fprintf(w.Stdout, "\nIf they are the same, add:\n\n  merge %q {\n    preferred  = %s\n    duplicates = [%s]\n  }\n\n",
			hcledit.Label(first.Label+"_duplicates", labels), first.Address(), others)
		w.printf("If they are different, add this to %s:", others)
		fmt.Fprintf(w.Stdout, "\n%s\n\n", disambiguationBlock(first.Address()))
	}
	if len(groups) == 0 {
		w.printf("No likely duplicates among %s.", render.Count(len(w.Catalog.Works), "work"))
	} else {
		w.printf("Found %s of likely duplicates.", render.Count(len(groups), "group"))
	}
}
