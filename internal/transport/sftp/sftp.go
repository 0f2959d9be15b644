// Package sftp opens the file system of an SFTP server whose host key is known.
package sftp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"os"
	"time"

	"github.com/pkg/sftp"
	"golang.org/x/crypto/ssh"

	"cantus/internal/transport"
	"cantus/internal/transport/folder"
)

// maxSilence is how long a connection may carry nothing before it is given up.
const maxSilence = 2 * time.Minute

// Account is how to reach a server, know it, and log in.
type Account struct {
	// Address is a host and a port.
	Address string
	User    string
	Hosts   *KnownHosts
	// Key is tried before Password. Either may be missing.
	Key      ssh.Signer
	Password string
}

// Dial opens a connection, as net.Dialer's DialContext does.
type Dial func(ctx context.Context, network, address string) (net.Conn, error)

// Open logs in. No credential is offered until the server has proved its key. The
// connection is cut when the context ends.
func Open(ctx context.Context, dial Dial, account Account) (folder.System, error) {
	dialing, cancel := context.WithTimeout(ctx, maxSilence)
	defer cancel()
	conn, err := dial(dialing, "tcp", account.Address)
	if err != nil {
		return nil, fmt.Errorf("cannot reach %s: %w", account.Address, err)
	}
	s := &session{conn: conn, password: account.Password}
	s.unwatch = context.AfterFunc(ctx, func() { _ = conn.Close() })
	if err := s.logIn(account); err != nil {
		_ = s.Close()
		return nil, errors.Join(ctx.Err(), err)
	}
	return s, nil
}

type session struct {
	conn     net.Conn
	client   *sftp.Client
	password string
	unwatch  func() bool
}

func (s *session) logIn(account Account) error {
	config := &ssh.ClientConfig{
		User: account.User, Auth: account.methods(),
		HostKeyCallback: account.Hosts.verify, HostKeyAlgorithms: account.Hosts.algorithms(account.Address),
	}
	secured, channels, requests, err := ssh.NewClientConn(impatientConn{s.conn}, account.Address, config)
	if untrusted, ok := errors.AsType[*HostKeyError](err); ok {
		return untrusted
	} else if err != nil {
		return fmt.Errorf("cannot log in to %s as %s: %w", account.Address, account.User, s.scrub(err))
	}
	// A file has its name only once it is whole, so its parts may be written in any order.
	s.client, err = sftp.NewClient(ssh.NewClient(secured, channels, requests), sftp.UseConcurrentWrites(true))
	if err != nil {
		return fmt.Errorf("%s does not offer SFTP: %w", account.Address, s.scrub(err))
	}
	return nil
}

func (a Account) methods() (methods []ssh.AuthMethod) {
	if a.Key != nil {
		methods = append(methods, ssh.PublicKeys(a.Key))
	}
	if a.Password != "" {
		methods = append(methods, ssh.Password(a.Password), ssh.KeyboardInteractive(a.answerPrompts))
	}
	return methods
}

// answerPrompts serves the servers that take a password only by asking for it.
func (a Account) answerPrompts(_, _ string, questions []string, echoed []bool) ([]string, error) {
	switch {
	case len(questions) == 0:
		return nil, nil
	case len(questions) == 1 && !echoed[0]:
		return []string{a.Password}, nil
	}
	return nil, errors.New("the server asks for more than a password")
}

// scrub keeps the password and control characters out of what a server has said.
func (s *session) scrub(err error) error {
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return errors.New(transport.Scrub(err.Error(), s.password))
}

func (s *session) List(dir string) (names []string, _ error) {
	entries, err := s.client.ReadDir(dir)
	for _, entry := range entries {
		if entry.Mode()&fs.ModeSymlink != 0 {
			if target, err := s.client.Stat(s.client.Join(dir, entry.Name())); err == nil && target.Mode().IsRegular() {
				names = append(names, entry.Name())
			}
		} else if entry.Mode().IsRegular() {
			names = append(names, entry.Name())
		}
	}
	return names, s.scrub(err)
}

func (s *session) Exists(path string) (bool, error) {
	_, err := s.client.Lstat(path)
	return folder.Found(s.scrub(err))
}

func (s *session) Open(path string) (io.ReadCloser, error) {
	file, err := s.client.Open(path)
	if err != nil {
		return nil, s.scrub(err)
	}
	return remoteFile{file, s}, nil
}

type remoteFile struct {
	io.ReadCloser
	session *session
}

func (f remoteFile) Read(into []byte) (int, error) {
	n, err := f.ReadCloser.Read(into)
	if errors.Is(err, io.EOF) {
		return n, io.EOF
	}
	return n, f.session.scrub(err)
}

func (s *session) Create(path string, content []byte) error {
	file, err := s.client.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL)
	if err != nil {
		return s.scrub(err)
	}
	_, err = file.Write(content)
	if err := errors.Join(err, file.Close()); err != nil {
		return s.scrub(err)
	}
	stored, err := s.client.Stat(path)
	if err == nil && stored.Size() != int64(len(content)) {
		return fmt.Errorf("the server kept %d of %d bytes", stored.Size(), len(content))
	}
	return s.scrub(err)
}

// Rename uses the protocol's own request, which unlike OpenSSH's extension does not replace.
func (s *session) Rename(from, to string) error { return s.scrub(s.client.Rename(from, to)) }

func (s *session) Remove(path string) error { return s.scrub(s.client.Remove(path)) }

func (s *session) Close() error {
	s.unwatch()
	return s.conn.Close()
}

// impatientConn fails once nothing has passed in either direction for maxSilence.
type impatientConn struct{ net.Conn }

func (c impatientConn) Read(into []byte) (int, error) {
	_ = c.SetDeadline(time.Now().Add(maxSilence)) // If it is closed, the read says so.
	return c.Conn.Read(into)
}

func (c impatientConn) Write(data []byte) (int, error) {
	_ = c.SetDeadline(time.Now().Add(maxSilence))
	return c.Conn.Write(data)
}
