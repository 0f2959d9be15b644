package cli

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/user"
	"path"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/history/git"
	"cantus/internal/layout"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/providers/iswc"
	"cantus/state"
)

const stateURLVariable = "CANTUS_STATE_URL"

// access is what a command does with state.
type access bool

const (
	readState  access = false
	writeState access = true
)

// open is load, and then opens state. To write it, it takes the lock.
func (a *app) open(cmd *cobra.Command, mode access) (*workspace, error) {
	w, err := a.load()
	if err != nil {
		return nil, err
	}
	if err := errors.Join(w.checkNotAbove(), w.digestTemplates()); err != nil {
		w.close()
		return nil, err
	}
	if err := w.openState(cmd, mode); err != nil {
		w.close()
		return nil, err
	}
	return w, nil
}

// checkNotAbove refuses a folder that merely holds a catalogue. All its files
// would be read and its state would not, so every work would be sent again.
func (w *workspace) checkNotAbove() error {
	for _, block := range w.catalog.Providers {
		for folder := path.Dir(block.Place.File); folder != "."; folder = path.Dir(folder) {
			if _, err := w.root.Stat(path.Join(folder, layout.StateFolder)); err == nil {
				return fmt.Errorf("%s is a catalogue with state of its own; select it with -C %s", folder, filepath.Join(w.dir, folder))
			}
		}
	}
	return nil
}

// digestTemplates makes a saved plan depend on the templates, as on the HCL.
func (w *workspace) digestTemplates() error {
	for _, name := range w.templates() {
		content, err := w.root.ReadFile(name)
		if err != nil {
			return err
		}
		w.catalog.Digest = fmt.Sprintf("%x", sha256.Sum256(append(content, w.catalog.Digest...)))
	}
	return nil
}

// openState opens state, or opens it afresh.
func (w *workspace) openState(cmd *cobra.Command, mode access) (err error) {
	w.closeState()
	if w.store, err = w.openStore(cmd.Context()); err != nil {
		return err
	}
	if w.Store != nil {
		w.store = w.Store(w.store)
	}
	width := terminalWidth(w.Stderr)
	w.progress = render.NewProgress(w.Stderr, width > 0 && !w.debug, width, w.Clock.Now)
	w.planner = &planner.Planner{Catalog: w.catalog, Providers: w.providers, Store: w.store, Clock: w.Clock, Progress: w.progress.Update}
	if mode == readState {
		return nil
	}
	if err := w.lock(cmd, w.store); err != nil {
		return err
	}
	// A catalogue outside git is recorded with no commit, and counts as dirty.
	if w.planner.Run, err = git.Head(cmd.Context(), w.dir, w.templates()...); err != nil {
		w.planner.Run = state.Run{Dirty: true}
	}
	return nil
}

// templates are the catalogue's inputs that are not HCL, named as the provider
// opens them.
func (w *workspace) templates() (names []string) {
	for _, block := range w.catalog.Providers {
		if name := block.Get("template"); name != "" {
			names = append(names, path.Clean(name))
		}
	}
	return names
}

func (a *app) openStore(ctx context.Context) (state.Store, error) {
	if url := a.Getenv(stateURLVariable); url != "" {
		return state.OpenPostgres(ctx, url)
	}
	return state.OpenFiles(a.dir)
}

func (a *app) lock(cmd *cobra.Command, store state.Store) error {
	holder := state.Holder{User: "somebody", PID: os.Getpid(), Command: strings.TrimPrefix(cmd.CommandPath(), "cantus "), Since: a.Clock.Now()}
	if current, err := user.Current(); err == nil {
		holder.User = current.Username
	}
	holder.Host, _ = os.Hostname()
	err := store.Lock(cmd.Context(), holder)
	if _, locked := errors.AsType[*state.LockedError](err); locked {
		return fmt.Errorf("%w; try again when that has finished", err)
	}
	return err
}

// openDatabase is open, for a command that only reads the ISWC Database.
func (a *app) openDatabase(cmd *cobra.Command) (*workspace, *iswc.Provider, error) {
	w, err := a.open(cmd, readState)
	if err != nil {
		return nil, nil, err
	}
	database, err := w.database()
	if err != nil {
		w.close()
		return nil, nil, err
	}
	return w, database, nil
}

func (w *workspace) closeState() {
	if w.store != nil {
		w.progress.Close()
		// All that was written is durable already, and the lock dies with the process.
		_ = w.store.Close()
		w.store = nil
	}
}
