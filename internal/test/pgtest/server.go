package pgtest

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"runtime"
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

	port    int
	process *os.Process
	exited  chan struct{}
}

type owner struct{ uid, gid int }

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
	if s.bin, err = findPrograms(); err != nil {
		return nil, err
	}
	if s.owner, err = unprivileged(); err != nil {
		return nil, err
	}
	if s.dir, err = os.MkdirTemp("", "cantus-postgres-"); err != nil {
		return nil, err
	}
	if err = s.initialise(); err == nil {
		// Another process can take the port between our choosing and its use.
		for range 3 {
			if err = s.listen(); err == nil {
				return s, nil
			}
		}
	}
	return nil, errors.Join(err, os.RemoveAll(s.dir))
}

func (s *server) url(database string) string {
	return fmt.Sprintf("postgres://cantus:%s@127.0.0.1:%d/%s?sslmode=disable", s.password, s.port, database)
}

func (s *server) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(filepath.Join(s.bin, program), append([]string{"-D", "data"}, args...)...)
	cmd.Dir = s.dir
	cmd.SysProcAttr = processAttributes(s.owner)
	return cmd
}

func (s *server) initialise() error {
	passwordFile := filepath.Join(s.dir, "password")
	err := os.WriteFile(passwordFile, []byte(s.password), 0o600)
	if err == nil && s.owner != nil {
		err = errors.Join(os.Chown(s.dir, s.owner.uid, s.owner.gid), os.Chown(passwordFile, s.owner.uid, s.owner.gid))
	}
	if err != nil {
		return err
	}
	initdb := s.command("initdb", "--username=cantus", "--pwfile=password", "--auth=password", "--encoding=UTF8", "--locale=C", "--no-sync")
	if output, err := initdb.CombinedOutput(); err != nil {
		return fmt.Errorf("initdb: %w\n%s", err, output)
	}
	return nil
}

// listen starts the server on a free port and waits until it answers.
func (s *server) listen() error {
	probe, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	s.port = probe.Addr().(*net.TCPAddr).Port
	if err := probe.Close(); err != nil {
		return err
	}
	var output bytes.Buffer
	cmd := s.command("postgres", "-h", "127.0.0.1", "-p", strconv.Itoa(s.port), "--unix_socket_directories=",
		"--fsync=off", "--full_page_writes=off", "--shared_buffers=32MB")
	cmd.Stdout, cmd.Stderr = &output, &output
	if err := s.launch(cmd); err != nil {
		return err
	}
	for deadline := time.After(patience); execute(s.url("postgres"), "SELECT 1") != nil; {
		select {
		case <-s.exited:
			return fmt.Errorf("postgres stopped as it started:\n%s", &output)
		case <-deadline:
			s.halt()
			return fmt.Errorf("postgres did not answer:\n%s", &output)
		case <-time.After(20 * time.Millisecond):
		}
	}
	return nil
}

func (s *server) launch(cmd *exec.Cmd) error {
	started, exited := make(chan error), make(chan struct{})
	go func() {
		// Linux signals the server when the thread that started it ends.
		runtime.LockOSThread()
		defer close(exited)
		err := cmd.Start()
		started <- err
		if err == nil {
			_ = cmd.Wait()
		}
	}()
	err := <-started
	s.process, s.exited = cmd.Process, exited
	return err
}

func (s *server) halt() {
	if s.command("pg_ctl", "stop", "--mode=immediate", "--no-wait").Run() != nil {
		_ = s.process.Kill()
	}
	<-s.exited
}

func (s *server) stop() {
	s.halt()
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
