package cli

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/format/textfile"
	"cantus/planner"
	"cantus/providers/iswc"
	"cantus/schema"
)

// finder is a database that answers a person's search.
type finder interface {
	planner.Database
	Find(context.Context, iswc.Query) ([]iswc.Entry, error)
}

type searchFlags struct {
	iswcs, codes, titles, contributors []string
	agency, file                       string
}

func (a *app) searchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "search [ISWC|CODE]...",
		Short: "Search the ISWC Database",
		Long: `Search by ISWC, by work code, or by title, contributor or both. An argument is
an ISWC if it has the form of one, and otherwise a work code. Many of either are
searched in batches; each title takes a request of its own.`,
		Example: `  cantus search T-034.524.680-1 NS0001
  cantus search --code 250310HN --agency PRS
  cantus search --title "Aurore boréale" --contributor party.ada_roy
  cantus search --file codes.txt --format hcl`,
	}
	var flags searchFlags
	cmd.Flags().StringArrayVar(&flags.iswcs, "iswc", nil, "an `ISWC`; may be repeated")
	cmd.Flags().StringArrayVar(&flags.codes, "code", nil, "a work `code`; may be repeated")
	cmd.Flags().StringVar(&flags.agency, "agency", "", "the `society` whose work codes these are, if not ours")
	cmd.Flags().StringArrayVar(&flags.titles, "title", nil, "a `title`; may be repeated")
	cmd.Flags().StringArrayVar(&flags.contributors, "contributor", nil, "a creator's IPI name number or party `address`; may be repeated")
	cmd.Flags().StringVar(&flags.file, "file", "", "a text `file` with an ISWC or a work code on each line")
	format := formatFlag(cmd, "table", "json", "hcl", "text")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		w, database, err := openDatabase[finder](a, cmd)
		if err != nil {
			return err
		}
		defer w.close()
		query, err := flags.query(w.Catalog, args)
		if err != nil {
			return err
		}
		entries, err := database.Find(cmd.Context(), query)
		if err := w.explain(err); err != nil {
			return err
		}
		missing := notFound(query, entries)
		if format.value == "json" {
			return printJSON(a, newSearchJSON(database.Registry(), entries, missing))
		}
		if format.value == "hcl" {
			w.printAsHCL(database.Registry(), entries)
		} else {
			w.printEntries(database.Registry(), entries)
		}
		if len(missing) > 0 {
			w.notef("Not found: %s", strings.Join(missing, ", "))
		}
		return nil
	}
	return cmd
}

func (f searchFlags) query(catalog *schema.Catalog, args []string) (query iswc.Query, err error) {
	if f.file != "" {
		lines, err := readLines(f.file)
		if err != nil {
			return query, err
		}
		args = append(args, lines...)
	}
	looksLikeISWC := regexp.MustCompile(`^\s*[Tt]([-. ]*\d){10}\s*$`)
	for _, arg := range args {
		if looksLikeISWC.MatchString(arg) {
			f.iswcs = append(f.iswcs, arg)
		} else {
			f.codes = append(f.codes, arg)
		}
	}
	query.Codes, query.Titles = f.codes, f.titles
	var faults []error
	for _, text := range f.iswcs {
		parsed, err := schema.ParseISWC(text)
		query.ISWCs = append(query.ISWCs, parsed)
		faults = append(faults, err)
	}
	for _, text := range f.contributors {
		ipi, err := contributor(catalog, text)
		query.Contributors = append(query.Contributors, ipi)
		faults = append(faults, err)
	}
	if f.agency != "" {
		query.Agency, err = schema.ParseSociety(f.agency)
	}
	switch {
	case len(f.iswcs)+len(f.codes)+len(f.titles)+len(f.contributors) == 0:
		err = errors.New("give an ISWC, a work code, --title or --contributor")
	case slices.ContainsFunc(slices.Concat(f.codes, f.titles), func(s string) bool { return strings.TrimSpace(s) == "" }):
		err = errors.New("a work code or title is empty")
	}
	return query, errors.Join(append(faults, err)...)
}

func contributor(catalog *schema.Catalog, text string) (ipi schema.IPI, err error) {
	if at := slices.IndexFunc(catalog.Parties, func(p *schema.Party) bool { return p.Address() == text }); at >= 0 {
		ipi = catalog.Parties[at].IPI
	} else if strings.HasPrefix(text, "party.") {
		return "", fmt.Errorf("the catalogue has no %s", text)
	} else if ipi, err = schema.ParseIPI(text); err != nil {
		return "", err
	}
	if ipi == "" {
		return "", fmt.Errorf("contributor %s has no IPI name number, and the registry searches by that", text)
	}
	return ipi, nil
}

// readLines returns the lines of a text file that are not empty.
func readLines(name string) (lines []string, _ error) {
	data, file, err := textfile.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := textfile.Decode(data, "")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for line, err := range text.Lines() {
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		line = textfile.Clean(line)
		if line != "" {
			lines = append(lines, line)
		}
	}
	return lines, nil
}
