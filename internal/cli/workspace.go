package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/hcl/v2"

	"cantus/internal/render"
	"cantus/internal/suggest"
	"cantus/planner"
	"cantus/providers/iswc"
	"cantus/providers/socan"
	"cantus/schema"
	"cantus/state"
)

// factories are the registries that a catalogue can name.
var factories = map[string]planner.Factory{
	"iswc":  iswc.New,
	"socan": socan.New,
}

// workspace is a catalogue with its providers and, once opened, its state.
type workspace struct {
	*app
	root      *os.Root
	catalog   *schema.Catalog
	providers []planner.Provider

	store     state.Store
	planner   *planner.Planner
	progress  *render.ProgressBar
	simulated http.RoundTripper
}

// read reads and checks the catalogue, offline, and prints nothing.
func (a *app) read() (*workspace, hcl.Diagnostics, error) {
	root, err := os.OpenRoot(a.dir)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot open the catalogue's folder: %w", err)
	}
	prepareHeap(root.FS())
	w := &workspace{app: a, root: root}
	var diags hcl.Diagnostics
	w.catalog, diags = schema.Load(root.FS(), a.loadOptions())
	return w, w.configure(diags), nil
}

// configure makes the providers, and adds what they find to the diagnostics of
// loading the catalogue.
func (w *workspace) configure(diags hcl.Diagnostics) hcl.Diagnostics {
	var problems []schema.Problem
	for _, block := range w.catalog.Providers {
		factory, ok := factories[block.Name]
		if !ok {
			names := slices.Sorted(maps.Keys(factories))
			problems = append(problems, block.Place.Errorf("Unknown provider", "Cantus has providers for %s.%s", strings.Join(names, " and "), suggest.Sentence(block.Name, names)))
			continue
		}
		provider, found := factory(block, w.host())
		w.providers, problems = append(w.providers, provider), append(problems, found...)
	}
	if len(w.catalog.Providers) == 0 && !diags.HasErrors() {
		problems = append(problems, schema.Place{}.Errorf("No provider",
			"No .hcl file in this folder or below it has a provider block. `cantus init` starts a catalogue, and -C selects one in another folder."))
	}
	problems = append(problems, planner.Check(w.catalog, w.providers)...)
	return schema.SortDiagnostics(append(diags, w.catalog.Diagnostics(problems)...))
}

func (w *workspace) host() planner.Host {
	host := planner.Host{
		Getenv: w.Getenv, Open: w.catalog.Open, Clock: w.Clock, Network: w.Network, Simulator: w.simulator,
		// State is opened after the providers are made, and before any request.
		Window: func(ctx context.Context, scope state.Scope, update func([]time.Time) []time.Time) error {
			return w.store.UpdateWindow(ctx, scope, update)
		},
		Waiting: func(registry planner.Registry, wait time.Duration, reason string) {
			w.progress.Waiting(registry, wait, reason)
		},
	}
	if w.debug {
		host.Debug = w.Stderr
	}
	return host
}

// load is read for a command that needs a sound catalogue: it prints the
// diagnostics, and fails if there is an error among them.
func (a *app) load() (*workspace, error) {
	w, diags, err := a.read()
	if err != nil {
		return nil, err
	}
	if a.printDiagnostics(diags, w.catalog.Source); diags.HasErrors() {
		w.close()
		return nil, exit(exitFailure)
	}
	return w, nil
}

// database returns the ISWC provider, for the commands that only it can serve.
func (w *workspace) database() (*iswc.Provider, error) {
	for _, provider := range w.providers {
		if database, ok := provider.(*iswc.Provider); ok {
			return database, nil
		}
	}
	return nil, errors.New(`this needs the ISWC Database, and the catalogue has no provider "iswc" block`)
}

// report prints problems with their places in the catalogue.
func (w *workspace) report(problems []schema.Problem) {
	w.printDiagnostics(w.catalog.Diagnostics(problems), w.catalog.Source)
}

// explain takes down the progress bar, and prints an error that has places in
// the catalogue. It returns what the command should.
func (w *workspace) explain(err error) error {
	w.progress.Close()
	if problems, ok := errors.AsType[planner.Problems](err); ok {
		w.report(problems)
		return exit(exitFailure)
	}
	return err
}

func (w *workspace) close() {
	w.closeState()
	_ = w.root.Close()
}
