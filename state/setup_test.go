package state

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
	"cantus/schema"
)

const holdVariable = "CANTUS_TEST_HOLD_LOCK"

var (
	uat     = Scope{"iswc", "uat", "101"}
	sandbox = Scope{"socan", "sandbox", "9999999"}
	noon    = time.Date(2026, 3, 4, 12, 0, 0, 0, time.UTC)
	ada     = Holder{User: "ada", Host: "desk", PID: 41, Command: "apply", Since: noon}
)

func TestMain(m *testing.M) {
	if at := os.Getenv(holdVariable); at != "" {
		fmt.Println(holdLock(place(at)))
		return
	}
	os.Exit(pgtest.Run(m))
}

// holdLock is the whole life of a second process.
func holdLock(at place) error {
	store, err := at.connect(context.Background())
	if err != nil {
		return err
	}
	defer store.Close()
	if err := store.Lock(context.Background(), ada); err != nil {
		return err
	}
	fmt.Println("locked")
	_, err = io.Copy(io.Discard, os.Stdin)
	return err
}

// place is a catalogue's folder or a database's URL.
type place string

func inFiles(t testing.TB) place    { return place(t.TempDir()) }
func inPostgres(t testing.TB) place { return place(pgtest.URL(t)) }

func onBothStores(t *testing.T, test func(*testing.T, place)) {
	t.Run("files", func(t *testing.T) { test(t, inFiles(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, inPostgres(t)) })
}

func (p place) isDatabase() bool { return strings.HasPrefix(string(p), "postgres://") }

func (p place) connect(ctx context.Context) (Store, error) {
	if p.isDatabase() {
		return OpenPostgres(ctx, string(p))
	}
	return OpenFiles(string(p))
}

func (p place) open(t testing.TB) Store {
	t.Helper()
	store, err := p.connect(t.Context())
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, store.Close()) })
	return store
}

func (p place) lock(t testing.TB) Store {
	t.Helper()
	store := p.open(t)
	require.NoError(t, store.Lock(t.Context(), ada))
	return store
}

// lockElsewhere takes the lock in another process, and returns how to kill it.
func (p place) lockElsewhere(t *testing.T) (kill func()) {
	t.Helper()
	self, err := os.Executable()
	require.NoError(t, err)
	cmd := exec.Command(self)
	cmd.Env = append(os.Environ(), holdVariable+"="+string(p))
	_, err = cmd.StdinPipe()
	require.NoError(t, err)
	output, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	kill = func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}
	t.Cleanup(kill)
	said, _ := bufio.NewReader(output).ReadString('\n')
	require.Equal(t, "locked\n", said)
	return kill
}

// path is that of a file of the scope uat.
func (p place) path(names ...string) string {
	return filepath.Join(string(p), uat.Folder(), filepath.Join(names...))
}

func (p place) edit(t testing.TB, name string, change func(string) string) {
	t.Helper()
	before, err := os.ReadFile(p.path(name))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(p.path(name), []byte(change(string(before))), 0o666))
}

// tree returns the content of the ordinary files below a folder.
func tree(t testing.TB, dir ...string) map[string]string {
	t.Helper()
	files, root := map[string]string{}, os.DirFS(filepath.Join(dir...))
	require.NoError(t, fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		content, err := fs.ReadFile(root, path)
		files[path] = string(content)
		return err
	}))
	return files
}

func load(t testing.TB, store Store, scope Scope) *Ledger {
	t.Helper()
	ledger, err := store.Load(t.Context(), scope)
	require.NoError(t, err)
	return ledger
}

func write(t testing.TB, store Store, ledger *Ledger, entries ...Entry) {
	t.Helper()
	for _, entry := range entries {
		require.NoError(t, store.Append(t.Context(), ledger, entry))
	}
}

func checkpoint(t testing.TB, store Store, ledger *Ledger) {
	t.Helper()
	require.NoError(t, store.Checkpoint(t.Context(), ledger))
}

func history(t testing.TB, store Store, scope Scope) []Event {
	t.Helper()
	events, err := store.History(t.Context(), scope)
	require.NoError(t, err)
	return events
}

// answers returns the history of the scope uat, in short.
func answers(t testing.TB, store Store) (all string) {
	t.Helper()
	for _, event := range history(t, store, uat) {
		all += event.Answer
	}
	return all
}

func window(t testing.TB, store Store, scope Scope, add ...time.Time) (times []time.Time) {
	t.Helper()
	require.NoError(t, store.UpdateWindow(t.Context(), scope, func(old []time.Time) []time.Time {
		times = slices.Concat(old, add)
		return times
	}))
	return times
}

func record(code, title string) Record {
	return Record{Code: code, Address: "work.w", At: noon, Sent: &schema.Work{Code: code, Title: title}}
}

// created is an entry that records a work, with its code as the event's answer.
func created(code string) Entry {
	return Entry{Records: []Record{record(code, "Title of "+code)}, Events: []Event{{At: noon, Action: "create", Answer: code}}}
}

// halfWay returns a folder with A, B and C at rest, and D, E and F in the journal.
func halfWay(t testing.TB) place {
	at := inFiles(t)
	store := at.lock(t)
	ledger := load(t, store, uat)
	write(t, store, ledger, created("A"), created("B"), created("C"))
	checkpoint(t, store, ledger)
	write(t, store, ledger, created("D"), created("E"), created("F"))
	require.NoError(t, store.Close())
	return at
}
