package faults

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/internal/cli"
	"cantus/internal/simulator"
	"cantus/internal/test/transporttest"
	"cantus/state"
)

// tester is what the tests of package testing and of rapid have in common.
type tester interface {
	require.TestingT
	Helper()
	Logf(format string, args ...any)
}

// world is a catalogue in a folder, with its registries and their time.
type world struct {
	t tester
	*catalog
	dir      string
	env      map[string]string
	clock    *clock
	registry *simulator.Simulator
	// society is nil unless the catalogue has a CWR provider.
	society *cwrSociety

	// arrivals are the times of the requests to the ISWC Database.
	arrivals []time.Time
	// deletions counts, by code, the times that anybody has withdrawn a work.
	// deletedByOthers counts those that SOCAN has no part in.
	deletions, deletedByOthers map[string]int
	// mergedAway maps an ISWC to the one that another society has merged it into.
	mergedAway map[string]string
	// recoded holds, by the name of its step, how many files a society had been sent when it changed a code.
	recoded map[string]int
}

func newWorld(t tester, dir string) *world {
	w := &world{
		t: t, catalog: newCatalog(), dir: dir, clock: &clock{now: time.Date(2026, 3, 4, 12, 0, 0, 0, time.UTC)},
		deletions: map[string]int{}, deletedByOthers: map[string]int{}, mergedAway: map[string]string{}, recoded: map[string]int{},
		env: map[string]string{
			"CANTUS_ISWC_KEY": "iswc-key", "CANTUS_SOCAN_API_KEY": "socan-key", "CANTUS_SOCAN_API_SECRET": "socan-secret",
			"CANTUS_SOCAN_USERNAME": "socan-user", "CANTUS_SOCAN_PASSWORD": "socan-password",
			// A cache inside the catalogue is not used, so none is left behind.
			"CANTUS_CACHE_DIR": filepath.Join(dir, ".cache"),
		},
	}
	w.registry = simulator.New(simulator.Options{Now: w.clock.Now})
	w.setEndpoint("http://127.0.0.1:1") // Never dialled: commands in this process use RoundTrip.
	return w
}

func (w *world) setEndpoint(url string) {
	w.env["CANTUS_ISWC_ENDPOINT"], w.env["CANTUS_SOCAN_ENDPOINT"] = url, url
}

// save writes the catalogue as it now stands.
func (w *world) save() {
	require.NoError(w.t, os.WriteFile(filepath.Join(w.dir, "catalog.hcl"), []byte(w.hcl()), 0o666))
}

type result struct {
	code   int
	output string
}

// run runs a command in this process, through a network and a store's wrapper.
func (w *world) run(ctx context.Context, network http.RoundTripper, store func(state.Store) state.Store, args ...string) result {
	w.save()
	var output strings.Builder
	code := cli.Run(ctx, cli.System{
		Args: append([]string{"-C", w.dir}, args...), Stdin: strings.NewReader(""), Stdout: &output, Stderr: &output,
		Getenv: func(name string) string { return w.env[name] }, Clock: w.clock, Network: timed{w, network}, Store: store,
		Dial: transporttest.DialLoopback,
	})
	w.t.Logf("cantus %s: exit %d\n%s", strings.Join(args, " "), code, &output)
	return result{code, output.String()}
}

// succeed runs a command with no fault, and answers it if it asks whether a file arrived.
func (w *world) succeed(args ...string) string {
	w.t.Helper()
	r := w.run(context.Background(), w.registry, nil, args...)
	if r.code != 0 && w.answerQuestion(r.output) {
		r = w.run(context.Background(), w.registry, nil, args...)
	}
	require.Zero(w.t, r.code, "cantus %s\n%s", strings.Join(args, " "), r.output)
	return r.output
}

func (w *world) apply() string {
	w.t.Helper()
	return w.succeed("apply", "--auto-approve")
}

const latency = 200 * time.Millisecond

// timed notes when requests arrive, and lets them take time.
type timed struct {
	*world
	next http.RoundTripper
}

func (t timed) RoundTrip(r *http.Request) (*http.Response, error) {
	if !forSOCAN(r) {
		t.arrivals = append(t.arrivals, t.clock.Now())
	}
	defer t.clock.advance(latency)
	return t.next.RoundTrip(r)
}

func forSOCAN(r *http.Request) bool {
	return strings.HasPrefix(r.URL.Path, "/auth/") || strings.HasPrefix(r.URL.Path, "/sandbox/")
}

func route(r *http.Request) string { return fmt.Sprint(r.Method, " ", r.URL.Path) }

func isWrite(r *http.Request) bool {
	if forSOCAN(r) {
		return strings.HasSuffix(r.URL.Path, "/SubmitWork")
	}
	return r.Method != http.MethodGet && !strings.HasPrefix(r.URL.Path, "/iswc/search")
}

// clock is simulated time, which passes only when somebody waits.
type clock struct {
	mu  sync.Mutex
	now time.Time
}

func (c *clock) Now() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.now
}

func (c *clock) Sleep(ctx context.Context, d time.Duration) error {
	if ctx.Err() == nil {
		c.advance(d)
	}
	return ctx.Err()
}

func (c *clock) advance(d time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.now = c.now.Add(d)
}
