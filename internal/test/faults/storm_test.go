package faults

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/state"
)

// The faults that are not a request's.
const (
	diskFull        = "full disk"
	tornLine        = "torn journal line"
	crashBefore     = "crash before a write of state"
	crashAfter      = "crash after a write of state"
	interruptAtDisk = "Ctrl-C at a write of state"
)

func faultNames() []string {
	names := []string{diskFull, tornLine, crashBefore, crashAfter, interruptAtDisk}
	for _, f := range requestFaults() {
		names = append(names, f.name)
	}
	return names
}

// storm is the faults that one command meets. It is that command's network,
// and wraps its store.
type storm struct {
	*world
	random *rand.Rand
	// Each of the faults strikes with this chance wherever it can.
	faults []string
	chance float64
	struck func(fault string)

	interrupt context.CancelFunc
	// dead means that the process has crashed. The command runs on to its end,
	// but nothing that it does reaches a disk or a registry.
	dead bool
	// quietUntil is the end of the last Retry-After.
	quietUntil time.Time
}

var errDead = errors.New("the process is dead")

func (s *storm) run(args ...string) result { return s.runThrough(s, args...) }

// runThrough is run with a network that stands in front of the storm's.
func (s *storm) runThrough(network http.RoundTripper, args ...string) result {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	s.interrupt = cancel
	return s.world.run(ctx, network, func(store state.Store) state.Store { return stormStore{guardedStore{store, s.write}, s} }, args...)
}

func (s *storm) strikes(fault string) bool {
	if s.dead || !slices.Contains(s.faults, fault) || s.random.Float64() >= s.chance {
		return false
	}
	s.t.Logf("fault: %s", fault)
	s.struck(fault)
	return true
}

func (s *storm) crash() error {
	s.dead = true
	s.interrupt()
	return errDead
}

func (s *storm) RoundTrip(r *http.Request) (*http.Response, error) {
	if s.dead {
		return nil, errDead
	}
	s.t.Logf("request: %s", route(r))
	if !forSOCAN(r) {
		require.False(s.t, s.clock.Now().Before(s.quietUntil), "%s did not wait for Retry-After", route(r))
	}
	chances := 1
	if isWrite(r) {
		chances = 3 // Writes are few, and matter most.
	}
	for _, f := range requestFaults() {
		for range chances {
			if f.suits(r) && s.strikes(f.name) {
				return f.serve(s, r)
			}
		}
	}
	return s.registry.RoundTrip(r)
}

// write makes a write of state, unless a fault prevents it.
func (s *storm) write(write func() error) error {
	s.stir()
	switch {
	case s.dead, s.strikes(crashBefore):
		return s.crash()
	case s.strikes(diskFull):
		return syscall.ENOSPC
	case s.strikes(interruptAtDisk):
		s.interrupt()
	}
	if err := write(); err != nil || !s.strikes(crashAfter) {
		return err
	}
	return s.crash()
}

// tear leaves only the start of a journal's last line, as a power cut may.
func (s *storm) tear(scope state.Scope) error {
	name := filepath.Join(s.dir, "cantus.state", scope.Provider, scope.Environment+"-"+scope.Account, "journal.jsonl")
	journal, err := os.ReadFile(name)
	require.NoError(s.t, err)
	start := bytes.LastIndexByte(journal[:len(journal)-1], '\n') + 1
	require.NoError(s.t, os.Truncate(name, int64(start+s.random.IntN(len(journal)-start))))
	return s.crash()
}

// stormStore adds the faults of the journal and of the rate window.
type stormStore struct {
	guardedStore
	storm *storm
}

func (s stormStore) Append(ctx context.Context, ledger *state.Ledger, entry state.Entry) error {
	if err := s.guardedStore.Append(ctx, ledger, entry); err != nil || !s.storm.strikes(tornLine) {
		return err
	}
	return s.storm.tear(ledger.Scope())
}

func (s stormStore) UpdateWindow(ctx context.Context, scope state.Scope, update func([]time.Time) []time.Time) error {
	return s.guard(func() error { return s.Store.UpdateWindow(ctx, scope, update) })
}
