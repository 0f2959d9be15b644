package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/editor"
	"cantus/internal/render"
	"cantus/internal/workspace"
)

func (a *app) editCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "edit",
		Short: "Change many works' HCL at once",
		Long: `Rewrite the HCL of many works, keeping comments and layout. Nothing is sent: the
change is reviewed, planned and applied like any other. An edit that would leave
the catalogue with errors writes nothing, unless it mends some and adds none.`,
		Example: `  cantus edit transfer --from party.north --to party.big --not-ours --codes sold.csv
  cantus edit remove --forget --codes sold.csv
  cantus edit set tags+=library --party party.ada --dry-run`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(a.editTransferCommand(), a.editRemoveCommand(), a.editSetCommand())
	return cmd
}

// editFlags are those that every edit has.
type editFlags struct {
	filterFlags
	codes       string
	all, dryRun bool
	departure   editor.Departure
}

func (a *app) addEditFlags(cmd *cobra.Command, leaving string) *editFlags {
	f := new(editFlags)
	a.addFilterFlags(cmd, &f.filterFlags)
	flags := cmd.Flags()
	flags.Lookup("provider").Usage = "apply --status only at the provider with this `name`"
	flags.StringVar(&f.Text, "text", "", "only the works with this `text` in a title, code, tag or party's name")
	flags.StringVar(&f.codes, "codes", "", "a `file` of work codes: one to a line, or a spreadsheet")
	flags.BoolVar(&f.all, "all", false, "select every work")
	flags.BoolVar(&f.dryRun, "dry-run", false, "show the change as a diff, and write nothing")
	flags.BoolVar(&f.departure.Forget, "forget", false, "stop managing "+leaving+", and send nothing")
	flags.StringVar(&f.departure.Reason, "withdraw", "", "withdraw "+leaving+", for this `reason`")
	cmd.ValidArgsFunction = a.completeAddresses
	return f
}

func (f *editFlags) check(cmd *cobra.Command) error {
	// An empty variable in a script must not widen the selection.
	for _, name := range []string{"text", "party", "status", "provider", "codes", "withdraw"} {
		if flag := cmd.Flags().Lookup(name); flag.Changed && (strings.TrimSpace(flag.Value.String()) == "" || name == "status" && len(f.statuses) == 0) {
			return fmt.Errorf("--%s is empty", name)
		}
	}
	switch reason := f.departure.Reason; {
	case f.departure.Forget && reason != "":
		return errors.New("choose one of --forget and --withdraw")
	case strings.HasPrefix(reason, "--"):
		return fmt.Errorf("--withdraw needs a reason, and %s is a flag", reason)
	}
	return f.parseStatuses()
}

// runEdit has an edit worked out for the named works, and then writes it or shows it.
func (a *app) runEdit(cmd *cobra.Command, f *editFlags, names []string, edit func(*workspace.Editing, workspace.Selection) (*workspace.Edited, error)) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	editing, err := workspace.OpenToEdit(cmd.Context(), a.options(), readState.access(cmd).Command)
	if err != nil {
		return err
	}
	w := &loaded{a, editing.Workspace}
	defer w.close()
	edited, err := edit(editing, workspace.Selection{ListFilter: f.ListFilter, Names: names, CodesFile: f.codes, All: f.all})
	if err := w.explain(err); err != nil {
		return err
	}
	a.printDiagnostics(edited.Diagnostics, edited.Source)
	if f.dryRun {
		return a.showEdit(edited)
	}
	if err := editing.Save(edited); err != nil {
		return err
	}
	summarizeEdit(edited, a.printf, "Changed", "Nothing was sent. Review the change, and then run `cantus plan`.")
	return nil
}

// showEdit keeps standard output for the diff, so that it can be saved as a patch.
func (a *app) showEdit(edited *workspace.Edited) error {
	var err error
	for _, change := range edited.Changes {
		err = cmp.Or(err, render.FileDiff(a.Stdout, change.Name, change.Before, change.After, a.style(a.Stdout)))
	}
	summarizeEdit(edited, a.notef, "Would change", "Nothing was written. To make the change, leave out --dry-run.")
	return err
}

func summarizeEdit(edited *workspace.Edited, say func(format string, args ...any), verb, next string) {
	if len(edited.Changes) == 0 {
		say("Nothing to change: the catalogue is already as you ask.")
	} else {
		say("%s %s in %s.", verb, render.Count(edited.Changed, edited.Noun), render.Count(len(edited.Changes), "file"))
	}
	for _, note := range edited.Notes {
		say("%s", note)
	}
	if len(edited.Changes) > 0 {
		say("%s", next)
	}
}

func (a *app) editRemoveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "remove (--forget | --withdraw REASON) [WORK...]",
		Short: "Take works out of the catalogue",
		Long: `Put a removed block in the place of each selected work, and mend the merges and
derived works that refer to it. A WORK is a code or an address.

--forget leaves every registration standing, which is right once the registries
have accepted a sale or the end of a deal. --withdraw deletes the works at the
ISWC Database, and opens a manual step for each society. It is for works that
should never have been registered.`,
		Example: `  cantus edit remove --forget --codes sold.csv
  cantus edit remove --withdraw "registered twice" NS0042 --dry-run`,
	}
	f := a.addEditFlags(cmd, "the works")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		return a.runEdit(cmd, f, names, func(w *workspace.Editing, s workspace.Selection) (*workspace.Edited, error) {
			return w.Remove(cmd.Context(), s, f.departure)
		})
	}
	return cmd
}

func (a *app) editSetCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "set NAME=VALUE... [WORK... | PARTY...]",
		Short: "Set or unset an attribute of works or parties",
		Long: `Give attributes a value in each selected work, or in the parties that are named
by address. A WORK is a code or an address.

A value is plain text, never an expression. A list has commas between its
items; NAME+=VALUE adds to it, and NAME-=VALUE takes from it. notes+=TEXT adds a
line. If register_with loses a provider that has the work, choose --forget or
--withdraw.`,
		Example: `  cantus edit set register_with=iswc,socan --party party.ada
  cantus edit set tags+=sold "notes+=Sold in May" --codes sold.csv
  cantus edit set --unset register_with --status excluded
  cantus edit set ipi=00000000297 party.ben`,
	}
	f := a.addEditFlags(cmd, "a work at a provider that it leaves")
	unset := cmd.Flags().StringSlice("unset", nil, "take out the attribute with this `name`; may be repeated")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		assignments := convert(*unset, func(name string) editor.Assignment { return editor.Assignment{Name: name, Operator: editor.Unset} })
		var names []string
		for _, arg := range args {
			if assignment, ok := editor.ParseAssignment(arg); ok {
				assignments = append(assignments, assignment)
			} else {
				names = append(names, arg)
			}
		}
		if len(assignments) == 0 {
			return errors.New("say what to set, as in register_with=socan, or what to take out, as in --unset register_with")
		}
		return a.runEdit(cmd, f, names, func(w *workspace.Editing, s workspace.Selection) (*workspace.Edited, error) {
			return w.Set(cmd.Context(), s, assignments, f.departure)
		})
	}
	return cmd
}
