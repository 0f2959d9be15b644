//go:build unix

package benchmarks

import (
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// The targets for a command on largeSize works.
const (
	smallSize, largeSize = 10_000, 100_000

	maxGrowth = 12 // times as long as smallSize
	maxPeak   = 1 << 30
)

const growthRounds = 5

// measureGrowth reports a command's mean cost at each size, without a cache, and holds
// it to the targets. It goes by processor time, since other work on the machine changes
// that least. A shared machine's speed still drifts, so the sizes take turns, and
// a smaller one is repeated until it has handled as many works as the largest.
func measureGrowth(b *testing.B, name string, exitCode int, command func(works int) *exec.Cmd) {
	all := sizes(b)
	largest := slices.Max(all)
	clock, processor, peak := map[int]time.Duration{}, map[int]time.Duration{}, map[int]int64{}
	for range growthRounds {
		for _, works := range all {
			repeats := largest / works
			runs := time.Duration(growthRounds * repeats)
			for range repeats {
				cmd := command(works)
				cmd.Env = []string{"CANTUS_CACHE_DIR=" + b.TempDir()}
				took := measure(b, cmd, exitCode)
				clock[works] += took.time / runs
				processor[works] += (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()) / runs
				peak[works] = max(peak[works], took.peak)
			}
		}
	}
	s := &series{previous: map[string]time.Duration{}}
	for _, works := range all {
		s.report(b, name, works, cost{clock[works], peak[works]})
		s.report(b, name+"-processor", works, cost{processor[works], peak[works]})
	}
	assert.Less(b, max(peak[smallSize], peak[largeSize]), int64(maxPeak), name)
	if processor[smallSize] > 0 {
		assert.LessOrEqual(b, processor[largeSize], maxGrowth*processor[smallSize], name)
	}
}
