package cli

import (
	"errors"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/internal/workspace"
	"cantus/planner"
	"cantus/schema"
)

// loaded is the program with a catalogue loaded.
type loaded struct {
	*app
	*workspace.Workspace
}

// options describes the world to a workspace, and starts the progress bar that it reports to.
func (a *app) options() workspace.Options {
	width := terminalWidth(a.Stderr)
	a.progress = render.NewProgress(a.Stderr, width > 0 && !a.debug, width, a.Clock.Now)
	options := workspace.Options{
		Dir: a.dir, Getenv: a.Getenv, Clock: a.Clock, Network: a.Network, Dial: a.Dial, Load: a.loadOptions(), WrapStore: a.Store,
		Progress: a.progress.Update, Waiting: a.progress.Waiting, Note: func(text string) { a.notef("%s", text) },
	}
	if a.debug {
		options.Debug = a.Stderr
	}
	return options
}

// load reads a catalogue that must be sound. It prints the diagnostics, and
// fails if there is an error among them.
func (a *app) load() (*loaded, error) {
	w, diags, err := a.read()
	if err == nil && diags.HasErrors() {
		w.Close()
		return nil, exit(exitFailure)
	}
	return w, err
}

// read reads a catalogue, and prints its diagnostics.
func (a *app) read() (*loaded, hcl.Diagnostics, error) {
	w, diags, err := workspace.Read(a.options())
	if err != nil {
		return nil, nil, err
	}
	a.printDiagnostics(diags, w.Catalog.Source)
	return &loaded{a, w}, diags, nil
}

// stateMode is what a command does with state.
type stateMode bool

const (
	readState  stateMode = false
	writeState stateMode = true
)

func (mode stateMode) access(cmd *cobra.Command) workspace.Access {
	return workspace.Access{Write: bool(mode), Command: strings.TrimPrefix(cmd.CommandPath(), "cantus ")}
}

// open loads a catalogue and opens its state. If the command has an --out file
// that may not be written, it fails before anything is done.
func (a *app) open(cmd *cobra.Command, mode stateMode) (*loaded, error) {
	w, err := a.load()
	if err != nil {
		return nil, err
	}
	return w.openState(cmd, mode)
}

// openForStanding is open for a command that says how works stand, which it can do
// for the rest while some have errors. It must then end with [loaded.failIfInvalid].
func (a *app) openForStanding(cmd *cobra.Command, mode stateMode) (*loaded, error) {
	w, diags, err := a.read()
	if err != nil {
		return nil, err
	}
	if diags.HasErrors() && !w.SetAsideInvalidWorks(diags) {
		w.Close()
		return nil, exit(exitFailure)
	}
	return w.openState(cmd, mode)
}

// failIfInvalid keeps a catalogue with errors from passing for a sound one.
func (w *loaded) failIfInvalid() error {
	switch n := w.InvalidWorks(); n {
	case 0:
		return nil
	case 1:
		w.notef("1 work has errors, and counts as held. No work can be sent until it is mended.")
	default:
		w.notef("%s have errors, and count as held. No work can be sent until they are mended.", render.Count(n, "work"))
	}
	return exit(exitFailure)
}

// openState closes the workspace if it fails.
func (w *loaded) openState(cmd *cobra.Command, mode stateMode) (_ *loaded, err error) {
	if out := cmd.Flags().Lookup("out"); out != nil && out.Value.String() != "" {
		err = w.CheckOutput(out.Value.String())
	}
	if err == nil {
		err = w.Open(cmd.Context(), mode.access(cmd))
	}
	if err != nil {
		w.close()
		return nil, err
	}
	return w, nil
}

// openDatabase is open, for a command that only reads the database.
func openDatabase[T planner.Database](a *app, cmd *cobra.Command) (_ *loaded, database T, _ error) {
	w, err := a.open(cmd, readState)
	if err != nil {
		return nil, database, err
	}
	if database, err = workspace.Database[T](w.Workspace); err != nil {
		w.close()
		return nil, database, err
	}
	return w, database, nil
}

// report prints problems with their places in the catalogue.
func (w *loaded) report(problems []schema.Problem) {
	w.printDiagnostics(w.Catalog.Diagnostics(problems), w.Catalog.Source)
}

// explain takes down the progress bar, and prints an error that has places in
// the catalogue. It returns the error with which the command should end.
func (w *loaded) explain(err error) error {
	w.progress.Close()
	w.report(w.TakeWarnings())
	if problems, ok := errors.AsType[planner.Problems](err); ok {
		w.report(problems)
		return exit(exitFailure)
	}
	if uncertain, ok := errors.AsType[*planner.UncertainDeliveryError](err); ok {
		w.report([]schema.Problem{deliveryQuestion(uncertain)})
	}
	return err
}

func (w *loaded) close() {
	w.progress.Close()
	w.report(w.TakeWarnings())
	w.Close()
}
