package pgtest

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

const patience = 2 * time.Minute

var errNotInstalled = errors.New("PostgreSQL is not installed: there is no initdb on PATH or in /usr/lib/postgresql/*/bin")

type server struct {
	bin, dir, password string
	// owner is who runs the server; nil means whoever runs the tests.
	owner *owner

	*daemon
}

type owner struct{ uid, gid int }

// writeFile writes a private file, and gives it and its folder to the owner.
func (o *owner) writeFile(path, content string) error {
	err := os.WriteFile(path, []byte(content), 0o600)
	if err != nil || o == nil {
		return err
	}
	return errors.Join(os.Chown(filepath.Dir(path), o.uid, o.gid), os.Chown(path, o.uid, o.gid))
}

// findPrograms returns the folder of PostgreSQL's server programs.
func findPrograms() (string, error) {
	if initdb, err := exec.LookPath("initdb"); err == nil {
		initdb, err = filepath.EvalSymlinks(initdb)
		return filepath.Dir(initdb), err
	}
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
	if len(found) == 0 {
		return "", errNotInstalled
	}
	version := func(initdb string) float64 {
		number, _ := strconv.ParseFloat(filepath.Base(filepath.Dir(filepath.Dir(initdb))), 64)
		return number
	}
	return filepath.Dir(slices.MaxFunc(found, func(a, b string) int { return cmp.Compare(version(a), version(b)) })), nil
}

func start() (s *server, err error) {
	s = &server{password: rand.Text()}
	s.bin, err = findPrograms()
	if err != nil {
		return nil, err
	}
	s.owner, err = unprivileged()
	if err != nil {
		return nil, err
	}
	s.dir, err = os.MkdirTemp("", "cantus-postgres-")
	if err != nil {
		return nil, err
	}
	err = s.initialise()
	if err == nil {
		err = s.listen()
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(s.dir))
	}
	return s, nil
}

func (s *server) url(database string) string { return s.urlAt(s.port, database) }

func (s *server) urlAt(port int, database string) string {
	return fmt.Sprintf("postgres://cantus:%s@127.0.0.1:%d/%s?sslmode=disable", s.password, port, database)
}

func (s *server) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(filepath.Join(s.bin, program), append([]string{"-D", "data"}, args...)...)
	cmd.Dir = s.dir
	cmd.SysProcAttr = processAttributes(s.owner)
	return cmd
}

func (s *server) initialise() error {
	if err := s.owner.writeFile(filepath.Join(s.dir, "password"), s.password); err != nil {
		return err
	}
	initdb := s.command("initdb", "--username=cantus", "--pwfile=password", "--auth=password", "--encoding=UTF8", "--locale=C", "--no-sync")
	if output, err := initdb.CombinedOutput(); err != nil {
		return fmt.Errorf("initdb: %w\n%s", err, output)
	}
	return nil
}

// listen starts the server on a free port and waits until it answers.
func (s *server) listen() (err error) {
	command := func(port int) (*exec.Cmd, error) {
		return s.command("postgres", "-h", "127.0.0.1", "-p", strconv.Itoa(port), "--unix_socket_directories=",
			"--fsync=off", "--full_page_writes=off", "--shared_buffers=32MB"), nil
	}
	s.daemon, err = startDaemon(command, func(port int) string { return s.urlAt(port, "postgres") })
	return err
}

func (s *server) stop() {
	if err := s.command("pg_ctl", "stop", "--mode=immediate", "--no-wait").Run(); err != nil {
		s.kill()
	}
	<-s.exited
	_ = os.RemoveAll(s.dir)
}

// unprivileged returns a user to run the server as if we are root, as whom it
// refuses to run.
func unprivileged() (*owner, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	account, err := user.Lookup("postgres")
	if err != nil {
		account, err = user.Lookup("nobody")
	}
	if err != nil {
		return nil, fmt.Errorf("PostgreSQL cannot run as root, and there is no postgres or nobody user: %w", err)
	}
	uid, uidErr := strconv.Atoi(account.Uid)
	gid, gidErr := strconv.Atoi(account.Gid)
	return &owner{uid, gid}, errors.Join(uidErr, gidErr)
}
