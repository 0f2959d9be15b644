package state

import (
	"net"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
)

func ask(t *testing.T, at place, sql string) []string {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), string(at))
	require.NoError(t, err)
	defer conn.Close(t.Context())
	rows, err := conn.Query(t.Context(), sql)
	require.NoError(t, err)
	values, err := pgx.CollectRows(rows, pgx.RowTo[string])
	require.NoError(t, err)
	return values
}

func assertUntouched(t *testing.T, at place) {
	t.Helper()
	if at.isDatabase() {
		assert.Empty(t, ask(t, at, `SELECT tablename FROM pg_tables WHERE schemaname = current_schema()`))
		return
	}
	entries, err := os.ReadDir(string(at))
	require.NoError(t, err)
	assert.Empty(t, entries)
}

// awaitRelease waits for the server to notice that a client has died.
func awaitRelease(t *testing.T, store Store) {
	if s, ok := store.(*postgresStore); ok {
		_, err := s.conn.Exec(t.Context(), `SELECT pg_advisory_xact_lock($1, $2)`, writerLock, int32(s.schemaID))
		require.NoError(t, err)
	}
}

func TestLosingTheConnectionStopsTheWriter(t *testing.T) {
	for name, lose := range map[string]func(*testing.T, place, Store){
		"forced off": func(t *testing.T, at place, _ Store) {
			holder, err := at.open(t).ForceUnlock(t.Context())
			require.NoError(t, err)
			assert.Equal(t, &ada, holder)
		},
		"cut": func(t *testing.T, _ place, store Store) {
			require.NoError(t, store.(*postgresStore).conn.PgConn().Conn().Close())
		},
	} {
		t.Run(name, func(t *testing.T) {
			at := inPostgres(t)
			store := at.lock(t)
			ledger := load(t, store, uat)
			write(t, store, ledger, created("A"))
			lose(t, at, store)

			const lost = "the connection to PostgreSQL was lost, and the lock"
			require.ErrorContains(t, store.Append(t.Context(), ledger, created("B")), lost)
			require.ErrorContains(t, store.Checkpoint(t.Context(), ledger), lost)
			require.ErrorContains(t, store.PutFile(t.Context(), uat, "a.xlsx", nil), lost)
			require.ErrorContains(t, store.UpdateWindow(t.Context(), uat, nil), lost)
			require.ErrorContains(t, store.Lock(t.Context(), ada), lost)
			assert.False(t, ledger.Has("B"))

			next := at.open(t)
			awaitRelease(t, next)
			require.NoError(t, next.Lock(t.Context(), ada))
			assert.Equal(t, ledger.Fingerprint(), load(t, next, uat).Fingerprint())
		})
	}
}

func TestAppendIsOneTransaction(t *testing.T) {
	at := inPostgres(t)
	store := at.lock(t)
	ledger := load(t, store, uat)
	pgtest.Exec(t, string(at), `ALTER TABLE cantus_events ADD CHECK (body NOT LIKE '%"A"%')`)
	require.ErrorContains(t, store.Append(t.Context(), ledger, created("A")), "violates")
	assert.Zero(t, load(t, store, uat).Serial())
	write(t, store, ledger, created("B"))
	assert.Equal(t, []string{"B"}, load(t, store, uat).Codes())
}

func TestSchemasKeepCataloguesApart(t *testing.T) {
	public := inPostgres(t)
	library := public + "&search_path=library,public"
	_, err := OpenPostgres(t.Context(), string(public)+"&search_path=library")
	require.ErrorContains(t, err, "CREATE SCHEMA")
	pgtest.Exec(t, string(public), `CREATE SCHEMA library`)

	first := public.lock(t)
	write(t, first, load(t, first, uat), created("A"))
	assert.Empty(t, answers(t, library.open(t)))
	second := library.lock(t)
	write(t, second, load(t, second, uat), created("B"))
	_, err = library.open(t).ForceUnlock(t.Context())
	require.NoError(t, err)
	assert.Equal(t, "A", answers(t, first))
	assert.Equal(t, "B", answers(t, library.open(t)))
}

