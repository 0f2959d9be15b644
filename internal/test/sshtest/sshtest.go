// Package sshtest gives a test an OpenSSH server of its own, on loopback, that
// offers SFTP and nothing else.
//
// Where OpenSSH's server is not installed, such a test is skipped, or fails if
// CANTUS_TEST_REQUIRE_OPENSSH is 1.
package sshtest

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/pem"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/knownhosts"
)

// Server is a running server. It stops when its test ends.
type Server struct {
	// Address is the host and the port.
	Address string
	// User is the test's own, who can log in with the private key in KeyFile.
	User, KeyFile string
	// HostKeys are the server's own: one of Ed25519, and one of ECDSA.
	HostKeys []ssh.PublicKey

	dir     string
	program string
	// connections counts those that are being served.
	connections sync.WaitGroup
	mu          sync.Mutex // guards open
	open        []net.Conn
	intercept   atomic.Pointer[func(Traffic) bool]
}

// Traffic is how far a client has got.
type Traffic struct {
	// Connection counts the server's connections from 1, and Bytes what has come over this one.
	Connection, Bytes int
}

// Intercept has pass asked before the server is given anything that a client has
// sent. If it says no, the connection ends there. A nil function lets all pass.
func (s *Server) Intercept(pass func(Traffic) bool) { s.intercept.Store(&pass) }

type intercepted struct {
	conn    net.Conn
	server  *Server
	traffic Traffic
}

func (i *intercepted) Read(into []byte) (int, error) {
	n, err := i.conn.Read(into)
	i.traffic.Bytes += n
	if pass := i.server.intercept.Load(); pass != nil && *pass != nil && !(*pass)(i.traffic) {
		return 0, io.EOF
	}
	return n, err
}

const configuration = `HostKey "%[1]s/host_ed25519"
HostKey "%[1]s/host_ecdsa"
AuthorizedKeysFile "%[1]s/authorized_keys"
AllowUsers %[2]s
AuthenticationMethods publickey
StrictModes no
UsePAM no
DisableForwarding yes
Subsystem sftp internal-sftp
ForceCommand internal-sftp
`

// Start starts a server with new keys.
func Start(t testing.TB) *Server {
	t.Helper()
	s := &Server{program: findProgram(t), dir: t.TempDir()}
	account, err := user.Current()
	require.NoError(t, err)
	s.User = account.Username
	if os.Geteuid() == 0 && runtime.GOOS == "linux" {
		// Under root the server needs this empty folder, which its service would make.
		require.NoError(t, os.MkdirAll("/run/sshd", 0o755))
	}
	s.configure(t)

	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	s.Address = listener.Addr().String()
	var accepting sync.WaitGroup
	accepting.Go(func() { s.accept(t, listener) })
	t.Cleanup(func() {
		_ = listener.Close()
		accepting.Wait()
		s.Disconnect()
	})
	return s
}

func findProgram(t testing.TB) string {
	t.Helper()
	for _, name := range []string{"sshd", "/usr/sbin/sshd"} {
		if path, err := exec.LookPath(name); err == nil && runtime.GOOS != "windows" {
			return path
		}
	}
	const missing = "OpenSSH's server is not installed; install openssh-server to run this test"
	if os.Getenv("CANTUS_TEST_REQUIRE_OPENSSH") == "1" {
		t.Fatal(missing)
	}
	t.Skip(missing)
	return ""
}

func (s *Server) configure(t testing.TB) {
	curved, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	require.NoError(t, err)
	s.HostKeys = []ssh.PublicKey{s.writeKey(t, "host_ed25519", newKey(t)), s.writeKey(t, "host_ecdsa", curved)}
	s.KeyFile = filepath.Join(s.dir, "user_key")
	s.write(t, "authorized_keys", ssh.MarshalAuthorizedKey(s.writeKey(t, "user_key", newKey(t))))
	s.write(t, "sshd_config", fmt.Appendf(nil, configuration, s.dir, s.User))
}

func newKey(t testing.TB) crypto.Signer {
	_, key, err := ed25519.GenerateKey(nil)
	require.NoError(t, err)
	return key
}

func (s *Server) writeKey(t testing.TB, name string, key crypto.Signer) ssh.PublicKey {
	block, err := ssh.MarshalPrivateKey(key, "")
	require.NoError(t, err)
	s.write(t, name, pem.EncodeToMemory(block))
	public, err := ssh.NewPublicKey(key.Public())
	require.NoError(t, err)
	return public
}

func (s *Server) write(t testing.TB, name string, content []byte) {
	require.NoError(t, os.WriteFile(filepath.Join(s.dir, name), content, 0o600))
}

// accept starts the program for each connection, as inetd does. So the port is
// never given up between its choice and its use, and there is no start to wait for.
func (s *Server) accept(t testing.TB, listener net.Listener) {
	for number := 1; ; number++ {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		s.mu.Lock()
		s.open = append(s.open, conn)
		s.connections.Go(func() { s.serve(t, conn, number) })
		s.mu.Unlock()
	}
}

func (s *Server) serve(t testing.TB, conn net.Conn, number int) {
	defer conn.Close()
	var log bytes.Buffer
	cmd := exec.Command(s.program, "-i", "-e", "-f", filepath.Join(s.dir, "sshd_config"))
	cmd.Dir = s.dir
	cmd.Stdin = &intercepted{conn, s, Traffic{Connection: number}}
	cmd.Stdout = conn
	cmd.Stderr = &log
	// If the program fails at its start, the client must not be left waiting for it.
	cmd.WaitDelay = time.Second
	// A client that hangs up ends the program with an error, so none is a failure.
	err := cmd.Run()
	t.Logf("sshd: %v\n%s", err, &log)
}

// Disconnect cuts every connection, and returns once the server has done all
// that it was asked over them.
func (s *Server) Disconnect() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, conn := range s.open {
		_ = conn.Close()
	}
	s.open = nil
	s.connections.Wait()
}

// KnownHost returns the line of known_hosts that gives the server a key.
func (s *Server) KnownHost(key ssh.PublicKey) string {
	return knownhosts.Line([]string{s.Address}, key)
}

// StrangersKey returns a key that the server does not have.
func StrangersKey(t testing.TB) ssh.PublicKey {
	key, err := ssh.NewPublicKey(newKey(t).Public())
	require.NoError(t, err)
	return key
}
