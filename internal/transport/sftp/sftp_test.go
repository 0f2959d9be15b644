package sftp_test

import (
	"bytes"
	"crypto/ed25519"
	"encoding/pem"
	"errors"
	"net"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/knownhosts"

	"cantus/internal/test/sshtest"
	"cantus/internal/test/transporttest"
	"cantus/internal/transport/folder"
	"cantus/internal/transport/sftp"
	"cantus/planner"
)

func logIn(t *testing.T, server *sshtest.Server, knownHosts string) (folder.System, error) {
	hosts, err := sftp.ReadKnownHosts("HOSTS", knownHosts)
	require.NoError(t, err)
	key, err := sftp.ReadKey(server.KeyFile, "")
	require.NoError(t, err)
	system, err := sftp.Open(t.Context(), transporttest.DialLoopback, sftp.Account{Address: server.Address, User: server.User, Hosts: hosts, Key: key})
	if err == nil {
		t.Cleanup(func() { _ = system.Close() })
	}
	return system, err
}

func TestHostKeys(t *testing.T) {
	server := sshtest.Start(t)
	edwards, curved := server.HostKeys[0], server.HostKeys[1]
	bare := func(key ssh.PublicKey) string { return string(ssh.MarshalAuthorizedKey(key)) }
	file := filepath.Join(t.TempDir(), "known hosts")
	require.NoError(t, os.WriteFile(file, []byte("# The society\r\n"+server.KnownHost(curved)+"\r\n"), 0o600))

	for name, tc := range map[string]struct{ known, refusal string }{
		"a line":         {known: server.KnownHost(edwards)},
		"a file":         {known: file},
		"a key alone":    {known: bare(edwards)},
		"a hashed name":  {known: knownhosts.HashHostname(knownhosts.Normalize(server.Address)) + " " + bare(edwards)},
		"another host's": {known: "sftp.example.com " + bare(edwards), refusal: "is not in HOSTS"},
		"changed":        {known: server.KnownHost(sshtest.StrangersKey(t)), refusal: ssh.FingerprintSHA256(edwards) + ") differs from the one in HOSTS"},
		"changed, alone": {known: bare(sshtest.StrangersKey(t)), refusal: "differs from the one in HOSTS"},
		"revoked":        {known: bare(edwards) + "@revoked * " + bare(edwards), refusal: "is revoked"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := logIn(t, server, tc.known); tc.refusal == "" {
				assert.NoError(t, err)
			} else {
				assert.ErrorContains(t, err, tc.refusal)
			}
		})
	}
}

// TestDelivery holds a folder on disk and one on an OpenSSH server to the same promises.
func TestDelivery(t *testing.T) {
	t.Run("disk", func(t *testing.T) { testDelivery(t, folder.Local{}, t.TempDir()) })
	t.Run("OpenSSH", func(t *testing.T) {
		server := sshtest.Start(t)
		system, err := logIn(t, server, server.KnownHost(server.HostKeys[0]))
		require.NoError(t, err)
		testDelivery(t, system, t.TempDir())
	})
}

func testDelivery(t *testing.T, system folder.System, dir string) {
	content := bytes.Repeat([]byte("0123456789"), 50_000)
	deliver := func(name string, staged func() error) error {
		return folder.Deliver(system, folder.Delivery{Dir: dir, Name: name, Temporary: name + ".part", Content: content, Staged: staged})
	}
	read := func(name string) []byte {
		stored, err := folder.Read(system, filepath.Join(dir, name), 1<<20)
		require.NoError(t, err)
		return stored
	}
	assertRefused := func(err error) {
		failed, ok := errors.AsType[*planner.RequestError](err)
		require.True(t, ok, err)
		assert.Equal(t, planner.Refused, failed.Fault, err)
	}

	require.NoError(t, deliver("a", func() error {
		assert.NoFileExists(t, filepath.Join(dir, "a"))
		assert.Equal(t, content, read("a.part"))
		return nil
	}))
	assert.Equal(t, content, read("a"))
	assertRefused(deliver("a", func() error { return errors.New("a taken name is staged") }))

	unrecorded := errors.New("state cannot be written")
	require.ErrorIs(t, deliver("b", func() error { return unrecorded }), unrecorded)

	assertRefused(deliver("c", func() error { return os.WriteFile(filepath.Join(dir, "c"), []byte("theirs"), 0o644) }))
	require.Error(t, system.Rename(filepath.Join(dir, "c.part"), filepath.Join(dir, "c")))
	assert.Equal(t, "theirs", string(read("c")))

	require.NoError(t, os.Mkdir(filepath.Join(dir, "archive"), 0o755))
	names, err := system.List(dir)
	require.NoError(t, err)
	assert.ElementsMatch(t, []string{"a", "b.part", "c", "c.part"}, names)

	assertRefused(deliver("missing/d", nil))
}