func TestNewerTablesAreRefused(t *testing.T) {
	at := inPostgres(t)
	early := at.open(t)
	window(t, early, uat)
	pgtest.Exec(t, string(at), `INSERT INTO cantus_migrations VALUES (99)`)
	_, openErr := OpenPostgres(t.Context(), string(at))
	_, loadErr := early.Load(t.Context(), uat)
	for _, err := range []error{openErr, loadErr, early.Lock(t.Context(), ada)} {
		require.ErrorContains(t, err, "version 99")
		require.ErrorContains(t, err, "Upgrade Cantus")
	}
	assert.Empty(t, ask(t, at, `SELECT mode FROM pg_locks JOIN pg_database d ON d.oid = database WHERE locktype = 'advisory' AND datname = current_database()`))
}

func TestEditedTablesAreRefused(t *testing.T) {
	for sql, cause := range map[string]string{
		`UPDATE cantus_rows SET body = replace(body, 'Title', 'title')`: "does not match its checksum",
		`UPDATE cantus_rows SET key = 'B'`:                              "does not match its checksum or key",
		`DELETE FROM cantus_rows`:                                       "0 rows and should be 1",
	} {
		at := inPostgres(t)
		store := at.lock(t)
		write(t, store, load(t, store, uat), created("A"))
		pgtest.Exec(t, string(at), sql)
		_, err := store.Load(t.Context(), uat)
		require.ErrorContains(t, err, cause)
		require.ErrorContains(t, err, "from a backup")
	}
}

func TestBodiesAreAsInTheFiles(t *testing.T) {
	files, database := inFiles(t), inPostgres(t)
	store := files.lock(t)
	checkpoint(t, store, writeSample(t, store))
	writeSample(t, database.lock(t))
	var want string
	for _, open := range ask(t, database, `SELECT '{"' || kind || '":' || body FROM cantus_rows ORDER BY kind, key`) {
		want += string(endWithChecksum([]byte(open)))
	}
	_, rows, _ := strings.Cut(tree(t, files.path())[stateName], "\n")
	assert.Equal(t, want, rows)
}

func TestSessionOverridesUnsafeDefaults(t *testing.T) {
	store := (inPostgres(t) + "&synchronous_commit=off").open(t).(*postgresStore)
	for name, want := range map[string]string{"tcp_keepalives_idle": "30", "tcp_keepalives_count": "3", "synchronous_commit": "on"} {
		var got string
		require.NoError(t, store.conn.QueryRow(t.Context(), `SELECT current_setting($1)`, name).Scan(&got))
		assert.Equal(t, want, got, name)
	}
	assert.Equal(t, connectTimeout, store.conn.Config().ConnectTimeout)
}

func TestErrorsHideThePassword(t *testing.T) {
	server, err := url.Parse(string(inPostgres(t)))
	require.NoError(t, err)
	password, _ := server.User.Password()
	rude, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer rude.Close()
	go func() {
		for conn, err := rude.Accept(); err == nil; conn, err = rude.Accept() {
			conn.Close()
		}
	}()
	fill := strings.NewReplacer("HOST", server.Host, "RUDE", rude.Addr().String(), "RIGHT", password)
	for address, cause := range map[string]string{
		"postgres://cantus:s3cret@HOST/postgres":              "authentication failed",
		"postgres://cantus@HOST/postgres?password=s3cret":     "authentication failed",
		"postgres://s3cret:s3cret@HOST/postgres":              "authentication failed",
		"postgres://cantus:RIGHT@HOST/RIGHT":                  "does not exist",
		"postgres://cantus:s3cret@RUDE/postgres":              "cannot connect",
		"postgres://cantus:s3cret%zz@HOST/postgres":           "not valid",
		"postgres://cantus:s3cret@HOST/postgres?sslmode=some": "not valid",
		"postgres://cantus:1/s3cret@HOST/postgres":            "ambiguous",
		"postgres://cantus:a@s3cret@HOST/postgres":            "ambiguous",
		"mysql://cantus:s3cret@HOST/postgres":                 "must start with postgres://",
		"password=s3cret":                                     "must start with postgres://",
	} {
		_, err := OpenPostgres(t.Context(), fill.Replace(address))
		require.ErrorContains(t, err, cause, address)
		assert.NotContains(t, err.Error(), "s3cret")
		assert.NotContains(t, err.Error(), password)
	}
}
