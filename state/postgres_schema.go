package state

import (
	"context"
	"embed"
	"fmt"
	"io/fs"

	"github.com/jackc/pgx/v5"
)

// migrations holds one file for each version of the tables, in order of name.
// Version N of the tables holds state of format versions up to N. A released
// file never changes.
//
//go:embed migrations/*.sql
var migrations embed.FS

func migrationNames() ([]string, error) { return fs.Glob(migrations, "migrations/*.sql") }

type querier interface {
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

// tablesVersion returns the version of the tables, or 0 if there are none.
func tablesVersion(ctx context.Context, db querier) (version int, err error) {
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
	if version > latestFormat {
		return 0, fmt.Errorf("the tables have version %d, and this Cantus reads up to %d. Upgrade Cantus to the version that wrote them. They were left as they are", version, latestFormat)
	}
	return version, nil
}

// createTables makes the first version of the tables, if there are none.
func (s *postgresStore) createTables(ctx context.Context) error {
	if s.hasTables {
		return nil
	}
	err := s.transact(ctx, func(tx pgx.Tx) error { return s.upgradeTables(ctx, tx, firstFormat) })
	s.hasTables = err == nil
	return err
}

// raiseFormat records a scope's format version. It upgrades the tables in the
// transaction that first needs that, so an older Cantus is shut out no sooner
// than it must be, and never sees a field that it would drop.
func (s *postgresStore) raiseFormat(ctx context.Context, tx pgx.Tx, scope Scope, format int) error {
	if format == firstFormat {
		return nil
	}
	if err := s.upgradeTables(ctx, tx, format); err != nil {
		return err
	}
	_, err := tx.Exec(ctx, `UPDATE cantus_ledgers SET format_version = $2 WHERE scope = $1`, scope.String(), format)
	return err
}

// upgradeTables runs the migrations that the tables lack, up to a version.
func (s *postgresStore) upgradeTables(ctx context.Context, tx pgx.Tx, wanted int) error {
	names, err := migrationNames()
	if err != nil {
		return err
	}
	if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock($1, $2)`, upgradeLock, int32(s.schemaID)); err != nil {
		return err
	}
	found, err := tablesVersion(ctx, tx)
	if err != nil {
		return err
	}
	for version := found + 1; version <= wanted; version++ {
		if err := runMigration(ctx, tx, names[version-1], version); err != nil {
			return err
		}
	}
	return nil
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
