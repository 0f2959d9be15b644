package state

import (
	"context"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
)

var production = Scope{"iswc", "production", "101"}

// toMigrate holds the sample, a scope with only a file and one with only a window.
func toMigrate(t *testing.T, at place) Store {
	store := at.lock(t)
	writeSample(t, store)
	require.NoError(t, store.PutFile(t.Context(), sandbox, "unsent.xlsx", []byte("unsent")))
	window(t, store, production, noon, noon)
	return store
}

func assertMigrates(t *testing.T, from, to Store) Migrated {
	t.Helper()
	migrated, err := Migrate(t.Context(), from, to)
	require.NoError(t, err)
	assert.Equal(t, Migrated{Scopes: 2, AlreadyThere: migrated.AlreadyThere, Records: 2, Links: 1, Decisions: 1, Submissions: 1, Events: 2, Files: 2}, migrated)
	assertSample(t, to)
	unsent, err := to.File(t.Context(), sandbox, "unsent.xlsx")
	require.NoError(t, err)
	assert.Equal(t, "unsent", string(unsent))
	assert.Equal(t, []time.Time{noon, noon}, window(t, to, production))
	return migrated
}

func TestMigrateBothWays(t *testing.T) {
	origin := inFiles(t)
	files, database, back := toMigrate(t, origin), inPostgres(t).lock(t), inFiles(t).lock(t)
	before := tree(t, string(origin))
	window(t, back, uat, noon.Add(-time.Second))

	assert.Zero(t, assertMigrates(t, files, database).AlreadyThere)
	assert.Zero(t, assertMigrates(t, database, back).AlreadyThere)
	assert.Equal(t, 2, assertMigrates(t, database, back).AlreadyThere)
	assert.Equal(t, before, tree(t, string(origin)))
	assert.Equal(t, []time.Time{noon.Add(-time.Second), noon}, window(t, back, uat))

	for _, store := range []Store{database, back} {
		ledger := load(t, store, uat)
		write(t, store, ledger, created("third"))
		checkpoint(t, store, ledger)
		assert.Equal(t, "firstsecondthird", answers(t, store))
	}
}

func TestMigrateRefusesDifferentState(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		from, to := toMigrate(t, inFiles(t)), at.lock(t)
		require.NoError(t, to.PutFile(t.Context(), sandbox, "unsent.xlsx", []byte("other")))
		_, err := Migrate(t.Context(), from, to)
		require.ErrorContains(t, err, "already holds different state for socan/sandbox/9999999")
		assert.Zero(t, load(t, to, uat).Serial())

		write(t, to, load(t, to, uat), created("A"))
		_, err = Migrate(t.Context(), from, to)
		require.ErrorContains(t, err, "already holds different state for iswc/uat/101")
		assert.Equal(t, "A", answers(t, to))
	})
}

func TestMigrateNeedsTheLock(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		_, err := Migrate(t.Context(), toMigrate(t, inFiles(t)), at.open(t))
		require.ErrorIs(t, err, errNotLocked)
		assertUntouched(t, at)
	})
}

func TestMigrateToFilesResumes(t *testing.T) {
	from := toMigrate(t, inFiles(t))
	atEveryStep(t, func(t *testing.T, d *faultyDisk) {
		at := inFiles(t)
		require.NoError(t, os.MkdirAll(at.path(logDir), 0o777))
		to := at.lock(t)
		err := withDisk(to, d, func() error {
			_, err := Migrate(t.Context(), from, to)
			return err
		})
		assert.Equal(t, d.failed, err != nil)
		assertMigrates(t, from, to)
		for name := range tree(t, string(at), stateDir) {
			assert.NotContains(t, name, partialName)
		}
	})
}

func TestMigrateToPostgresResumes(t *testing.T) {
	at := inPostgres(t)
	from, to := toMigrate(t, inFiles(t)), at.lock(t)
	for _, fault := range []struct{ table, check string }{{"cantus_events", "false"}, {"cantus_files", "name <> 'unsent.xlsx'"}} {
		pgtest.Exec(t, string(at), `ALTER TABLE `+fault.table+` ADD CONSTRAINT fault CHECK (`+fault.check+`)`)
		_, err := Migrate(t.Context(), from, to)
		require.ErrorContains(t, err, "violates")
		pgtest.Exec(t, string(at), `ALTER TABLE `+fault.table+` DROP CONSTRAINT fault`)
	}
	assert.Equal(t, 1, assertMigrates(t, from, to).AlreadyThere)
}

type forgetfulStore struct{ migratable }

func (s forgetfulStore) importScope(ctx context.Context, c *scopeContents) error {
	c.events = nil
	return s.migratable.importScope(ctx, c)
}

func TestMigrateChecksItsCopy(t *testing.T) {
	_, err := Migrate(t.Context(), toMigrate(t, inFiles(t)), forgetfulStore{inFiles(t).lock(t).(migratable)})
	require.ErrorContains(t, err, "differs from the source")
}
