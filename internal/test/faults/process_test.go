//go:build unix

package faults

import (
	"bufio"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
	"cantus/state"
)

// stage is a world whose registries are on loopback, for real processes. Its
// catalogue has been applied, and then edited to need each kind of write once.
type stage struct {
	*world
	t *testing.T
	// proxy stands before PostgreSQL, and is nil where state is in files.
	proxy *proxy

	mu sync.Mutex
	// onWrite, if not nil, has the nth write request. It calls serve to let the
	// registry act, and the reply leaves when it returns.
	onWrite func(n int, serve func())
	writes  []string
}

// eachWrite are the write requests of a stage's apply, in order.
func eachWrite() []string {
	return []string{"DELETE /iswc/merge", "POST /submission/batch", "PUT /submission/batch", "POST /iswc/merge", "DELETE /submission", "POST /sandbox/SubmitWork"}
}

// onBothStores runs a test with files, and with the URL of a new database.
func onBothStores(t *testing.T, test func(t *testing.T, database string)) {
	t.Run("files", func(t *testing.T) { test(t, "") })
	t.Run("postgres", func(t *testing.T) { test(t, pgtest.URL(t)) })
}

// emptyTables is much quicker than a new database for each stage.
const emptyTables = `DO $$ BEGIN
	IF to_regclass('cantus_rows') IS NOT NULL THEN
		DELETE FROM cantus_rows; DELETE FROM cantus_events; DELETE FROM cantus_ledgers;
		DELETE FROM cantus_files; DELETE FROM cantus_windows; DELETE FROM cantus_holder;
	END IF;
END $$`

func newStage(t *testing.T, database string) *stage {
	s := &stage{world: newWorld(t, memoryDir(t)), t: t}
	server := httptest.NewServer(s)
	t.Cleanup(server.Close)
	s.setEndpoint(server.URL)
	if database != "" {
		pgtest.Exec(t, database, emptyTables)
		s.env["CANTUS_STATE_URL"], s.proxy = database, newProxy(t, database)
	}
	s.requestsPerMinute = 1000 // A real process must never wait.

	kept, split, updated, removed := s.add(), s.add(), s.add(), s.add()
	s.merge(kept, split)
	s.apply()

	s.merges = nil
	s.merge(updated, s.add())
	updated.title, removed.removed = "Another Title", true
	s.save()
	s.registry.ClearRequests()
	return s
}

func (s *stage) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	onWrite := s.onWrite
	if isWrite(r) {
		s.writes = append(s.writes, route(r))
	}
	n := len(s.writes)
	s.mu.Unlock()
	if onWrite == nil || !isWrite(r) {
		s.registry.ServeHTTP(w, r)
		return
	}
	held := httptest.NewRecorder()
	onWrite(n, func() { s.registry.ServeHTTP(held, r) })
	w.WriteHeader(held.Code)
	_, _ = held.Body.WriteTo(w)
}

func (s *stage) handleWrites(onWrite func(n int, serve func())) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.onWrite = onWrite
}

func (s *stage) written() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.writes
}

// finish runs the apply again with no fault. Besides the usual checks, each
// write has then taken effect once, and is in the history once.
func (s *stage) finish() {
	s.t.Helper()
	s.apply()
	s.verify()
	counts := s.registry.Counts()
	for _, write := range eachWrite() {
		require.Equal(s.t, 1, counts[write], "how often the registry had %s", write)
	}
	require.Equal(s.t, map[string][]string{
		"iswc":  {"create", "create", "create", "create", "merge", "demerge", "create", "update", "merge", "delete"},
		"socan": {"upload", "manual", "upload"},
	}, s.history())
}

// history returns the actions in the audit trail, by provider.
func (s *stage) history() map[string][]string {
	store, err := state.OpenFiles(s.dir)
	if s.proxy != nil {
		store, err = state.OpenPostgres(s.t.Context(), s.env["CANTUS_STATE_URL"])
	}
	require.NoError(s.t, err)
	defer store.Close()
	scopes, err := store.Scopes(s.t.Context())
	require.NoError(s.t, err)
	actions := map[string][]string{}
	for _, scope := range scopes {
		events, err := store.History(s.t.Context(), scope)
		require.NoError(s.t, err)
		for _, event := range events {
			actions[scope.Provider] = append(actions[scope.Provider], event.Action)
		}
	}
	return actions
}

// process is an apply in a process of its own.
type process struct {
	*exec.Cmd
	stage *stage
	// started is closed once Cmd.Process is set, and ended once output is whole.
	started, ended chan struct{}
	// stopping is closed when the process says that it has been interrupted.
	stopping chan struct{}
	output   strings.Builder
}

// applyWith prepares an apply by a program. Its environment is the world's alone.
func (s *stage) applyWith(program string) *process {
	cmd := exec.CommandContext(s.t.Context(), program, "-C", s.dir, "apply", "--auto-approve")
	for name, value := range s.env {
		cmd.Env = append(cmd.Env, name+"="+value)
	}
	if s.proxy != nil {
		cmd.Env = append(cmd.Env, "CANTUS_STATE_URL="+s.proxy.url)
	}
	return &process{Cmd: cmd, stage: s, started: make(chan struct{}), ended: make(chan struct{}), stopping: make(chan struct{})}
}

func (p *process) start() *process {
	read, write, err := os.Pipe()
	require.NoError(p.stage.t, err)
	defer write.Close()
	p.Stdout, p.Stderr = write, write
	require.NoError(p.stage.t, p.Start())
	close(p.started)
	go func() {
		defer close(p.ended)
		defer read.Close()
		for lines := bufio.NewScanner(read); lines.Scan(); {
			if fmt.Fprintln(&p.output, lines.Text()); strings.HasPrefix(lines.Text(), "Stopping.") {
				close(p.stopping)
			}
		}
	}()
	return p
}

func (p *process) signal(signal syscall.Signal) {
	<-p.started
	_ = p.Process.Signal(signal)
}

// kill returns when the process can do no more.
func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	<-p.ended
}

// killed is the exit code of a process that a signal has ended.
const killed = -1

func (p *process) wait() result {
	<-p.ended
	_ = p.Wait()
	return result{p.ProcessState.ExitCode(), p.output.String()}
}

// alone runs the process to its end, and waits until PostgreSQL has seen it go.
func (p *process) alone() result {
	r := p.start().wait()
	p.stage.proxy.drain()
	return r
}

// await waits for something that a test expects, unless the test ends first.
func await(ctx context.Context, event <-chan struct{}) {
	select {
	case <-event:
	case <-ctx.Done():
	}
}
