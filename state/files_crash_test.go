package state

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// faultyDisk is full at one step, where a write stops short. If it is fatal,
// no later step happens either, which leaves the files as a crash would.
type faultyDisk struct {
	steps  int
	fatal  bool
	keep   func(length int) int
	failed bool
}

func (d *faultyDisk) perform(step func() error) error {
	if d.steps--; d.steps == -1 || d.steps < 0 && d.fatal {
		d.failed = true
		return syscall.ENOSPC
	}
	return step()
}

func (d *faultyDisk) write(f *os.File, p []byte) (n int, err error) {
	if d.steps == 0 {
		n, _ = f.Write(p[:d.keep(len(p))])
	}
	err = d.perform(func() (err error) {
		n, err = f.Write(p)
		return err
	})
	return n, err
}

// atEveryStep runs a test with each kind of fault at each step in turn, until
// the test no longer reaches the fault.
func atEveryStep(t *testing.T, test func(*testing.T, *faultyDisk)) {
	half := func(length int) int { return length / 2 }
	nearlyAll := func(length int) int { return max(length-1, 0) }
	for name, fault := range map[string]faultyDisk{
		"full disk":           {keep: half},
		"crash":               {keep: half, fatal: true},
		"crash at line's end": {keep: nearlyAll, fatal: true},
	} {
		for step, reached := 0, true; reached; step++ {
			d := fault
			d.steps = step
			t.Run(fmt.Sprint(name, " ", step), func(t *testing.T) { test(t, &d) })
			reached = d.failed
			require.True(t, reached || step > 0)
		}
	}
}

func withDisk(store Store, d disk, do func() error) error {
	store.(*fileStore).disk = d
	defer func() { store.(*fileStore).disk = realDisk{} }()
	return do()
}

func assertAtRest(t *testing.T, at place, want string) {
	t.Helper()
	store := at.open(t)
	assert.Equal(t, want, answers(t, store))
	assert.Equal(t, want, strings.Join(load(t, store, uat).Codes(), ""))
	for name := range tree(t, string(at), stateDir) {
		assert.Regexp(t, `/(state|log/\d{12})\.jsonl$`, name)
	}
}

func TestCheckpointSurvivesAFaultAtAnyStep(t *testing.T) {
	for _, next := range []string{"", "G"} {
		atEveryStep(t, func(t *testing.T, d *faultyDisk) {
			at := halfWay(t)
			store := at.lock(t)
			ledger := load(t, store, uat)
			before := ledger.Fingerprint()
			err := withDisk(store, d, func() error { return store.Checkpoint(t.Context(), ledger) })
			if d.failed {
				require.ErrorIs(t, err, syscall.ENOSPC)
			}
			assert.Equal(t, before, load(t, at.open(t), uat).Fingerprint())
			assert.Equal(t, "ABCDEF", answers(t, at.open(t)))

			if d.fatal {
				require.NoError(t, store.Close())
				store = at.lock(t)
				ledger = load(t, store, uat)
			}
			if next != "" {
				write(t, store, ledger, created(next))
				assert.Equal(t, "ABCDEF"+next, answers(t, at.open(t)))
			}
			checkpoint(t, store, ledger)
			assertAtRest(t, at, "ABCDEF"+next)
		})
	}
}

func TestFirstCheckpointSurvivesAFaultAtAnyStep(t *testing.T) {
	atEveryStep(t, func(t *testing.T, d *faultyDisk) {
		at := inFiles(t)
		store := at.lock(t)
		ledger := load(t, store, uat)
		write(t, store, ledger, created("A"))
		_ = withDisk(store, d, func() error { return store.Checkpoint(t.Context(), ledger) })
		require.NoError(t, store.Close())
		store = at.lock(t)
		checkpoint(t, store, load(t, store, uat))
		assertAtRest(t, at, "A")
	})
}

func TestAppendSurvivesAFaultAtAnyStep(t *testing.T) {
	for before, start := range map[string]func(testing.TB) place{"": inFiles, "ABCDEF": halfWay} {
		for _, next := range []string{"", "H"} {
			atEveryStep(t, func(t *testing.T, d *faultyDisk) {
				at := start(t)
				store := at.lock(t)
				ledger := load(t, store, uat)
				err := withDisk(store, d, func() error { return store.Append(t.Context(), ledger, created("G")) })
				want := before + "G"
				if d.failed {
					require.ErrorIs(t, err, syscall.ENOSPC)
					want = before
				}
				assert.Equal(t, want, strings.Join(ledger.Codes(), ""))
				if d.fatal {
					assert.Contains(t, []string{want, before + "G"}, answers(t, at.open(t)))
				} else {
					assert.Equal(t, want, answers(t, at.open(t)))
				}
				if next != "" {
					write(t, store, ledger, created(next))
				}
				checkpoint(t, store, ledger)
				assertAtRest(t, at, want+next)
			})
		}
	}
}

func TestPutFileSurvivesAFaultAtAnyStep(t *testing.T) {
	atEveryStep(t, func(t *testing.T, d *faultyDisk) {
		at := inFiles(t)
		store := at.lock(t)
		require.NoError(t, store.PutFile(t.Context(), uat, "a.xlsx", []byte("old")))
		err := withDisk(store, d, func() error { return store.PutFile(t.Context(), uat, "a.xlsx", []byte("new")) })
		assert.Equal(t, d.failed, err != nil)
		checkpoint(t, store, load(t, store, uat))
		files := tree(t, at.path())
		assert.Equal(t, []string{"workbooks/a.xlsx"}, slices.Collect(maps.Keys(files)))
		assert.Contains(t, []string{"old", "new"}, files["workbooks/a.xlsx"])
	})
}

func TestTornJournalLine(t *testing.T) {
	lastLine := func(text string) int { return strings.LastIndexByte(text[:len(text)-1], '\n') + 1 }
	for name, tc := range map[string]struct {
		tear func(string) string
		want string
	}{
		"one byte":       {func(s string) string { return s[:lastLine(s)+1] }, "ABCDE"},
		"most of it":     {func(s string) string { return s[:len(s)-2] }, "ABCDE"},
		"no line ending": {func(s string) string { return s[:len(s)-1] }, "ABCDEF"},
		"zeros after":    {func(s string) string { return s + strings.Repeat("\x00", 4096) }, "ABCDEF"},
		"zeros inside":   {func(s string) string { return s[:lastLine(s)] + "\x00\x00" + s[lastLine(s)+2:] }, "ABCDE"},
		"the first line": {func(s string) string { return s[:40] }, "ABC"},
		"nothing left":   {func(string) string { return "" }, "ABC"},
	} {
		t.Run(name, func(t *testing.T) {
			at := halfWay(t)
			at.edit(t, journalName, tc.tear)
			torn := tree(t, at.path())
			store := at.lock(t)
			ledger := load(t, store, uat)
			assert.Equal(t, tc.want, strings.Join(ledger.Codes(), ""))
			assert.Equal(t, torn, tree(t, at.path()))

			write(t, store, ledger, created("G"))
			assert.Equal(t, tc.want+"G", answers(t, at.open(t)))
			checkpoint(t, store, ledger)
			assertAtRest(t, at, tc.want+"G")
		})
	}
}

func TestJournalRemovedDuringARun(t *testing.T) {
	at := halfWay(t)
	store := at.lock(t)
	ledger := load(t, store, uat)
	write(t, store, ledger, created("G"))
	require.NoError(t, os.Remove(at.path(journalName)))
	require.ErrorContains(t, store.Append(t.Context(), ledger, created("H")), "was cut or removed")
	assert.False(t, ledger.Has("H"))
}
