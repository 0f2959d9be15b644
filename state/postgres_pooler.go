package state

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
)

// probeTimeout bounds the wait for a second connection, which a pooler in session
// mode keeps waiting while its pool is full.
const probeTimeout = 2 * time.Second

var errSharedSession = errors.New("the connection pooler does not give Cantus a session of its own, which the lock on state and the choice of schema need; " +
	"use session mode (pool_mode = session in PgBouncer), or connect to the server directly")

// identifySession notes which server process the connection has, and refuses a
// pooler in transaction or statement mode. No pooler announces its mode, but only
// in those can a client change process, or two clients have the same one. This
// never refuses session mode. A busy pool can slip past it, but not past checkSession.
func (s *postgresStore) identifySession(ctx context.Context) error {
	// Some poolers share a session only until a client changes one of its settings.
	_, err := s.conn.Exec(ctx, `SET cantus.needs_session = on`)
	if err != nil {
		return err
	}
	s.backendPID, err = queryBackendPID(ctx, s.conn)
	if err != nil {
		return err
	}
	// A pooler makes up the process number that it gives a new client.
	s.pooled = s.backendPID != s.conn.PgConn().PID()
	if !s.pooled {
		return nil
	}
	// A pool that takes its connections in turn moves this client, and one that
	// takes the last one used gives this client's process to the next.
	again, err := queryBackendPID(ctx, s.conn)
	if err != nil {
		return err
	}
	if again != s.backendPID || s.isSharedWithNewClient(ctx) {
		return errSharedSession
	}
	return nil
}

// isSharedWithNewClient reports whether a second connection reaches this one's
// server process. Failing to make that connection proves nothing.
func (s *postgresStore) isSharedWithNewClient(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	other, err := pgx.ConnectConfig(ctx, s.conn.Config())
	if err != nil {
		return false
	}
	defer other.Close(ctx)
	pid, err := queryBackendPID(ctx, other)
	return err == nil && pid == s.backendPID
}

// queryBackendPID prepares no statement, since that too needs a session.
func queryBackendPID(ctx context.Context, conn *pgx.Conn) (uint32, error) {
	var pid uint32
	err := conn.QueryRow(ctx, `SELECT pg_backend_pid()`, pgx.QueryExecModeSimpleProtocol).Scan(&pid)
	return pid, err
}

// checkSession makes sure that a pooler still gives the connection the process
// that holds its lock, in its own schema. Each transaction starts with it, since
// no pooler moves a client in the middle of one.
func (s *postgresStore) checkSession(ctx context.Context, db querier) error {
	if !s.pooled {
		return nil
	}
	var same bool
	err := db.QueryRow(ctx, `
		SELECT pg_backend_pid() = $1 AND EXISTS (SELECT FROM pg_namespace WHERE oid = $2 AND nspname = current_schema())`,
		pgx.QueryExecModeSimpleProtocol, s.backendPID, s.schemaID).Scan(&same)
	if err == nil && !same {
		return errSharedSession
	}
	return err
}
