// Package workspace opens a catalogue's folder: it loads and checks the HCL,
// makes the providers, opens state and gives them all to a planner. Each command
// is a call to a [Workspace] or to its planner, and nothing here prints.
package workspace

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/hashicorp/hcl/v2"

	"cantus/internal/history/witness"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// Options are everything outside a catalogue that a workspace depends on.
type Options struct {
	// Dir is the catalogue's folder.
	Dir     string
	Getenv  func(name string) string
	Clock   planner.Clock
	Network http.RoundTripper
	Dial    func(ctx context.Context, network, address string) (net.Conn, error)
	Load    schema.Options

	// WrapStore, if not nil, wraps the store that the planner is given.
	WrapStore func(state.Store) state.Store
	// Debug, if not nil, takes each request and reply, without secrets.
	Debug io.Writer
	// Progress and Waiting are told how a series of requests is getting on.
	Progress func(planner.Progress)
	Waiting  func(registry planner.Registry, wait time.Duration, reason string)
	// Note takes a sentence for the user that is no part of a command's results.
	Note func(text string)
}

// Workspace is a catalogue with its providers and, once opened, its state.
type Workspace struct {
	Catalog   *schema.Catalog
	Providers []planner.Provider
	// Store and Planner are nil until state is opened.
	Store   state.Store
	Planner *planner.Planner

	options Options
	// root is nil for a folder that an import has yet to make.
	root      *os.Root
	simulator http.RoundTripper
	// witness is Store, as itself. warnings are those of stores that have been closed.
	witness  *witness.Store
	warnings []schema.Problem
	// invalid are the works that have been set aside, for [planner.Planner.Invalid].
	invalid map[string]string
}

// Read loads and checks a catalogue, offline. The workspace is usable, and must
// be closed, even if the diagnostics have errors.
func Read(options Options) (*Workspace, hcl.Diagnostics, error) {
	root, err := openFolder(options.Dir)
	if err != nil {
		return nil, nil, err
	}
	prepareHeap(root.FS())
	catalog, diags := schema.Load(root.FS(), options.Load)
	w := &Workspace{Catalog: catalog, options: options, root: root}
	return w, w.configure(diags), nil
}

func openFolder(dir string) (*os.Root, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot open the catalogue's folder: %w", err)
	}
	return root, nil
}

// Dir returns the catalogue's folder, as the user named it.
func (w *Workspace) Dir() string { return w.options.Dir }

// Close releases the folder, and state with its lock.
func (w *Workspace) Close() {
	w.closeState()
	if w.root != nil {
		_ = w.root.Close()
	}
}

// InvalidError is the failure of something that needs a sound catalogue.
type InvalidError struct {
	Diagnostics hcl.Diagnostics
	// Source gives the text of the files that the diagnostics point into.
	Source func(file string) []byte
	// Consequence says what was not done. It is empty if the diagnostics say it all.
	Consequence string
}

func (e *InvalidError) Error() string {
	if e.Consequence != "" {
		return e.Consequence
	}
	return e.Diagnostics.Error()
}
