package state

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
)

func (s *postgresStore) Scopes(ctx context.Context) (scopes []Scope, err error) {
	err = s.readSnapshot(ctx, func(ctx context.Context, tx pgx.Tx) error {
		scopes, err = queryScopes(ctx, tx, `SELECT scope FROM cantus_ledgers UNION SELECT scope FROM cantus_files`)
		return err
	})
	return scopes, err
}

func queryScopes(ctx context.Context, tx pgx.Tx, sql string) ([]Scope, error) {
	names, err := queryColumn[string](ctx, tx, sql)
	if err != nil {
		return nil, err
	}
	var scopes []Scope
	for _, name := range names {
		provider, rest, _ := strings.Cut(name, "/")
		environment, account, _ := strings.Cut(rest, "/")
		scope := Scope{provider, environment, account}
		if err := scope.check(); err != nil {
			return nil, err
		}
		scopes = append(scopes, scope)
	}
	return sortScopes(scopes), nil
}

func queryColumn[T any](ctx context.Context, tx pgx.Tx, sql string, args ...any) ([]T, error) {
	rows, err := tx.Query(ctx, sql, args...)
	if err != nil {
		return nil, err
	}
	return pgx.CollectRows(rows, pgx.RowTo[T])
}

// ledgerHead is a scope's row in cantus_ledgers.
type ledgerHead struct {
	serial   int64
	rowCount int
	format   int
}

// queryHead returns the head of an empty ledger for a scope that has none.
func queryHead(ctx context.Context, tx pgx.Tx, scope Scope) (ledgerHead, error) {
	head := ledgerHead{format: firstFormat}
	// Version 1 of the tables has no such column, so it is looked up by name.
	err := tx.QueryRow(ctx, `
		SELECT serial, row_count, coalesce((to_jsonb(l) ->> 'format_version')::integer, 1)
		FROM cantus_ledgers AS l WHERE scope = $1`, scope.String()).Scan(&head.serial, &head.rowCount, &head.format)
	if err != nil && !errors.Is(err, pgx.ErrNoRows) {
		return ledgerHead{}, err
	}
	if head.format > latestFormat {
		return ledgerHead{}, fmt.Errorf("the state of %s has format_version %d, and this Cantus reads up to %d. %s", scope, head.format, latestFormat, upgradeAdvice)
	}
	return head, nil
}

func (s *postgresStore) Load(ctx context.Context, scope Scope) (*Ledger, error) {
	if err := scope.check(); err != nil {
		return nil, err
	}
	ledger := newLedger(scope, 0, nil)
	err := s.readSnapshot(ctx, func(ctx context.Context, tx pgx.Tx) error {
		head, err := queryHead(ctx, tx, scope)
		if err != nil {
			return err
		}
		rows, err := queryRows(ctx, tx, scope)
		if err != nil {
			return err
		}
		if len(rows) != head.rowCount {
			return unreadableRows(scope, fmt.Errorf("there are %d rows and should be %d, so some are missing or were added", len(rows), head.rowCount))
		}
		ledger = newLedger(scope, head.serial, rows)
		ledger.format = head.format
		return nil
	})
	if err != nil {
		return nil, err
	}
	return ledger, nil
}

func queryRows(ctx context.Context, tx pgx.Tx, scope Scope) ([]row, error) {
	result, err := tx.Query(ctx, `SELECT kind, key, body, checksum FROM cantus_rows WHERE scope = $1`, scope.String())
	if err != nil {
		return nil, err
	}
	var (
		rows             []row
		label, key, body []byte
		sum              int64
	)
	_, err = pgx.ForEachRow(result, []any{&label, &key, &body, &sum}, func() error {
		var k kind
		if err := k.UnmarshalText(label); err != nil {
			return unreadableRows(scope, err)
		}
		r, err := parseRow(k, body) // Each scan allocates body afresh.
		intact := int64(checksum(0, body)) == sum
		if intact && err != nil {
			return unreadableRows(scope, err)
		}
		if !intact || r.Key != string(key) {
			return unreadableRows(scope, fmt.Errorf("%s %q does not match its checksum or key, so it was edited or damaged", k, key))
		}
		rows = append(rows, r)
		return nil
	})
	slices.SortFunc(rows, func(a, b row) int { return a.compare(b.rowID) })
	return rows, err
}

func unreadableRows(scope Scope, cause error) error {
	advice := "Restore the cantus_ tables from a backup"
	if isUnknown(cause) {
		advice = upgradeAdvice
	}
	return fmt.Errorf("cantus_rows, scope %s: %w. %s. The tables were left as they are", scope, cause, advice)
}

func checkSerial(ctx context.Context, tx pgx.Tx, ledger *Ledger) error {
	head, err := queryHead(ctx, tx, ledger.scope)
	if err != nil {
		return err
	}
	return ledger.checkWritable(head.serial)
}

func (s *postgresStore) Append(ctx context.Context, ledger *Ledger, entry Entry) error {
	c, err := newChange(ledger, entry)
	if err != nil {
		return err
	}
	err = s.writeLocked(ctx, func(ctx context.Context, tx pgx.Tx) error {
		if err := checkSerial(ctx, tx, ledger); err != nil {
			return err
		}
		if err := tx.SendBatch(ctx, changeBatch(ledger, c)).Close(); err != nil {
			return err
		}
		if c.format == ledger.format {
			return nil
		}
		return s.raiseFormat(ctx, tx, ledger.scope, c.format)
	})
	if err == nil {
		ledger.apply(c)
	}
	return err
}

