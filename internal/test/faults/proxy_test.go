//go:build unix

package faults

import (
	"bytes"
	wire "encoding/binary"
	"io"
	"net"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

// proxy carries connections to the tests' PostgreSQL server, and can end one
// on either side of a commit.
type proxy struct {
	url, server string
	sessions    sync.WaitGroup
	// cuts, if set, is asked before each commit of a write is passed on, and
	// again before the server's answer is. It reports whether to hang up.
	cuts atomic.Pointer[func() bool]
}

func newProxy(t *testing.T, database string) *proxy {
	address, err := url.Parse(database)
	require.NoError(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	p := &proxy{server: address.Host}
	address.Host = listener.Addr().String()
	p.url = address.String()
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			p.sessions.Go(func() { p.carry(client) })
		}
	}()
	return p
}

// drain waits until the server has ended every session, and so freed its lock.
func (p *proxy) drain() {
	if p != nil {
		p.sessions.Wait()
	}
}

func (p *proxy) cut() bool {
	cuts := p.cuts.Load()
	return cuts != nil && (*cuts)()
}

func (p *proxy) carry(client net.Conn) {
	defer client.Close()
	server, err := net.Dial("tcp", p.server)
	if err != nil {
		return
	}
	defer server.Close()
	var committing atomic.Bool
	go func() {
		p.forward(client, server, &committing)
		_ = server.(*net.TCPConn).CloseWrite()
	}()
	buffer := make([]byte, 1<<16)
	for {
		n, err := server.Read(buffer)
		if err != nil {
			return
		}
		if committing.Swap(false) && p.cut() {
			_ = client.Close()
		}
		_, _ = client.Write(buffer[:n])
	}
}

// forward passes on a client's messages until it has gone or is cut off.
func (p *proxy) forward(client io.Reader, server io.Writer, committing *atomic.Bool) {
	readOnly := false
	// A message is a type and a length that counts itself. The first has no type.
	for head := make([]byte, 4); ; head = make([]byte, 5) {
		if _, err := io.ReadFull(client, head); err != nil {
			return
		}
		body := make([]byte, wire.BigEndian.Uint32(head[len(head)-4:])-4)
		if _, err := io.ReadFull(client, body); err != nil {
			return
		}
		switch query := head[0] == 'Q'; {
		case query && bytes.HasPrefix(body, []byte("begin")):
			readOnly = bytes.Contains(body, []byte("read only"))
		case query && bytes.HasPrefix(body, []byte("commit")) && !readOnly:
			if p.cut() {
				return
			}
			committing.Store(true)
		}
		if _, err := server.Write(append(head, body...)); err != nil {
			return
		}
	}
}
