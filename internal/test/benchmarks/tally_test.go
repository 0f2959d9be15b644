//go:build unix

package benchmarks

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/internal/cli"
	"cantus/internal/simulator"
	"cantus/state"
)

// clock passes only while something sleeps.
type clock struct{ now time.Time }

func (c *clock) Now() time.Time { return c.now }

func (c *clock) Sleep(_ context.Context, d time.Duration) error {
	c.now = c.now.Add(d)
	return nil
}

// journalMeter notes how large the ISWC journal has grown by each checkpoint.
type journalMeter struct {
	state.Store
	dir   string
	bytes *int64
}

func (m journalMeter) Checkpoint(ctx context.Context, ledger *state.Ledger) error {
	if info, err := os.Stat(filepath.Join(m.dir, "cantus.state", "iswc", "uat-101", "journal.jsonl")); err == nil {
		*m.bytes = info.Size()
	}
	return m.Store.Checkpoint(ctx, ledger)
}

// BenchmarkRequests creates every work and then updates every work, at the real
// rate limit on an injected clock. It counts, and does not time.
func BenchmarkRequests(b *testing.B) {
	const rate, batch = 10, 100
	for _, works := range sizes(b) {
		if works > 100_000 {
			continue
		}
		dir, c := writeCatalog(b, works, rate), &clock{now: time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)}
		registry := simulator.New(simulator.Options{Now: c.Now, RequestsPerMinute: rate})
		variables := slices.Concat(credentials, []string{"CANTUS_ISWC_ENDPOINT=http://127.0.0.1", "CANTUS_SOCAN_ENDPOINT=http://127.0.0.1", "CANTUS_CACHE_DIR=" + b.TempDir()})
		for _, phase := range []string{"create", "update"} {
			var stderr bytes.Buffer
			var journal int64
			start := c.now
			registry.ClearRequests()
			require.Zero(b, cli.Run(b.Context(), cli.System{
				Args: []string{"-C", dir, "apply", "--auto-approve"}, Stdout: io.Discard, Stderr: &stderr, Clock: c, Network: registry,
				Getenv: lookup(variables), Store: func(store state.Store) state.Store { return journalMeter{store, dir, &journal} },
			}), &stderr)
			counts, batches := registry.Counts(), float64((works+batch-1)/batch)
			searches, writes := counts["POST /iswc/searchByAgencyWorkCode/batch"], counts["POST /submission/batch"]+counts["PUT /submission/batch"]
			least, taken := time.Duration((2*int(batches)-1)/rate)*time.Minute, c.now.Sub(start)
			b.Run(fmt.Sprintf("works=%d/%s", works, phase), func(b *testing.B) {
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(float64(searches)/batches, "searches/batch")
				b.ReportMetric(float64(writes)/batches, "writes/batch")
				b.ReportMetric(float64(taken)/float64(least), "×least-time")
				b.ReportMetric(float64(journal)/batches/1024, "state-KiB/batch")
			})
			retitleAll(b, dir, works)
			c.now = c.now.Add(time.Hour)
		}
	}
}

func lookup(variables []string) func(string) string {
	return func(name string) string {
		for _, variable := range variables {
			if value, ok := strings.CutPrefix(variable, name+"="); ok {
				return value
			}
		}
		return ""
	}
}

func retitleAll(b *testing.B, dir string, works int) {
	for file := range (works + worksPerFile - 1) / worksPerFile {
		text, err := os.ReadFile(worksFile(dir, file))
		require.NoError(b, err)
		require.NoError(b, os.WriteFile(worksFile(dir, file), bytes.ReplaceAll(text, []byte("Northern"), []byte("Southern")), 0o600))
	}
}
