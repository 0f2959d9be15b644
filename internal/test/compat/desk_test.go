//go:build unix

package compat

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/internal/simulator"
	"cantus/internal/test/gittest"
	"cantus/internal/test/pgtest"
)

// desk is a catalogue in git with its registries, which a user takes from one
// version of the program to another.
type desk struct {
	*gittest.Repository
	t        *testing.T
	env      []string
	database string
	registry *simulator.Simulator

	mu sync.Mutex
	// writes are the requests that have changed a registry, as "METHOD path".
	writes []string
	// onWrite, if not nil, is called after a registry has acted on a write and
	// before its reply leaves.
	onWrite func(route string)
}

// onBothStores runs a test with state in files, and again with it in PostgreSQL.
func onBothStores(t *testing.T, test func(t *testing.T, d *desk)) {
	t.Run("files", func(t *testing.T) { test(t, newDesk(t, "")) })
	t.Run("postgres", func(t *testing.T) { test(t, newDesk(t, pgtest.URL(t))) })
}

func newDesk(t *testing.T, database string) *desk {
	d := &desk{Repository: gittest.New(t), t: t, database: database, registry: simulator.New(simulator.Options{})}
	server := httptest.NewServer(d)
	t.Cleanup(server.Close)
	d.env = []string{
		"CANTUS_ISWC_ENDPOINT=" + server.URL, "CANTUS_SOCAN_ENDPOINT=" + server.URL, "CANTUS_STATE_URL=" + database,
		"CANTUS_ISWC_KEY=iswc-key", "CANTUS_SOCAN_API_KEY=socan-key", "CANTUS_SOCAN_API_SECRET=socan-secret",
		"CANTUS_SOCAN_USERNAME=socan-user", "CANTUS_SOCAN_PASSWORD=socan-password", "CANTUS_CACHE_DIR=" + t.TempDir(),
	}
	require.NoError(t, os.CopyFS(d.Dir, os.DirFS("testdata/catalog")))
	d.Commit("Start")
	return d
}

func (d *desk) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	reply := httptest.NewRecorder()
	d.registry.ServeHTTP(reply, r)
	if isWrite(r) {
		d.mu.Lock()
		route := r.Method + " " + r.URL.Path
		d.writes = append(d.writes, route)
		onWrite := d.onWrite
		d.mu.Unlock()
		if onWrite != nil {
			onWrite(route)
		}
	}
	w.WriteHeader(reply.Code)
	_, _ = reply.Body.WriteTo(w)
}

func isWrite(r *http.Request) bool {
	path := r.URL.Path
	isRead := r.Method == http.MethodGet || strings.HasPrefix(path, "/iswc/search") || strings.HasPrefix(path, "/auth/") || strings.HasSuffix(path, "/getStatus")
	return !isRead
}

// takeWrites returns the writes since it was last called.
func (d *desk) takeWrites() []string {
	d.mu.Lock()
	defer d.mu.Unlock()
	writes := d.writes
	d.writes = nil
	return writes
}

func (d *desk) command(program string, args ...string) *exec.Cmd {
	cmd := d.Command(program, args...)
	cmd.Env = append(cmd.Env, d.env...)
	return cmd
}

// succeed runs a program that must succeed, and returns its standard output.
func (d *desk) succeed(program string, args ...string) string {
	d.t.Helper()
	var stderr bytes.Buffer
	cmd := d.command(program, args...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	require.NoError(d.t, err, "cantus %s\n%s%s", strings.Join(args, " "), stdout, &stderr)
	return string(stdout)
}

// killAt runs an apply, and kills it once a registry has acted on a request.
func (d *desk) killAt(program, route string) {
	d.t.Helper()
	cmd := d.command(program, "apply", "--auto-approve")
	ended := make(chan struct{})
	d.mu.Lock()
	d.onWrite = func(seen string) {
		if seen == route {
			_ = cmd.Process.Kill()
			<-ended
		}
	}
	err := cmd.Start()
	d.mu.Unlock()
	require.NoError(d.t, err)
	err = cmd.Wait()
	close(ended)
	require.ErrorContains(d.t, err, "killed")

	d.mu.Lock()
	defer d.mu.Unlock()
	d.onWrite = nil
	if d.database != "" {
		// This waits until the server has seen the process go, and freed its lock.
		pgtest.Exec(d.t, d.database, `SELECT pg_advisory_lock(classid::int, objid::int) FROM pg_locks
			WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database());
			SELECT pg_advisory_unlock_all()`)
	}
}
