package state

import (
	"context"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
)

func (s *postgresStore) fileNames(ctx context.Context, scope Scope) (names []string, err error) {
	err = s.readSnapshot(ctx, func(ctx context.Context, tx pgx.Tx) error {
		names, err = queryColumn[string](ctx, tx, `SELECT name FROM cantus_files WHERE scope = $1 ORDER BY name`, scope.String())
		return err
	})
	return names, err
}

func (s *postgresStore) windows(ctx context.Context) (map[Scope][]time.Time, error) {
	windows := map[Scope][]time.Time{}
	err := s.readSnapshot(ctx, func(ctx context.Context, tx pgx.Tx) error {
		scopes, err := queryScopes(ctx, tx, `SELECT scope FROM cantus_windows`)
		for _, scope := range scopes {
			var content []byte
			if err := tx.QueryRow(ctx, `SELECT times FROM cantus_windows WHERE scope = $1`, scope.String()).Scan(&content); err != nil {
				return err
			}
			windows[scope] = parseWindow(content)
		}
		return err
	})
	return windows, err
}

func (s *postgresStore) importScope(ctx context.Context, c *scopeContents) error {
	return s.writeLocked(ctx, func(ctx context.Context, tx pgx.Tx) error {
		err := c.eachFile(func(name string, content []byte) error { return insertFile(ctx, tx, c.ledger.scope, name, content) })
		if err != nil || c.ledger.serial == 0 {
			return err
		}
		scope := c.ledger.scope.String()
		rows := slices.Collect(c.ledger.rows())
		_, err = tx.Exec(ctx, `INSERT INTO cantus_ledgers (scope, serial, row_count) VALUES ($1, $2, $3)`, scope, c.ledger.serial, len(rows))
		if err != nil {
			return err
		}
		if err := s.raiseFormat(ctx, tx, c.ledger.scope, c.ledger.format); err != nil {
			return err
		}
		_, err = tx.CopyFrom(ctx, pgx.Identifier{"cantus_rows"}, []string{"scope", "kind", "key", "body", "checksum"},
			pgx.CopyFromSlice(len(rows), func(i int) ([]any, error) {
				r := rows[i]
				return []any{scope, r.Kind.String(), r.Key, r.body, int64(checksum(0, r.body))}, nil
			}))
		if err != nil {
			return err
		}
		_, err = tx.CopyFrom(ctx, pgx.Identifier{"cantus_events"}, []string{"scope", "body"},
			pgx.CopyFromSlice(len(c.events), func(i int) ([]any, error) { return []any{scope, []byte(c.events[i])}, nil }))
		return err
	})
}
