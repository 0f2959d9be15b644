package state

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
)

const (
	connectTimeout = 10 * time.Second
	// lockedTimeout bounds a transaction that cannot be cancelled.
	lockedTimeout = 15 * time.Minute
)

// postgresStore has one connection, which holds the lock and carries every
// write. It never reconnects: a new connection would not hold the lock.
type postgresStore struct {
	password string
	// schemaID is the OID of the schema, and the key of its locks.
	schemaID uint32
	// backendPID is the server process that the connection started with.
	backendPID uint32
	// pooled means that a pooler, such as PgBouncer, stands before the server.
	pooled bool

	mu     sync.Mutex
	conn   *pgx.Conn
	locked bool
	// hasTables means that the tables are known to exist, at a version that we read.
	hasTables bool
}

// OpenPostgres returns the store in the current schema of the database at a
// postgres:// URL. It creates nothing until something is written.
func OpenPostgres(ctx context.Context, url string) (Store, error) {
	config, err := parseURL(url)
	if err != nil {
		return nil, err
	}
	searchPath := takeSearchPath(config.RuntimeParams)
	s := &postgresStore{password: config.Password}
	s.conn, err = pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, fmt.Errorf("cannot connect to PostgreSQL for state: %w", s.redact(ctx, err))
	}
	ctx, cancel := context.WithTimeout(ctx, config.ConnectTimeout+probeTimeout)
	defer cancel()
	if err := s.prepareSession(ctx, searchPath); err != nil {
		_ = s.Close()
		return nil, fmt.Errorf("cannot use PostgreSQL for state: %w", s.redact(ctx, err))
	}
	return s, nil
}

// parseURL never quotes the URL, since nobody can say which part of a
// malformed one is the password.
func parseURL(url string) (*pgx.ConnConfig, error) {
	scheme, rest, _ := strings.Cut(url, "://")
	if scheme != "postgres" && scheme != "postgresql" {
		return nil, errors.New("the state URL must start with postgres://")
	}
	if at := strings.LastIndexByte(rest, '@'); at >= 0 && strings.ContainsAny(rest[:at], "@/?#") {
		return nil, errors.New("the state URL is ambiguous: within a password, name or parameter, write @ as %40, / as %2F, ? as %3F and # as %23")
	}
	config, err := pgx.ParseConfig(url)
	if err != nil {
		return nil, errors.New("the state URL is not valid: check its form (postgres://user:password@host:5432/database), " +
			"its percent-encoding, its parameters and any certificate file that it names")
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectTimeout
	}
	keepAlive := net.KeepAliveConfig{Enable: true, Idle: 30 * time.Second, Interval: 10 * time.Second, Count: 3}
	config.DialFunc = (&net.Dialer{Timeout: config.ConnectTimeout, KeepAliveConfig: keepAlive}).DialContext
	config.RuntimeParams["client_encoding"] = "UTF8"
	if config.RuntimeParams["application_name"] == "" {
		config.RuntimeParams["application_name"] = "cantus"
	}
	return config, nil
}

// sessionSettings makes the server free the lock a minute after a client has
// vanished, keep a session that waits for the rate limit, and sync commits.
// The join skips a setting that an older server lacks.
const sessionSettings = `
	SELECT set_config(name, wanted, false)
	FROM (VALUES ('tcp_keepalives_idle', '30'), ('tcp_keepalives_interval', '10'), ('tcp_keepalives_count', '3'),
	             ('tcp_user_timeout', '60000'), ('idle_session_timeout', '0'), ('synchronous_commit', 'on')) AS ours (name, wanted)
	JOIN pg_settings USING (name)
	WHERE name <> 'synchronous_commit' OR setting = 'off'`

