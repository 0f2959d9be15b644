//go:build unix

package benchmarks

import (
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// The targets for a command on 100,000 works.
const (
	maxGrowth = 12 // times as long as 10,000
	maxPeak   = 1 << 30
)

// growth holds one command to the targets, as it is run at each size. It goes by
// processor time, since other work on the machine changes that least.
type growth struct {
	name      string
	series    *series
	processor map[int]time.Duration
}

func newGrowth(name string) *growth {
	return &growth{name: name, series: &series{previous: map[string]time.Duration{}}, processor: map[int]time.Duration{}}
}

// growthRuns is enough that one slow or quick run does not decide the ratio.
const growthRuns = 5

// measure takes the median of several runs without a cache.
func (g *growth) measure(b *testing.B, works, exitCode int, command func() *exec.Cmd) {
	var processor []time.Duration
	took := median(growthRuns, func() cost {
		cmd := command()
		cmd.Env = []string{"CANTUS_CACHE_DIR=" + b.TempDir()}
		one := measure(b, cmd, exitCode)
		processor = append(processor, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
		return one
	})
	slices.Sort(processor)
	g.processor[works] = processor[growthRuns/2]
	g.series.report(b, g.name, works, took)
	g.series.report(b, g.name+"-processor", works, cost{time: g.processor[works], peak: took.peak})
	if works <= 100_000 {
		assert.Less(b, took.peak, int64(maxPeak), g.name)
	}
	if small := g.processor[10_000]; works == 100_000 && small > 0 {
		assert.LessOrEqual(b, g.processor[works], maxGrowth*small, g.name)
	}
}
