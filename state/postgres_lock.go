package state

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/jackc/pgx/v5"
)

// An advisory lock has two keys: one of these, and the schema's OID.
const (
	writerLock  int32 = 0x43414e54 // "CANT"
	upgradeLock       = writerLock + 1
)

func (s *postgresStore) Lock(ctx context.Context, holder Holder) error {
	content, err := json.Marshal(holder)
	if err != nil {
		return err
	}
	return s.withConnection(ctx, func(ctx context.Context) error {
		if s.locked {
			return s.conn.Ping(ctx)
		}
		var taken bool
		if err := s.conn.QueryRow(ctx, `SELECT pg_try_advisory_lock($1, $2)`, writerLock, int32(s.schemaID)).Scan(&taken); err != nil {
			return err
		}
		if !taken {
			_, other, err := s.lockHolder(ctx)
			if err != nil {
				return err
			}
			return &LockedError{Holder: other}
		}
		if err := s.recordHolder(ctx, content); err != nil {
			_ = s.releaseLock(ctx)
			return err
		}
		s.locked = true
		return nil
	})
}

func (s *postgresStore) recordHolder(ctx context.Context, holder []byte) error {
	// Another Cantus may have upgraded the tables since we last looked.
	s.hasTables = false
	if err := s.createTables(ctx); err != nil {
		return err
	}
	return s.transact(ctx, func(tx pgx.Tx) error {
		var batch pgx.Batch
		batch.Queue(`DELETE FROM cantus_holder`)
		batch.Queue(`INSERT INTO cantus_holder (backend_pid, holder) VALUES (pg_backend_pid(), $1)`, holder)
		return tx.SendBatch(ctx, &batch).Close()
	})
}

func (s *postgresStore) releaseLock(ctx context.Context) error {
	_, err := s.conn.Exec(ctx, `SELECT pg_advisory_unlock($1, $2)`, writerLock, int32(s.schemaID))
	return err
}

// lockHolder returns the server process that has the lock, and the holder that it
// recorded. If the lock is free, it returns 0 and any holder who died with it.
func (s *postgresStore) lockHolder(ctx context.Context) (pid int32, holder *Holder, err error) {
	err = s.conn.QueryRow(ctx, `
		SELECT coalesce(max(pid), 0) FROM pg_locks
		WHERE locktype = 'advisory' AND granted AND classid = $1 AND objid = $2 AND objsubid = 2
		  AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`,
		uint32(writerLock), s.schemaID).Scan(&pid)
	if err != nil {
		return 0, nil, err
	}
	if version, err := tablesVersion(ctx, s.conn); err != nil || version == 0 {
		return pid, nil, err
	}
	var content []byte
	err = s.conn.QueryRow(ctx, `SELECT max(holder) FROM cantus_holder WHERE $1 IN (0, backend_pid)`, pid).Scan(&content)
	return pid, parseHolder(content), err
}

// ForceUnlock ends the session that has the lock. It cannot tell whether that
// session's client is alive. If it is, its next write fails and it stops.
func (s *postgresStore) ForceUnlock(ctx context.Context) (holder *Holder, err error) {
	err = s.withConnection(ctx, func(ctx context.Context) error {
		pid, found, err := s.lockHolder(ctx)
		switch {
		case err != nil || pid == 0 && found == nil:
			return err
		case s.locked:
			return &LockedError{Holder: found}
		}
		if err := s.transact(ctx, func(tx pgx.Tx) error { return s.terminateHolder(ctx, tx, pid) }); err != nil {
			return fmt.Errorf("cannot free the lock: %w", err)
		}
		holder = found
		if holder == nil {
			holder = &Holder{User: "unknown", Host: "PostgreSQL", Command: "session", PID: int(pid)}
		}
		return nil
	})
	return holder, err
}

// terminateHolder ends a session, waits until its lock is free and clears its name.
func (s *postgresStore) terminateHolder(ctx context.Context, tx pgx.Tx, pid int32) error {
	var batch pgx.Batch
	batch.Queue(`SELECT pg_terminate_backend($1) WHERE $1 <> 0`, pid)
	batch.Queue(`SELECT set_config('lock_timeout', $1, true)`, fmt.Sprint(connectTimeout.Milliseconds()))
	batch.Queue(`SELECT pg_advisory_xact_lock($1, $2)`, writerLock, int32(s.schemaID))
	if err := tx.SendBatch(ctx, &batch).Close(); err != nil {
		return err
	}
	if version, err := tablesVersion(ctx, tx); err != nil || version == 0 {
		return err
	}
	_, err := tx.Exec(ctx, `DELETE FROM cantus_holder`)
	return err
}