func (s *postgresStore) prepareSession(ctx context.Context, searchPath *string) error {
	if encoding := s.conn.PgConn().ParameterStatus("server_encoding"); encoding != "UTF8" && encoding != "SQL_ASCII" {
		return fmt.Errorf("the database's encoding is %s, which cannot hold every title; create one with ENCODING 'UTF8'", encoding)
	}
	// This comes first, so that these settings never reach a session that others share.
	if err := s.identifySession(ctx); err != nil {
		return err
	}
	if _, err := s.conn.Exec(ctx, sessionSettings); err != nil {
		return err
	}
	if err := s.enterSchema(ctx, searchPath); err != nil {
		return err
	}
	_, err := tablesVersion(ctx, s.conn)
	return err
}

// redact keeps only the text of an error, without the password: the driver's
// errors can hold the whole configuration.
func (s *postgresStore) redact(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if s.password == "" {
		return errors.New(err.Error())
	}
	return errors.New(strings.ReplaceAll(err.Error(), s.password, "***"))
}

// withConnection gives do the sole use of the connection, and explains its error.
// The driver cancels a query by closing the connection, which would free the lock,
// so do's context cannot be cancelled while the store holds the lock.
func (s *postgresStore) withConnection(ctx context.Context, do func(context.Context) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.locked {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), lockedTimeout)
		defer cancel()
	}
	err := do(ctx)
	_, lockedByAnother := errors.AsType[*LockedError](err)
	if err == nil || lockedByAnother || errors.Is(err, errNotLocked) {
		return err
	}
	err = s.redact(ctx, err)
	switch {
	case s.conn.IsClosed() && s.locked:
		return fmt.Errorf("the connection to PostgreSQL was lost, and the lock on state with it (%w); run the command again, and it will first find out what was sent", err)
	case s.conn.IsClosed():
		return fmt.Errorf("the connection to PostgreSQL was lost (%w); run the command again", err)
	}
	return fmt.Errorf("state in PostgreSQL: %w", err)
}

// readSnapshot runs do on one snapshot of the database. If there are no tables yet,
// it does nothing.
func (s *postgresStore) readSnapshot(ctx context.Context, do func(context.Context, pgx.Tx) error) error {
	return s.withConnection(ctx, func(ctx context.Context) error {
		options := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
		return s.transactWith(ctx, options, func(tx pgx.Tx) error {
			if version, err := tablesVersion(ctx, tx); err != nil || version == 0 {
				return err
			}
			return do(ctx, tx)
		})
	})
}

// writeLocked runs do as one transaction, provided that the store holds the lock.
func (s *postgresStore) writeLocked(ctx context.Context, do func(context.Context, pgx.Tx) error) error {
	return s.withConnection(ctx, func(ctx context.Context) error {
		if !s.locked {
			return errNotLocked
		}
		return s.transact(ctx, func(tx pgx.Tx) error { return do(ctx, tx) })
	})
}

// transact names its isolation level, because what follows a wait for a lock
// must see what the other session committed, whatever the server's default.
func (s *postgresStore) transact(ctx context.Context, do func(pgx.Tx) error) error {
	return s.transactWith(ctx, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, do)
}

func (s *postgresStore) transactWith(ctx context.Context, options pgx.TxOptions, do func(pgx.Tx) error) error {
	return pgx.BeginTxFunc(ctx, s.conn, options, func(tx pgx.Tx) error {
		if err := s.checkSession(ctx, tx); err != nil {
			return err
		}
		return do(tx)
	})
}

func (s *postgresStore) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	ctx, cancel := context.WithTimeout(context.Background(), connectTimeout)
	defer cancel()
	if s.locked {
		// The server would free the lock by itself, but perhaps only after Close has
		// returned. If these fail, the connection has gone and the lock with it.
		_, _ = s.conn.Exec(ctx, `DELETE FROM cantus_holder`)
		_ = s.releaseLock(ctx)
		s.locked = false
	}
	if err := s.conn.Close(ctx); err != nil {
		return fmt.Errorf("closing the connection to PostgreSQL: %w", s.redact(ctx, err))
	}
	return nil
}
