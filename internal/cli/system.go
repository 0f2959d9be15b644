package cli

import (
	"cmp"
	"context"
	"io"
	"net"
	"net/http"
	"os"
	"time"

	"golang.org/x/term"

	"cantus/internal/transport"
	"cantus/planner"
	"cantus/state"
)

// System is the world outside the program, which tests replace in part.
type System struct {
	Args           []string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Columns, if not zero, has both outputs taken for terminals of that width.
	Columns int
	Getenv  func(string) string
	Clock   planner.Clock
	Network http.RoundTripper
	Dial    func(ctx context.Context, network, address string) (net.Conn, error)
	// Store, if not nil, wraps the store that a planner is given.
	Store func(state.Store) state.Store
}

// NewSystem returns the running process's.
func NewSystem() System {
	return System{
		Args: os.Args[1:], Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
		Getenv: os.Getenv, Clock: wallClock{}, Network: transport.Network(), Dial: new(net.Dialer).DialContext,
	}
}

type wallClock struct{}

func (wallClock) Now() time.Time { return time.Now() }

func (wallClock) Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}

// terminalWidth returns the width of the terminal that a stream is, or zero if
// it is none.
func terminalWidth[Stream any](s Stream) int {
	if watched, ok := any(s).(*stream); ok {
		return cmp.Or(watched.columns, terminalWidth(watched.writer))
	}
	file, ok := any(s).(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}
