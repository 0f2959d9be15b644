package state

import (
	"net/url"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
)

func (p place) throughPgBouncer(t *testing.T, settings ...string) place {
	return place(pgtest.PgBouncer(t, string(p), settings...))
}

func (p place) withParameter(name, value string) place {
	return p + place("&"+name+"="+strings.ReplaceAll(url.QueryEscape(value), "+", "%20"))
}

// recordOnce is a whole run that records one work, after checking that it sees none.
func recordOnce(t *testing.T, at place, code string) {
	t.Helper()
	store, err := at.connect(t.Context())
	require.NoError(t, err)
	require.NoError(t, store.Lock(t.Context(), ada))
	ledger := load(t, store, uat)
	assert.Empty(t, ledger.Codes(), code)
	write(t, store, ledger, created(code))
	require.NoError(t, store.Close())
}

func TestSearchPathHoldsBehindPgBouncer(t *testing.T) {
	for name, settings := range map[string][]string{
		"that refuses it":         nil,
		"that ignores it":         {"ignore_startup_parameters = search_path, options"},
		"that keeps what was set": {"server_reset_query = DEALLOCATE ALL"},
	} {
		t.Run(name, func(t *testing.T) {
			direct := inPostgres(t)
			pooled := direct.throughPgBouncer(t, settings...)
			pgtest.Exec(t, string(direct), `CREATE SCHEMA library; CREATE SCHEMA songs; CREATE SCHEMA "Film, TV'; --"`)
			recordOnce(t, pooled.withParameter("search_path", "library"), "A")
			recordOnce(t, pooled.withParameter("options", "-c search_path=songs"), "B")
			recordOnce(t, pooled.withParameter("search_path", `"Film, TV'; --",public`), "C")
			recordOnce(t, pooled, "D")
			for schema, code := range map[string]string{"library": "A", "songs": "B", `"Film, TV'; --"`: "C", "public": "D"} {
				assert.Equal(t, []string{code}, ask(t, direct, `SELECT key FROM `+schema+`.cantus_rows`))
			}

			for _, path := range []string{"misspelt", "misspelt, public", ""} {
				_, err := pooled.withParameter("search_path", path).connect(t.Context())
				require.ErrorContains(t, err, "CREATE SCHEMA", path)
			}
		})
	}
}

// The server's own reading of each URL is the reference.
func TestSearchPathIsReadAsPostgreSQLReadsIt(t *testing.T) {
	at := inPostgres(t)
	pgtest.Exec(t, string(at), `CREATE SCHEMA a; CREATE SCHEMA b; CREATE SCHEMA "A b"`)
	places := []place{
		at.withParameter("SEARCH_PATH", "A"),
		at.withParameter("search_path", `"$user", b`),
		at.withParameter("search_path", "a").withParameter("options", "-c search_path=b"),
	}
	for _, options := range []string{
		"-csearch_path=a", "--search_path=a", "--Search-Path=a,b", "  -c \t search_path=a  -c search_path=b ", `-c search_path="A\ b"`,
		"-c work_mem=5MB -c search_path=a --lock_timeout=7s", `-c x.note=one\ -c\ search_path=a`,
	} {
		places = append(places, at.withParameter("options", options))
	}
	const session = `SELECT concat_ws('|', current_schema(), current_setting('work_mem'), current_setting('lock_timeout'), current_setting('x.note', true))`
	for _, p := range places {
		config, err := parseURL(string(p))
		require.NoError(t, err)
		takeSearchPath(config.RuntimeParams)
		unset, err := pgx.ConnectConfig(t.Context(), config)
		require.NoError(t, err)
		var got string
		require.NoError(t, unset.QueryRow(t.Context(), `SELECT current_schema()`).Scan(&got))
		require.NoError(t, unset.Close(t.Context()))
		assert.Equal(t, "public", got, "%s left the path among the startup parameters", p)

		require.NoError(t, p.open(t).(*postgresStore).conn.QueryRow(t.Context(), session).Scan(&got))
		assert.Equal(t, ask(t, p, session)[0], got, p)
	}
}

func TestLockHoldsBehindPgBouncer(t *testing.T) {
	pooled := inPostgres(t).throughPgBouncer(t).withParameter("search_path", "public")
	kill := pooled.lockElsewhere(t)
	store := pooled.open(t)
	require.ErrorContains(t, store.Lock(t.Context(), ada), ada.String())
	kill()
	awaitRelease(t, store)
	require.NoError(t, store.Lock(t.Context(), ada))

	ledger := load(t, store, uat)
	write(t, store, ledger, needsFormat2())
	_, err := pooled.open(t).ForceUnlock(t.Context())
	require.NoError(t, err)
	require.Error(t, store.Append(t.Context(), ledger, created("B")))
	assert.Equal(t, "A", answers(t, pooled.open(t)))
}

func TestFullSessionPoolIsAccepted(t *testing.T) {
	recordOnce(t, inPostgres(t).throughPgBouncer(t, "default_pool_size = 1"), "A")
}

// fillPool makes a pooler open several connections to the server.
func fillPool(t *testing.T, pooled place) {
	for range 3 {
		conn, err := pgx.Connect(t.Context(), string(pooled))
		require.NoError(t, err)
		defer conn.Close(t.Context())
		tx, err := conn.Begin(t.Context())
		require.NoError(t, err)
		defer func() { require.NoError(t, tx.Commit(t.Context())) }()
	}
}

func TestPoolingWithoutSessionsIsRefused(t *testing.T) {
	for name, pool := range map[string]struct {
		settings []string
		filled   bool
	}{
		"transaction":    {settings: []string{"pool_mode = transaction"}},
		"statement":      {settings: []string{"pool_mode = statement"}},
		"one connection": {settings: []string{"pool_mode = transaction", "default_pool_size = 1"}},
		"last used":      {settings: []string{"pool_mode = transaction"}, filled: true},
		"in turn":        {settings: []string{"pool_mode = transaction", "server_round_robin = 1"}, filled: true},
	} {
		t.Run(name, func(t *testing.T) {
			direct := inPostgres(t)
			pooled := direct.throughPgBouncer(t, pool.settings...)
			if pool.filled {
				fillPool(t, pooled)
			}
			_, err := pooled.connect(t.Context())
			require.ErrorContains(t, err, "pool_mode = session")
			assertUntouched(t, direct)
		})
	}
}

func TestEachTransactionChecksItsSession(t *testing.T) {
	for name, change := range map[string]func(*testing.T, *postgresStore){
		"another process": func(_ *testing.T, s *postgresStore) { s.backendPID++ },
		"another schema": func(t *testing.T, s *postgresStore) {
			_, err := s.conn.Exec(t.Context(), `CREATE SCHEMA other; SET search_path = other`)
			require.NoError(t, err)
		},
	} {
		t.Run(name, func(t *testing.T) {
			store := inPostgres(t).throughPgBouncer(t).lock(t)
			ledger := load(t, store, uat)
			change(t, store.(*postgresStore))
			require.ErrorContains(t, store.Append(t.Context(), ledger, created("A")), "pool_mode = session")
			_, err := store.Load(t.Context(), uat)
			require.ErrorContains(t, err, "pool_mode = session")
		})
	}
}
