//go:build unix

package benchmarks

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/stretchr/testify/require"

	"cantus/internal/generic/parallel"
)

// TestMain also serves as the bare parse: a process that parses the files of a
// folder on all cores, and keeps nothing.
func TestMain(m *testing.M) {
	dir := os.Getenv("CANTUS_BARE_PARSE")
	if dir == "" {
		os.Exit(m.Run())
	}
	names, _ := filepath.Glob(filepath.Join(dir, "*.hcl"))
	parallel.Each(len(names), func(i int) {
		text, err := os.ReadFile(names[i])
		if _, diags := hclsyntax.ParseConfig(text, names[i], hcl.InitialPos); err != nil || diags.HasErrors() {
			os.Exit(1)
		}
	})
}

// sizes are the numbers of works to measure, from CANTUS_BENCH_SIZES.
func sizes(b *testing.B) (all []int) {
	for text := range strings.SplitSeq(cmp.Or(os.Getenv("CANTUS_BENCH_SIZES"), "10000,100000"), ",") {
		n, err := strconv.Atoi(text)
		require.NoError(b, err)
		all = append(all, n)
	}
	return all
}

func build(b *testing.B) (binary string) {
	binary = filepath.Join(b.TempDir(), "cantus")
	output, err := exec.Command("go", "build", "-o", binary, "cantus").CombinedOutput()
	require.NoError(b, err, "%s", output)
	return binary
}

// cost is what a process took.
type cost struct {
	time time.Duration
	peak int64
}

// measure runs a process, which must end with the given exit code.
func measure(b *testing.B, cmd *exec.Cmd, exitCode int) cost {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	start := time.Now()
	_ = cmd.Run()
	elapsed := time.Since(start)
	require.Equal(b, exitCode, cmd.ProcessState.ExitCode(), "%s: %s", cmd, &stderr)
	peak := int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // It is 32 bits on some systems.
	if runtime.GOOS != "darwin" {
		peak <<= 10
	}
	return cost{elapsed, peak}
}

// median returns the median time of several runs, and their highest peak.
func median(runs int, run func() cost) (result cost) {
	times := make([]time.Duration, runs)
	for i := range times {
		one := run()
		times[i], result.peak = one.time, max(result.peak, one.peak)
	}
	slices.Sort(times)
	result.time = times[runs/2]
	return result
}

// series reports each measurement against the bare parse, and against the same
// measurement at the last size.
type series struct {
	bare     time.Duration
	previous map[string]time.Duration
}

// report measures once, in the benchmark that others may depend on, and not in
// the sub-benchmark that only names the line.
func (s *series) report(b *testing.B, name string, works int, c cost) {
	growth := float64(c.time) / float64(s.previous[name])
	grew := s.previous[name] > 0
	s.previous[name] = c.time
	b.Run(fmt.Sprintf("works=%d/%s", works, name), func(b *testing.B) {
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(c.time.Seconds(), "s")
		if s.bare > 0 {
			b.ReportMetric(float64(c.time)/float64(s.bare), "×parse")
		}
		b.ReportMetric(float64(c.peak)/(1<<20), "peak-MiB")
		if grew {
			b.ReportMetric(growth, "×last-size")
		}
	})
}
