package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/render"
)

func (a *app) reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report --out FILE.html",
		Short: "Write the catalogue and its standing as one web page",
		Long: `Write one web page with the standing at each registry, what needs attention,
and every work and party, for people who do not use a terminal. The page needs
no server and fetches nothing, so it can be sent by email.

With --party it holds only that party's works, and no internal notes, commit
messages or registries' words. This is offline: ` + "`cantus status` and\n`cantus drift`" + ` bring state up to date first.`,
		Example: `  cantus report --out catalogue.html --title "North Star Music"
  cantus report --out ada.html --party party.ada_roy`,
		Args: cobra.NoArgs,
	}
	flags := cmd.Flags()
	out := flags.String("out", "", "the `file` to write")
	party := flags.String("party", "", "only the works of the party at this `address`, to send to that party")
	title := flags.String("title", "", "the page's `heading`")
	_ = cmd.RegisterFlagCompletionFunc("party", a.completeAddresses)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := checkPageName(*out); err != nil {
			return err
		}
		if flags.Changed("party") && *party == "" {
			// A script's unset variable must not send somebody the whole catalogue.
			return errors.New("--party is empty; give an address such as party.ada_roy, or leave it out for the whole catalogue")
		}
		w, err := a.open(cmd, readState)
		if err != nil {
			return err
		}
		defer w.close()
		page, err := w.Report(cmd.Context(), *party)
		if err := w.explain(err); err != nil {
			return err
		}
		page.Title = strings.TrimSpace(*title)
		if err := w.WriteFile(*out, page.Write); err != nil {
			return err
		}
		w.notef("Wrote %s to %s. Open it in a browser.", render.Count(len(page.Standings.Rows), "work"), *out)
		return nil
	}
	return cmd
}

// checkPageName lets a name with no extension pass, as that of a pipe has none.
func checkPageName(name string) error {
	extension := strings.ToLower(filepath.Ext(name))
	switch {
	case name == "" || name == "-":
		return errors.New("name the file to write, as in --out report.html")
	case !slices.Contains([]string{"", ".html", ".htm"}, extension):
		return fmt.Errorf("report writes a web page, not a %s file; end the name in .html. A browser prints it to PDF, and `cantus list` writes spreadsheets", extension)
	}
	return nil
}
