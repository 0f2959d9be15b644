package planner

import (
	"context"
	"io"
	"io/fs"
	"net"
	"net/http"
	"time"

	"cantus/schema"
	"cantus/state"
)

// Host is everything outside itself that a provider may use. A catalogue
// cannot influence any of it.
type Host struct {
	// Getenv is the only source of credentials and endpoints.
	Getenv func(name string) string
	// Open opens a file in the catalogue's folder.
	Open func(name string) (fs.File, error)
	// Work returns the catalogue's work with a code, in any letter case, or nil.
	Work  func(code string) *schema.Work
	Clock Clock
	// Network carries the requests of a real environment.
	Network http.RoundTripper
	// Dial opens a real environment's connections that are not HTTP. If it is nil,
	// there are none.
	Dial func(ctx context.Context, network, address string) (net.Conn, error)
	// Simulator returns what carries the requests of a simulated one.
	Simulator func(Registry) http.RoundTripper
	// Window keeps the times of recent requests, as [state.Store.UpdateWindow].
	Window func(ctx context.Context, scope state.Scope, update func([]time.Time) []time.Time) error
	// Waiting, if not nil, is told before a request is held back.
	Waiting func(registry Registry, wait time.Duration, reason string)
	// Debug, if not nil, takes each request and reply, without secrets.
	Debug io.Writer
}

// Clock tells and passes the time.
type Clock interface {
	Now() time.Time
	// Sleep returns the context's error if that ends first.
	Sleep(ctx context.Context, d time.Duration) error
}
