package workspace

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"

	"cantus/internal/simulator"
	"cantus/planner"
	"cantus/state"
)

// seeder is a provider that can tell the simulator what state says it was sent.
type seeder interface {
	planner.Provider
	// SimulatorSeed returns the JSON of a [simulator.Seed].
	SimulatorSeed(*state.Ledger) ([]byte, error)
}

// simulatorTransport returns the in-process simulator, which its first request starts.
func (w *Workspace) simulatorTransport(planner.Registry) http.RoundTripper {
	if w.simulator == nil {
		var err error
		if w.simulator, err = w.startSimulator(); err != nil {
			w.simulator = failingTransport{fmt.Errorf("cannot start the simulator: %w", err)}
		}
	}
	return w.simulator
}

type failingTransport struct{ err error }

func (t failingTransport) RoundTrip(*http.Request) (*http.Response, error) { return nil, t.err }

func (w *Workspace) startSimulator() (http.RoundTripper, error) {
	scratch, err := state.ScratchDir(w.Dir())
	if err != nil {
		return nil, err
	}
	options := simulator.Options{Path: filepath.Join(scratch, "simulator.db"), Now: w.options.Clock.Now}
	if database, err := Database[planner.Database](w); err == nil {
		options.RequestsPerMinute = database.Registry().RequestsPerMinute
	}
	started := simulator.New(options)
	if _, err := os.Stat(options.Path); !errors.Is(err, fs.ErrNotExist) {
		return started, nil
	}
	// State is committed and the simulator's records are not, so without this
	// a fresh clone would find every work deleted.
	seed, err := w.seed()
	if err != nil || seed.Submissions == nil && seed.Files == nil {
		return started, err
	}
	w.options.Note("The simulator has no records in this checkout, so it starts from what state says it was sent.")
	return started, started.Seed(seed)
}

func (w *Workspace) seed() (seed simulator.Seed, _ error) {
	for _, provider := range planner.Implementing[seeder](w.Providers) {
		registry := provider.Registry()
		if registry.Realm != planner.Simulated {
			continue
		}
		ledger, err := w.Planner.Ledger(context.Background(), registry.Scope.Provider)
		if err != nil {
			return seed, err
		}
		part, err := provider.SimulatorSeed(ledger)
		if err != nil {
			return seed, err
		}
		if err := seed.Add(part); err != nil {
			return seed, err
		}
	}
	return seed, nil
}
