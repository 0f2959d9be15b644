package state

import (
	"fmt"
	"os"
	"path"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// branchWithRuns returns a folder in which each run has created one work. The runs
// from raisedAt on need format version 2.
func branchWithRuns(t *testing.T, name string, runs, raisedAt int) place {
	at := inFiles(t)
	store := at.lock(t)
	ledger := load(t, store, uat)
	for run := 1; run <= runs; run++ {
		entry := created(fmt.Sprint(name, run))
		entry.Events[0].Simulated = run >= raisedAt
		write(t, store, ledger, entry)
		checkpoint(t, store, ledger)
	}
	return at
}

func TestALogOfAnotherBranchIsNotTakenForTheStateFilesOwn(t *testing.T) {
	other := branchWithRuns(t, "THEIRS", 3, 1)
	for name, c := range map[string]struct {
		runs, raisedAt int
		replaced       int64
		noticed        bool
	}{
		"the latest log":              {3, 1, 3, true},
		"one from before the upgrade": {3, 3, 1, true},
		"the oldest that is listed":   {maxLogDigests + 1, 1, 2, true},
		"one too old to be listed":    {maxLogDigests + 1, 1, 1, false},
		"format version 1 lists none": {3, 4, 3, false},
	} {
		t.Run(name, func(t *testing.T) {
			at := branchWithRuns(t, "OURS", c.runs, c.raisedAt)
			store := at.open(t)
			require.Len(t, history(t, store, uat), c.runs)
			theirs, err := os.ReadFile(other.path(logDir, logName(c.replaced)))
			require.NoError(t, err)
			require.NoError(t, os.WriteFile(at.path(logDir, logName(c.replaced)), theirs, 0o666))

			_, err = store.Load(t.Context(), uat)
			if !c.noticed {
				require.NoError(t, err)
				return
			}
			var ahead *LogAheadError
			require.ErrorAs(t, err, &ahead)
			assert.Equal(t, []string{path.Join(uat.Folder(), logDir, logName(c.replaced))}, ahead.Logs)
			require.ErrorIs(t, err, ErrDamaged)
			assert.ErrorContains(t, err, "cantus state merge")
		})
	}
}
