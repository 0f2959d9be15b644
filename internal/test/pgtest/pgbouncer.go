package pgtest

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const pgbouncerConfig = `[databases]
* = host=%s port=%s

[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = plain
auth_file = users.txt
%s
`

// PgBouncer starts a PgBouncer in front of a database from [URL], until the test
// ends, and returns the database's URL through it. Each setting is a line of
// pgbouncer.ini, such as "pool_mode = transaction". The default is session mode.
func PgBouncer(t testing.TB, database string, settings ...string) string {
	t.Helper()
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		// Debian puts it where only root's PATH looks.
		program, err = exec.LookPath("/usr/sbin/pgbouncer")
	}
	if err != nil && !required() {
		t.Skip("PgBouncer is not installed: there is no pgbouncer on PATH or in /usr/sbin; install it to run this test")
	}
	var pooled string
	if err == nil {
		pooled, err = startPgBouncer(t, program, database, settings)
	}
	if err != nil {
		t.Fatalf("starting PgBouncer: %v", err)
	}
	return pooled
}

func startPgBouncer(t testing.TB, program, database string, settings []string) (string, error) {
	direct, err := url.Parse(database)
	if err != nil {
		return "", err
	}
	runAs, err := unprivileged()
	if err != nil {
		return "", err
	}
	// Another user could not reach a folder from t.TempDir.
	dir, err := os.MkdirTemp("", "cantus-pgbouncer-")
	if err != nil {
		return "", err
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })

	command := func(port int) (*exec.Cmd, error) {
		password, _ := direct.User.Password()
		users := fmt.Sprintf("%q %q\n", direct.User.Username(), password)
		config := fmt.Sprintf(pgbouncerConfig, direct.Hostname(), direct.Port(), port, strings.Join(settings, "\n"))
		cmd := exec.Command(program, "pgbouncer.ini")
		cmd.Dir = dir
		cmd.SysProcAttr = processAttributes(runAs)
		return cmd, errors.Join(runAs.writeFile(filepath.Join(dir, "users.txt"), users), runAs.writeFile(filepath.Join(dir, "pgbouncer.ini"), config))
	}
	urlAt := func(port int) string {
		pooled := *direct
		pooled.Host = fmt.Sprint("127.0.0.1:", port)
		return pooled.String()
	}
	pooler, err := startDaemon(command, urlAt)
	if err != nil {
		return "", err
	}
	t.Cleanup(pooler.kill)
	return urlAt(pooler.port), nil
}
