package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"os"
	"os/user"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/hcl/v2"
	"github.com/spf13/cobra"

	"cantus/internal/cache"
	"cantus/internal/git"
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

const stateURLVariable = "CANTUS_STATE_URL"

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

// loadOptions gives a cache if there is a place for one. That is never inside
// the catalogue, where a pull request could plant entries.
func (a *app) loadOptions() (options schema.Options) {
	folder := a.Getenv("CANTUS_CACHE_DIR")
	if folder == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return options
		}
		folder = filepath.Join(base, "cantus")
	}
	if build, err := cache.Build(currentVersion()); err == nil && !within(a.dir, folder) {
		options.Cache = cache.New(folder, build, a.Clock.Now())
	}
	return options
}

func within(outer, inner string) bool {
	outer, outerErr := filepath.Abs(outer)
	inner, innerErr := filepath.Abs(inner)
	relative, err := filepath.Rel(outer, inner)
	return errors.Join(outerErr, innerErr) != nil || err == nil && filepath.IsLocal(relative)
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

// access is what a command does with state.
type access bool

const (
	readState  access = false
	writeState access = true
)

// open is load, and then opens state. To write it, it takes the lock.
func (a *app) open(cmd *cobra.Command, mode access) (*workspace, error) {
	w, err := a.load()
	if err != nil {
		return nil, err
	}
	if err := w.openState(cmd, mode); err != nil {
		w.close()
		return nil, err
	}
	return w, nil
}

// openState opens state, or opens it afresh.
func (w *workspace) openState(cmd *cobra.Command, mode access) (err error) {
	w.closeState()
	if w.store, err = w.openStore(cmd.Context()); err != nil {
		return err
	}
	if w.Store != nil {
		w.store = w.Store(w.store)
	}
	width := terminalWidth(w.Stderr)
	w.progress = render.NewProgress(w.Stderr, width > 0 && !w.debug, width, w.Clock.Now)
	w.planner = &planner.Planner{Catalog: w.catalog, Providers: w.providers, Store: w.store, Clock: w.Clock, Progress: w.progress.Update}
	if mode == readState {
		return nil
	}
	if err := w.lock(cmd, w.store); err != nil {
		return err
	}
	// A catalogue outside git is recorded with no commit, and counts as dirty.
	if w.planner.Run, err = git.Head(cmd.Context(), w.dir, w.templates()...); err != nil {
		w.planner.Run = state.Run{Dirty: true}
	}
	return nil
}

// templates are the catalogue's inputs that are not HCL.
func (w *workspace) templates() (names []string) {
	for _, block := range w.catalog.Providers {
		if name := block.Get("template"); name != "" {
			names = append(names, name)
		}
	}
	return names
}

func (a *app) openStore(ctx context.Context) (state.Store, error) {
	if url := a.Getenv(stateURLVariable); url != "" {
		return state.OpenPostgres(ctx, url)
	}
	return state.OpenFiles(a.dir)
}

func (a *app) lock(cmd *cobra.Command, store state.Store) error {
	holder := state.Holder{User: "somebody", PID: os.Getpid(), Command: strings.TrimPrefix(cmd.CommandPath(), "cantus "), Since: a.Clock.Now()}
	if current, err := user.Current(); err == nil {
		holder.User = current.Username
	}
	holder.Host, _ = os.Hostname()
	err := store.Lock(cmd.Context(), holder)
	if _, locked := errors.AsType[*state.LockedError](err); locked {
		return fmt.Errorf("%w; try again when that has finished", err)
	}
	return err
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

func (w *workspace) closeState() {
	if w.store != nil {
		w.progress.Close()
		// All that was written is durable already, and the lock dies with the process.
		_ = w.store.Close()
		w.store = nil
	}
}

func (w *workspace) close() {
	w.closeState()
	_ = w.root.Close()
}

// openDatabase is open, for a command that only reads the ISWC Database.
func (a *app) openDatabase(cmd *cobra.Command) (*workspace, *iswc.Provider, error) {
	w, err := a.open(cmd, readState)
	if err != nil {
		return nil, nil, err
	}
	database, err := w.database()
	if err != nil {
		w.close()
		return nil, nil, err
	}
	return w, database, nil
}