// changeBatch deletes every row that a change touches and inserts those that
// it puts. It works out the new count of rows from the ledger and not from the
// table, so that Load still notices a row that has been lost from the table.
func changeBatch(ledger *Ledger, c change) *pgx.Batch {
	var (
		kindNames, keys []string
		bodies          [][]byte
		sums            []int64
	)
	for _, r := range c.put {
		kindNames = append(kindNames, r.Kind.String())
		keys = append(keys, r.Key)
		bodies = append(bodies, r.body)
		sums = append(sums, int64(checksum(0, r.body)))
	}
	existing := slices.DeleteFunc(c.touchedRows(), func(id rowID) bool { return ledger.tables[id.Kind].get(id.Key) == nil })

	scope := ledger.scope.String()
	batch := new(pgx.Batch)
	batch.Queue(`
		INSERT INTO cantus_ledgers AS l (scope, serial, row_count) VALUES ($1, $2, $3)
		ON CONFLICT (scope) DO UPDATE SET serial = $2, row_count = l.row_count + $3`, scope, ledger.serial+1, len(c.put)-len(existing))
	// The server may reuse a query plan that it made while the table was small.
	// These deletions are forced to use the index, so they stay cheap as it grows.
	batch.Queue(`SET LOCAL enable_seqscan = off`)
	for _, id := range existing {
		batch.Queue(`DELETE FROM cantus_rows WHERE scope = $1 AND kind = $2 AND key = $3`, scope, id.Kind.String(), id.Key)
	}
	batch.Queue(`
		INSERT INTO cantus_rows (scope, kind, key, body, checksum)
		SELECT $1, * FROM unnest($2::text[], $3::text[], $4::text[], $5::bigint[])`, scope, kindNames, keys, bodies, sums)
	for _, event := range c.events {
		batch.Queue(`INSERT INTO cantus_events (scope, body) VALUES ($1, $2)`, scope, []byte(event))
	}
	return batch
}

// Checkpoint has nothing to write, because Append changes the tables in place. It
// only makes the checks that an Append would.
func (s *postgresStore) Checkpoint(ctx context.Context, ledger *Ledger) error {
	return s.writeLocked(ctx, func(ctx context.Context, tx pgx.Tx) error { return checkSerial(ctx, tx, ledger) })
}

func (s *postgresStore) History(ctx context.Context, scope Scope) ([]Event, error) {
	bodies, err := s.events(ctx, scope)
	if err != nil {
		return nil, err
	}
	return decodeEvents(scope, bodies)
}

func (s *postgresStore) events(ctx context.Context, scope Scope) (events []json.RawMessage, err error) {
	if err := scope.check(); err != nil {
		return nil, err
	}
	err = s.readSnapshot(ctx, func(ctx context.Context, tx pgx.Tx) error {
		bodies, err := queryColumn[[]byte](ctx, tx, `SELECT body FROM cantus_events WHERE scope = $1 ORDER BY position`, scope.String())
		for _, body := range bodies {
			events = append(events, body)
		}
		return err
	})
	return events, err
}

func (s *postgresStore) PutFile(ctx context.Context, scope Scope, name string, content []byte) error {
	if err := checkFile(scope, name, content); err != nil {
		return err
	}
	return s.writeLocked(ctx, func(ctx context.Context, tx pgx.Tx) error { return insertFile(ctx, tx, scope, name, content) })
}

func insertFile(ctx context.Context, tx pgx.Tx, scope Scope, name string, content []byte) error {
	_, err := tx.Exec(ctx, `
		INSERT INTO cantus_files (scope, name, content) VALUES ($1, $2, coalesce($3::bytea, ''))
		ON CONFLICT (scope, name) DO UPDATE SET content = excluded.content`, scope.String(), name, content)
	return err
}

func (s *postgresStore) File(ctx context.Context, scope Scope, name string) ([]byte, error) {
	if err := checkFile(scope, name, nil); err != nil {
		return nil, err
	}
	var found [][]byte
	err := s.readSnapshot(ctx, func(ctx context.Context, tx pgx.Tx) (err error) {
		found, err = queryColumn[[]byte](ctx, tx, `SELECT content FROM cantus_files WHERE scope = $1 AND name = $2`, scope.String(), name)
		return err
	})
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, noSuchFileError(scope, name)
	}
	return found[0], nil
}

func (s *postgresStore) UpdateWindow(ctx context.Context, scope Scope, update func([]time.Time) []time.Time) error {
	if err := scope.check(); err != nil {
		return err
	}
	return s.withConnection(ctx, func(ctx context.Context) error {
		if err := s.createTables(ctx); err != nil {
			return err
		}
		return s.transact(ctx, func(tx pgx.Tx) error {
			// The update changes nothing, but locks the row and returns it.
			var content []byte
			err := tx.QueryRow(ctx, `
				INSERT INTO cantus_windows AS w (scope, times) VALUES ($1, '[]')
				ON CONFLICT (scope) DO UPDATE SET times = w.times RETURNING times`, scope.String()).Scan(&content)
			if err != nil {
				return err
			}
			times := update(parseWindow(content))
			content, err = json.Marshal(times)
			if err != nil {
				return err
			}
			_, err = tx.Exec(ctx, `UPDATE cantus_windows SET times = $2 WHERE scope = $1`, scope.String(), content)
			return err
		})
	})
}
