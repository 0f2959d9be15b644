package faults

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// The time here is the simulated clock's, so no machine's speed matters.
func TestApplyWastesNoTimeUnderTheRateLimit(t *testing.T) {
	t.Parallel()
	const works, batches = 2500, 25
	w := newWorld(t, memoryDir(t))
	w.rowsPerFile = works
	for range works {
		w.add().onSplit = true
	}
	start := w.clock.Now()
	w.apply()
	took := w.clock.Now().Sub(start)

	assert.Equal(t, map[string]int{
		"POST /iswc/searchByAgencyWorkCode/batch": batches, "POST /submission/batch": batches,
		"POST /auth/oauth/v2/token": 1, "POST /sandbox/getStatus": 2, "POST /sandbox/SubmitWork": 1,
	}, w.registry.Counts())
	w.verifyRate()
	// The last ten of the fifty requests cannot start for four minutes, and the
	// upload must follow them.
	least := 4*time.Minute + (10+1)*latency
	assert.InEpsilon(t, least.Seconds(), took.Seconds(), 0.05)
	t.Logf("took %s, and the least possible is %s", took, least)
}
