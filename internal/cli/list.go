package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/internal/workspace"
)

type listFlags struct {
	filterFlags
	at, out string
	format  *choice
}

func (a *app) listCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "list [TEXT]",
		Short: "List the works, with their standing at each provider",
		Long: `List each work with its standing at each provider, and the reason. This is
offline: it says what the catalogue and state know, and ` + "`cantus status` and\n`cantus drift`" + ` bring state up to date.

TEXT is looked for in titles, codes, ISWCs, ISRCs, tags and the parties' names.
With --party the list is that party's statement, with its role and share in
each work.`,
		Example: `  cantus list --status held --status rejected
  cantus list --no-iswc
  cantus list --party party.ada --out ada.xlsx
  cantus list aurora --provider socan --format json
  cantus list --at 2026-03-31`,
		Args: cobra.MaximumNArgs(1),
	}
	f := listFlags{format: formatFlag(cmd, "text", "json", "csv", "xlsx")}
	flags := cmd.Flags()
	a.addFilterFlags(cmd, &f.filterFlags)
	flags.Lookup("party").Usage += ", with its role and share"
	flags.StringVar(&f.at, "at", "", "list the catalogue as it was at a git `revision`, or at the end of a day such as 2026-03-31")
	flags.StringVar(&f.out, "out", "", "the `file` to write (default: standard output)")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		f.Text = strings.Join(args, "")
		if err := errors.Join(f.parseStatuses(), f.chooseFormat(flags.Changed("format"), terminalWidth(a.Stdout) > 0)); err != nil {
			return err
		}
		w, err := a.openToList(cmd)
		if err != nil {
			return err
		}
		defer w.close()
		return cmp.Or(w.list(cmd, f), w.failIfInvalid())
	}
	return cmd
}

// chooseFormat takes the format from the name of the file, unless one was chosen.
func (f *listFlags) chooseFormat(chosen, terminal bool) error {
	extension := strings.ToLower(filepath.Ext(f.out))
	implied := map[string]string{".xlsx": "xlsx", ".csv": "csv", ".json": "json"}[extension]
	switch {
	case implied == "" && extension != "" && extension != ".txt" && !chosen:
		return fmt.Errorf("list does not write a %s file; end the name in .txt, .json, .csv or .xlsx, or choose with --format", extension)
	case implied != "" && !chosen:
		f.format.value = implied
	case implied != "" && implied != f.format.value:
		return fmt.Errorf("--format %s does not write a %s file; use --format %s, or another name", f.format.value, extension, implied)
	case f.format.value == "xlsx" && f.out == "" && terminal:
		return errors.New("a workbook cannot be shown in a terminal; name a file with --out")
	}
	return nil
}

// openToList lets the working tree have errors if it is not what is listed.
func (a *app) openToList(cmd *cobra.Command) (*loaded, error) {
	if !cmd.Flags().Changed("at") {
		return a.openForStanding(cmd, readState)
	}
	w, _, err := workspace.Read(a.options())
	return &loaded{a, w}, err
}

func (w *loaded) list(cmd *cobra.Command, f listFlags) (err error) {
	var list *render.List
	if cmd.Flags().Changed("at") {
		list, err = w.ListAt(cmd.Context(), f.at, f.ListFilter)
	} else {
		list, err = w.List(cmd.Context(), f.ListFilter)
	}
	if err := w.explain(err); err != nil {
		return err
	}
	for _, note := range list.Notes {
		w.notef("%s", note)
	}
	if status := strings.ToLower(f.Text); slices.Contains(statusNames(), status) && f.Statuses == nil {
		w.notef("This looks for %q in titles, codes and names. For the works with that status, use --status %s.", f.Text, status)
	}
	write := func(to io.Writer) error { return w.writeList(to, list, f.format.value) }
	if f.out == "" {
		return write(w.Stdout)
	}
	if err := w.WriteFile(f.out, write); err != nil {
		return err
	}
	w.notef("Wrote %s to %s.", render.Count(len(list.Rows), "work"), f.out)
	return nil
}

func (a *app) writeList(to io.Writer, list *render.List, format string) error {
	switch format {
	case "json":
		return list.JSON(to)
	case "csv":
		return list.CSV(to)
	case "xlsx":
		return list.Workbook(to)
	}
	return list.Text(to, a.style(to))
}
