package faults

import (
	"context"
	"os"

	"cantus/internal/cli"
	"cantus/state"
)

// dieAtVariable turns the test binary into a Cantus that kills itself.
const dieAtVariable = "CANTUS_TEST_DIE_AT"

// mortalMain is the program's main, but for its death at the given point. The
// points are before and after each write of state, and count from one.
func mortalMain(at int) int {
	system := cli.NewSystem()
	system.Store = func(store state.Store) state.Store {
		return guardedStore{store, func(write func() error) error {
			pass := func() {
				if at--; at == 0 {
					self, _ := os.FindProcess(os.Getpid())
					_ = self.Kill()
					select {}
				}
			}
			pass()
			defer pass()
			return write()
		}}
	}
	return cli.Main(system)
}

// guardedStore makes each write of a ledger or a workbook through a guard.
type guardedStore struct {
	state.Store
	guard func(write func() error) error
}

func (s guardedStore) Append(ctx context.Context, ledger *state.Ledger, entry state.Entry) error {
	return s.guard(func() error { return s.Store.Append(ctx, ledger, entry) })
}

func (s guardedStore) Checkpoint(ctx context.Context, ledger *state.Ledger) error {
	return s.guard(func() error { return s.Store.Checkpoint(ctx, ledger) })
}

func (s guardedStore) PutFile(ctx context.Context, scope state.Scope, name string, content []byte) error {
	return s.guard(func() error { return s.Store.PutFile(ctx, scope, name, content) })
}