// OpenSSH checks passwords against the system's accounts, so these use the library's server.
func TestPasswords(t *testing.T) {
	const password = "correct horse"
	_, private, err := ed25519.GenerateKey(nil)
	require.NoError(t, err)
	hostKey, err := ssh.NewSignerFromKey(private)
	require.NoError(t, err)

	// attempt returns what a server that turns everybody away was told.
	attempt := func(known ssh.PublicKey, prompts bool) (told []string, _ error) {
		config := new(ssh.ServerConfig)
		config.AddHostKey(hostKey)
		if prompts {
			config.KeyboardInteractiveCallback = func(_ ssh.ConnMetadata, ask ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) {
				told, _ = ask("", "", []string{"Password:"}, []bool{false})
				return nil, errors.New("no")
			}
		} else {
			config.PasswordCallback = func(_ ssh.ConnMetadata, given []byte) (*ssh.Permissions, error) {
				told = append(told, string(given))
				return nil, errors.New("no")
			}
		}
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		require.NoError(t, err)
		defer listener.Close()
		var serving sync.WaitGroup
		serving.Go(func() {
			if conn, err := listener.Accept(); err == nil {
				_, _, _, _ = ssh.NewServerConn(conn, config)
			}
		})
		hosts, err := sftp.ReadKnownHosts("HOSTS", string(ssh.MarshalAuthorizedKey(known)))
		require.NoError(t, err)
		_, err = sftp.Open(t.Context(), transporttest.DialLoopback, sftp.Account{Address: listener.Addr().String(), User: "ns", Hosts: hosts, Password: password})
		serving.Wait()
		return told, err
	}

	for _, prompts := range []bool{false, true} {
		told, err := attempt(hostKey.PublicKey(), prompts)
		assert.Equal(t, []string{password}, told)
		require.ErrorContains(t, err, "cannot log in")
		assert.NotContains(t, err.Error(), password)
	}
	told, err := attempt(sshtest.StrangersKey(t), false)
	assert.Empty(t, told)
	assert.ErrorContains(t, err, "differs")
}

func TestPrivateKeys(t *testing.T) {
	_, private, err := ed25519.GenerateKey(nil)
	require.NoError(t, err)
	block, err := ssh.MarshalPrivateKeyWithPassphrase(private, "", []byte("open sesame"))
	require.NoError(t, err)
	text := string(pem.EncodeToMemory(block))
	file := filepath.Join(t.TempDir(), "key")
	require.NoError(t, os.WriteFile(file, []byte(text), 0o600))

	_, err = sftp.ReadKey(file, "open sesame")
	require.NoError(t, err)
	_, err = sftp.ReadKey(file, "")
	require.ErrorIs(t, err, sftp.ErrPassphrase)

	// A key in the wrong variable must not be shown.
	_, keyErr := sftp.ReadKey(text, "")
	_, hostsErr := sftp.ReadKnownHosts("HOSTS", text)
	_, hostsFileErr := sftp.ReadKnownHosts("HOSTS", file)
	for _, err := range []error{keyErr, hostsErr, hostsFileErr} {
		require.Error(t, err)
		assert.NotContains(t, err.Error(), "PRIVATE KEY")
	}
}
