//go:build unix

package benchmarks

import (
	"bufio"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// unpaced is a rate limit that is never reached.
const unpaced = 100_000

var credentials = []string{
	"CANTUS_ISWC_KEY=key", "CANTUS_SOCAN_API_KEY=key", "CANTUS_SOCAN_API_SECRET=secret", "CANTUS_SOCAN_USERNAME=user", "CANTUS_SOCAN_PASSWORD=password",
}

// serve starts `cantus simulate`, and returns the variables that point at it.
func serve(b *testing.B, binary string) (variables []string, stop func()) {
	server := exec.Command(binary, "simulate")
	out, err := server.StdoutPipe()
	require.NoError(b, err)
	require.NoError(b, server.Start())
	for lines := bufio.NewScanner(out); len(variables) < 2 && lines.Scan(); {
		variables = append(variables, strings.TrimPrefix(lines.Text(), "export "))
	}
	require.Len(b, variables, 2)
	return append(variables, credentials...), func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	}
}

// BenchmarkScale must run before any benchmark that grows this process, since
// Linux counts a parent's peak memory towards each of its children's.
func BenchmarkScale(b *testing.B) {
	binary, s := build(b), &series{previous: map[string]time.Duration{}}
	for _, works := range sizes(b) {
		measureSize(b, s, binary, works)
	}
}

func measureSize(b *testing.B, s *series, binary string, works int) {
	dir, warm := writeCatalog(b, works, unpaced), b.TempDir()
	variables, stop := serve(b, binary)
	defer stop()
	cantus := func(cache string, exitCode int, args ...string) cost {
		cmd := exec.Command(binary, append([]string{"-C", dir}, args...)...)
		cmd.Env = append([]string{"PATH=" + os.Getenv("PATH"), "CANTUS_CACHE_DIR=" + cache}, variables...)
		return measure(b, cmd, exitCode)
	}
	runs := 5
	if works > 100_000 {
		runs = 1
	}
	bare := median(runs, func() cost {
		cmd := exec.Command(os.Args[0])
		cmd.Env = []string{"CANTUS_BARE_PARSE=" + dir}
		return measure(b, cmd, 0)
	})
	s.bare = bare.time
	s.report(b, "bare-parse", works, bare)

	commitAll(b, dir)
	s.report(b, "plan-all-new", works, cantus(b.TempDir(), 2, "plan", "--detailed-exitcode"))
	s.report(b, "apply-all-new", works, cantus(warm, 0, "apply", "--auto-approve"))
	s.report(b, "plan-no-cache", works, median(runs, func() cost { return cantus(b.TempDir(), 0, "plan", "--detailed-exitcode") }))
	s.report(b, "plan-warm", works, median(runs, func() cost { return cantus(warm, 0, "plan", "--detailed-exitcode") }))
	for _, format := range []string{"text", "json", "csv"} {
		s.report(b, "list-"+format, works, median(runs, func() cost { return cantus(warm, 0, "list", "--format", format) }))
	}
	s.report(b, "plan-warm-one-edit", works, median(runs, func() cost {
		retitle(b, dir)
		return cantus(warm, 2, "plan", "--detailed-exitcode")
	}))
	s.report(b, "diff-no-cache", works, median(runs, func() cost { return cantus(b.TempDir(), 2, "diff", "HEAD", "--detailed-exitcode") }))
	s.report(b, "apply-one-edit", works, median(runs, func() cost {
		retitle(b, dir)
		return cantus(warm, 0, "apply", "--auto-approve")
	}))
	s.report(b, "ack-all", works, cantus(warm, 0, "ack", writeAcknowledgement(b, works)))
	s.report(b, "plan-warm-acknowledged", works, median(runs, func() cost { return cantus(warm, 0, "plan", "--detailed-exitcode") }))
	s.report(b, "list-json-acknowledged", works, median(runs, func() cost { return cantus(warm, 0, "list", "--format", "json") }))
}

// commitAll makes a folder a repository with one commit.
func commitAll(b *testing.B, dir string) {
	for _, args := range [][]string{{"init", "-q"}, {"add", "."}, {"-c", "user.name=B", "-c", "user.email=b@example.com", "-c", "gc.auto=0", "commit", "-qm", "Start"}} {
		measure(b, exec.Command("git", append([]string{"-C", dir}, args...)...), 0)
	}
}
