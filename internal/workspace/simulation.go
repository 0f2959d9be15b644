package workspace

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"

	"cantus/internal/layout"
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
	records := filepath.Join(w.Dir(), layout.ScratchFolder, "simulator.db")
	options := simulator.Options{Path: records, Now: w.options.Clock.Now}
	switch err := w.checkWritable(records); {
	case layout.IsReadOnly(err):
		options.Path = ""
	case err != nil:
		return nil, err
	}
	if database, err := Database[planner.Database](w); err == nil {
		options.RequestsPerMinute = database.Registry().RequestsPerMinute
	}
	started := simulator.New(options)
	if _, err := os.Stat(records); !errors.Is(err, fs.ErrNotExist) {
		if options.Path != "" {
			return started, nil
		}
		// In a read-only folder, the simulator works on a copy in memory.
		if err := started.Load(records); !errors.Is(err, fs.ErrPermission) {
			return started, err
		}
	}
	// State is committed and the simulator's records are not, so without this
	// a fresh clone would find every work deleted.
	seed, err := w.seed()
	if err != nil || seed.Submissions == nil && seed.Files == nil && seed.Deliveries == nil {
		return started, err
	}
	w.options.Note("The simulator has no records in this checkout, so it starts from what state says it was sent.")
	return started, started.Seed(seed)
}

// checkWritable fails if the simulator could not keep its records in that file.
func (w *Workspace) checkWritable(records string) error {
	if _, err := state.ScratchDir(w.Dir()); err != nil {
		return err
	}
	file, err := os.OpenFile(records, os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return checkCreatable(records)
	}
	if err != nil {
		return err
	}
	return file.Close()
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
	for _, drop := range planner.Implementing[simulatedDrop](w.Providers) {
		deliveries, err := w.deliveries(drop)
		if err != nil {
			return seed, err
		}
		seed.Deliveries = append(seed.Deliveries, deliveries...)
	}
	return seed, nil
}

// simulatedDrop is a drop that the simulator plays. It is seeded by being given its files again.
type simulatedDrop interface {
	planner.Drop
	// SimulatorPath returns where the simulator is left a file.
	SimulatorPath(name string) string
}

func (w *Workspace) deliveries(drop simulatedDrop) (deliveries []simulator.SeedDelivery, _ error) {
	ctx := context.Background()
	registry := drop.Registry()
	if registry.Realm != planner.Simulated {
		return nil, nil
	}
	ledger, err := w.Planner.Ledger(ctx, registry.Scope.Provider)
	if err != nil {
		return nil, err
	}
	for _, file := range ledger.Submissions() {
		if file.Outcome == state.Failed {
			continue
		}
		content, err := w.Store.File(ctx, registry.Scope, file.Name)
		if errors.Is(err, fs.ErrNotExist) {
			// State is sound without its copies of files.
			continue
		} else if err != nil {
			return nil, err
		}
		deliveries = append(deliveries, simulator.SeedDelivery{Path: drop.SimulatorPath(file.Name), Content: content})
	}
	return deliveries, nil
}
