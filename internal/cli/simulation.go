package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"cantus/internal/cli/contract"
	"cantus/internal/simulator"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// simulator returns the in-process simulator, which its first request starts.
func (w *workspace) simulator(planner.Registry) http.RoundTripper {
	if w.simulated == nil {
		var err error
		if w.simulated, err = w.startSimulator(); err != nil {
			w.simulated = broken{fmt.Errorf("cannot start the simulator: %w", err)}
		}
	}
	return w.simulated
}

type broken struct{ err error }

func (b broken) RoundTrip(*http.Request) (*http.Response, error) { return nil, b.err }

func (w *workspace) startSimulator() (http.RoundTripper, error) {
	scratch, err := state.ScratchDir(w.dir)
	if err != nil {
		return nil, err
	}
	options := simulator.Options{Path: filepath.Join(scratch, "simulator.db"), Now: w.Clock.Now}
	if database, err := w.database(); err == nil {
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
	w.notef("The simulator has no records in this checkout, so it starts from what state says it was sent.")
	return started, started.Seed(seed)
}

func (w *workspace) seed() (seed simulator.Seed, _ error) {
	for _, provider := range w.providers {
		registry := provider.Registry()
		if registry.Realm != planner.Simulated {
			continue
		}
		ledger, err := w.planner.Ledger(context.Background(), registry.Scope.Provider)
		if err != nil {
			return seed, err
		}
		for _, file := range ledger.Submissions() {
			status, _ := strconv.Atoi(file.Status)
			seed.Files = append(seed.Files, simulator.SeedFile{Member: registry.Scope.Account, Name: file.Name, Code: file.Confirmation, Status: status})
		}
		for _, link := range ledger.Links() {
			seed.Merges = append(seed.Merges, simulator.SeedMerge{Duplicate: string(link.Duplicate.ISWC), Preferred: string(link.Preferred.ISWC)})
		}
		if _, ok := provider.(planner.Database); ok {
			if seed.Submissions, err = w.seedSubmissions(ledger); err != nil {
				return seed, err
			}
		}
	}
	return seed, nil
}

func (w *workspace) seedSubmissions(ledger *state.Ledger) (seeds []simulator.SeedSubmission, _ error) {
	var views []*schema.Work
	for _, code := range ledger.Codes() {
		record, err := ledger.Record(code)
		if err != nil {
			return nil, err
		}
		views = append(views, record.Sent)
	}
	if views == nil {
		return nil, nil
	}
	block := w.catalog.Providers[slices.IndexFunc(w.catalog.Providers, func(p *schema.Provider) bool { return p.Name == ledger.Scope().Provider })]
	submissions, err := contract.Submissions(block, views)
	for i, submission := range submissions {
		seeds = append(seeds, simulator.SeedSubmission{Agency: ledger.Scope().Account, Submission: submission, ISWC: string(views[i].ISWC)})
	}
	return seeds, err
}
