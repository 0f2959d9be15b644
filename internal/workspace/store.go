package workspace

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/user"
	"path"
	"path/filepath"
	"slices"

	"cantus/internal/history/git"
	"cantus/internal/history/witness"
	"cantus/internal/layout"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// StateURLVariable names the environment variable that puts state in PostgreSQL.
const StateURLVariable = "CANTUS_STATE_URL"

// Access is what a command does with state.
type Access struct {
	// Write takes the lock.
	Write bool
	// Command is what others are told if they find the lock taken.
	Command string
}

// Open opens the state of a catalogue that has no errors.
func (w *Workspace) Open(ctx context.Context, access Access) error {
	if err := errors.Join(w.checkNotAbove(), w.digestProviderFiles()); err != nil {
		return err
	}
	return w.openState(ctx, access)
}

// checkNotAbove refuses a folder that merely holds a catalogue. All its files
// would be read and its state would not, so every work would be sent again.
func (w *Workspace) checkNotAbove() error {
	for _, block := range w.Catalog.Providers {
		for folder := path.Dir(block.Place.File); folder != "."; folder = path.Dir(folder) {
			if _, err := w.root.Stat(path.Join(folder, layout.StateFolder)); err == nil {
				return fmt.Errorf("%s is a catalogue with state of its own; select it with -C %s", folder, filepath.Join(w.Dir(), folder))
			}
		}
	}
	return nil
}

// digestProviderFiles makes a saved plan depend on those files, as on the HCL.
func (w *Workspace) digestProviderFiles() error {
	for _, name := range w.providerFiles() {
		content, err := w.root.ReadFile(name)
		if err != nil {
			return err
		}
		w.Catalog.Digest = fmt.Sprintf("%x", sha256.Sum256(append(content, w.Catalog.Digest...)))
	}
	return nil
}

// openState opens state, or opens it afresh, and gives it to a new planner.
func (w *Workspace) openState(ctx context.Context, access Access) error {
	if err := w.checkNotMoved(access); err != nil {
		return err
	}
	if err := w.openStore(ctx, access); err != nil {
		return err
	}
	w.Planner = &planner.Planner{Catalog: w.Catalog, Providers: w.Providers, Store: w.Store, Clock: w.options.Clock, Progress: w.options.Progress}
	w.Planner.Invalid = w.invalid
	if access.Write {
		w.Planner.Run = checkedOutRun(ctx, w.Dir(), w.providerFiles()...)
		w.witness.Run = w.Planner.Run
	}
	return nil
}

func (w *Workspace) openStore(ctx context.Context, access Access) error {
	w.closeState()
	store, err := w.options.openStore(ctx)
	if err != nil {
		return err
	}
	if w.options.WrapStore != nil {
		store = w.options.WrapStore(store)
	}
	w.witness = witness.NewStore(store, witness.Options{Dir: w.Dir(), InDatabase: w.options.Getenv(StateURLVariable) != "", Now: w.options.Clock.Now})
	w.Store = w.witness
	if !access.Write {
		return nil
	}
	return w.options.lock(ctx, w.Store, access.Command)
}

// checkedOutRun says what is checked out. A catalogue outside git is recorded with
// no commit, and counts as dirty.
func checkedOutRun(ctx context.Context, dir string, providerFiles ...string) state.Run {
	run, err := git.Head(ctx, dir, providerFiles...)
	if err != nil {
		return state.Run{Dirty: true}
	}
	return run
}

// TakeWarnings returns what has been found wrong with state since it was last called.
func (w *Workspace) TakeWarnings() []schema.Problem {
	warnings := w.warnings
	w.warnings = nil
	if w.witness != nil {
		warnings = append(warnings, w.witness.TakeWarnings()...)
	}
	return warnings
}

func (w *Workspace) closeState() {
	if w.Store != nil {
		// All that was written is durable already, and the lock dies with the process.
		_ = w.Store.Close()
		w.Store = nil
		w.warnings = w.TakeWarnings()
	}
}

func (o Options) openStore(ctx context.Context) (state.Store, error) {
	if url := o.Getenv(StateURLVariable); url != "" {
		return state.OpenPostgres(ctx, url)
	}
	return state.OpenFiles(o.Dir)
}

func (o Options) lock(ctx context.Context, store state.Store, command string) error {
	holder := state.Holder{User: "somebody", PID: os.Getpid(), Command: command, Since: o.Clock.Now()}
	if current, err := user.Current(); err == nil {
		holder.User = current.Username
	}
	holder.Host, _ = os.Hostname()
	err := store.Lock(ctx, holder)
	if _, locked := errors.AsType[*state.LockedError](err); locked {
		return fmt.Errorf("%w; try again when that has finished", err)
	}
	return err
}

// CheckCommitted refuses to send production what no commit would record. State
// must be open for writing.
func (w *Workspace) CheckCommitted() error {
	production := slices.ContainsFunc(w.Providers, func(p planner.Provider) bool { return p.Registry().Realm == planner.Production })
	switch run := w.Planner.Run; {
	case !production || !run.Dirty:
		return nil
	case run.Commit == "":
		return errors.New("the catalogue is not committed to git, so nothing would record what production was sent; commit it, or use --allow-dirty")
	}
	return errors.New("the catalogue has uncommitted changes, so no commit would record what production was sent; commit them, or use --allow-dirty")
}

// ForceUnlock frees a lock whose holder is gone, and returns that holder or nil.
func ForceUnlock(ctx context.Context, options Options) (*state.Holder, error) {
	store, err := options.openStore(ctx)
	if err != nil {
		return nil, err
	}
	defer store.Close()
	return store.ForceUnlock(ctx)
}
