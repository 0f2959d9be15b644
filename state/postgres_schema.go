package state

import (
	"context"
	"embed"
	"fmt"
	"io/fs"

	"github.com/jackc/pgx/v5"
)

// migrations holds one file for each version of the tables, in order of name.
// A released file never changes.
//
//go:embed migrations/*.sql
var migrations embed.FS

func migrationNames() ([]string, error) { return fs.Glob(migrations, "migrations/*.sql") }

type querier interface {
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

// schemaVersion returns the version of the tables, or 0 if there are none.
func schemaVersion(ctx context.Context, db querier) (version int, err error) {
	// Unlike to_regclass, which has a cache, this sees what the transaction sees.
	var exists bool
	err = db.QueryRow(ctx, `
		SELECT EXISTS (SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'cantus_migrations')`).Scan(&exists)
	if err != nil || !exists {
		return 0, err
	}
	if err := db.QueryRow(ctx, `SELECT coalesce(max(version), 0) FROM cantus_migrations`).Scan(&version); err != nil {
		return 0, err
	}
	names, err := migrationNames()
	if err == nil && version > len(names) {
		err = fmt.Errorf("the tables have version %d, and this Cantus reads up to %d. Upgrade Cantus to the version that wrote them. They were left as they are", version, len(names))
	}
	return version, err
}

// upgrade brings the tables to our version, whole or not at all.
func (s *postgresStore) upgrade(ctx context.Context) error {
	if s.current {
		return nil
	}
	names, err := migrationNames()
	if err != nil {
		return err
	}
	err = s.transact(ctx, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock($1, $2)`, upgradeLock, int32(s.schemaID)); err != nil {
			return err
		}
		version, err := schemaVersion(ctx, tx)
		for ; err == nil && version < len(names); version++ {
			err = runMigration(ctx, tx, names[version], version+1)
		}
		return err
	})
	s.current = err == nil
	return err
}

func runMigration(ctx context.Context, tx pgx.Tx, name string, version int) error {
	sql, err := migrations.ReadFile(name)
	if err != nil {
		return err
	}
	if _, err := tx.Exec(ctx, string(sql)); err != nil {
		return fmt.Errorf("creating version %d of the tables: %w", version, err)
	}
	_, err = tx.Exec(ctx, `INSERT INTO cantus_migrations (version) VALUES ($1)`, version)
	return err
}
