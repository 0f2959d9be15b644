// Package pgtest gives tests databases on a throwaway PostgreSQL server.
//
// The first call of [URL] starts one server for the test binary, on loopback,
// and TestMain stops it:
//
//	func TestMain(m *testing.M) { os.Exit(pgtest.Run(m)) }
//
// Where PostgreSQL or PgBouncer is not installed, tests that ask for it are skipped,
// or fail if CANTUS_TEST_REQUIRE_POSTGRES is 1.
package pgtest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"
)

// shared is the test binary's server. It is a package variable because
// TestMain has no other way to hand anything to a test.
var shared struct {
	sync.Mutex
	server    *server
	err       error
	databases int
}

// Run runs the tests, stops the server and returns the exit code.
func Run(m interface{ Run() int }) int {
	defer Stop()
	return m.Run()
}

// Stop stops the server, if one was started, and removes its files. It is for
// a TestMain that cannot use [Run].
func Stop() {
	shared.Lock()
	defer shared.Unlock()
	if shared.server != nil {
		shared.server.stop()
		shared.server = nil
	}
}

// URL returns the URL of a new, empty database, which is dropped when the test
// ends. The URL has a password, which the server checks, and a query.
func URL(t testing.TB) string {
	t.Helper()
	srv, name, err := reserve()
	if errors.Is(err, errNotInstalled) && !required() {
		t.Skipf("%v; install it to run this test", err)
	}
	if err == nil {
		err = execute(srv.url("postgres"), "CREATE DATABASE "+name)
	}
	if err != nil {
		t.Fatalf("preparing a PostgreSQL database: %v", err)
	}
	t.Cleanup(func() {
		if err := execute(srv.url("postgres"), "DROP DATABASE "+name+" WITH (FORCE)"); err != nil {
			t.Errorf("dropping database %s: %v", name, err)
		}
	})
	return srv.url(name)
}

// Exec runs SQL statements in the database at a URL.
func Exec(t testing.TB, url, sql string) {
	t.Helper()
	if err := execute(url, sql); err != nil {
		t.Fatalf("running %.200q: %v", sql, err)
	}
}

// required reports whether a missing program fails a test instead of skipping it.
func required() bool { return os.Getenv("CANTUS_TEST_REQUIRE_POSTGRES") == "1" }

func reserve() (*server, string, error) {
	shared.Lock()
	defer shared.Unlock()
	if shared.server == nil && shared.err == nil {
		shared.server, shared.err = start()
	}
	shared.databases++
	return shared.server, fmt.Sprintf("test%d", shared.databases), shared.err
}

func execute(url, sql string) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	_, err = conn.Exec(ctx, sql)
	return errors.Join(err, conn.Close(ctx))
}
