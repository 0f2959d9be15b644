//go:build unix

package compat

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/simulator"
)

func TestAWriterThatTheReleaseLetDropIsShown(t *testing.T) {
	forEachRelease(t, func(t *testing.T, released string) {
		d, today := newDesk(t, ""), todaysProgram(t)
		require.NoError(t, d.registry.SetConditions(simulator.Conditions{Dropped: []int64{395}}))
		d.succeed(released, "apply", "--auto-approve")
		d.Commit("Record the first apply")
		assert.Contains(t, d.succeed(released, "drift"), "No drift.")

		assert.Contains(t, d.succeed(today, "list", "--status", "drifted"), "did not store it as it was sent")
		assert.Contains(t, d.succeed(today, "plan", "--refresh", "none"), "was accepted, but not stored as it was sent")
		d.requireSettled()
		assert.Contains(t, d.succeed(today, "drift"), "00000000395")
		d.requireSettled()
	})
}
