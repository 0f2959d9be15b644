//go:build unix

package compat

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/state"
)

// appendEvent adds an event to the ISWC Database's state with today's code. It
// stays in the journal unless checkpoint is set.
func (d *desk) appendEvent(event state.Event, checkpoint bool) {
	t, ctx := d.t, d.t.Context()
	store, err := state.OpenFiles(d.Dir)
	if d.database != "" {
		store, err = state.OpenPostgres(ctx, d.database)
	}
	require.NoError(t, err)
	defer store.Close()
	require.NoError(t, store.Lock(ctx, state.Holder{}))
	ledger, err := store.Load(ctx, state.Scope{Provider: "iswc", Environment: "uat", Account: "101"})
	require.NoError(t, err)
	require.NoError(t, store.Append(ctx, ledger, state.Entry{Events: []state.Event{event}}))
	if checkpoint {
		require.NoError(t, store.Checkpoint(ctx, ledger))
	}
}

func TestReleaseRefusesOnlyStateWithNewFields(t *testing.T) {
	forEachRelease(t, func(t *testing.T, released string) {
		onBothStores(t, func(t *testing.T, d *desk) {
			d.succeed(released, "apply", "--auto-approve")
			event := state.Event{At: time.Now(), Action: "update", Answer: "written today"}
			d.appendEvent(event, true)
			assert.Contains(t, d.succeed(released, "log", "--format", "json"), event.Answer)

			d.retitle()
			d.takeWrites()
			event.Endpoint = "registry.example"
			for _, checkpoint := range []bool{false, true} {
				d.appendEvent(event, checkpoint)
				for _, args := range [][]string{{"plan"}, {"log"}, {"apply", "--auto-approve"}} {
					output, err := d.command(released, args...).CombinedOutput()
					require.Error(t, err, "%s: %s", args, output)
					assert.Contains(t, string(output), "Upgrade Cantus", args)
				}
			}
			assert.Empty(t, d.takeWrites())

			d.succeed(todaysProgram(t), "apply", "--auto-approve")
			assert.Equal(t, []string{update, upload}, d.takeWrites())
		})
	})
}
