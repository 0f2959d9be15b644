package witness

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"sync"
	"time"

	"cantus/internal/layout"
	"cantus/internal/render"
	"cantus/schema"
	"cantus/state"
)

// Store is a catalogue's store, checked against the other accounts of what was
// sent. For state in files, a load brings in whatever the checked-out history
// holds and the working tree lacks: in memory, or for good if the lock is held.
type Store struct {
	state.Store
	Options

	locked bool
	mu     sync.Mutex // Scopes are loaded at once.
	// assumed holds the scopes that differ from what is stored, until the lock is taken.
	assumed map[state.Scope]*version
	// checked holds the scopes whose state is known to reflect the whole history,
	// and does not say so yet.
	checked  map[state.Scope]bool
	warnings map[string]schema.Problem
}

// Options say where a store is, and who is using it.
type Options struct {
	// Dir is the catalogue's folder.
	Dir string
	// InDatabase means that the store is not the one in Dir.
	InDatabase bool
	Now        func() time.Time
	// Run is recorded with what is restored.
	Run state.Run
}

// NewStore wraps a store.
func NewStore(store state.Store, options Options) *Store {
	return &Store{
		Store: store, Options: options,
		assumed: map[state.Scope]*version{}, checked: map[state.Scope]bool{}, warnings: map[string]schema.Problem{},
	}
}

// Lock implements [state.Store].
func (s *Store) Lock(ctx context.Context, holder state.Holder) error {
	err := s.Store.Lock(ctx, holder)
	s.locked = err == nil
	return err
}

// Load implements [state.Store].
func (s *Store) Load(ctx context.Context, scope state.Scope) (*state.Ledger, error) {
	if s.InDatabase {
		if err := s.checkFilesBeside(ctx, scope); err != nil {
			return nil, err
		}
		return s.Store.Load(ctx, scope)
	}
	r, err := s.recall(ctx, scope)
	if err != nil {
		return nil, err
	}
	defer r.close()
	if len(r.sources) > 0 {
		s.warn("State is behind its own history", "%s", r.describe(s.locked))
	}
	if name := r.lacksLatestCopy(); name != "" {
		s.warn("Part of state is missing", "%s has no copy of %s, the last file that was sent, so the log of that apply is probably missing too. "+
			"An apply adds new files to that folder, which `git commit -a` leaves out and `git clean` deletes. Where they still exist, commit them with `git add %s`.",
			scope.Folder(), name, layout.StateFolder)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.checked[scope] = r.complete
	if !s.locked && r.events != nil {
		s.assumed[scope] = r.version
	}
	return r.ledger, nil
}

// Restore brings each scope in the working tree up to its history. The lock must be held.
func (s *Store) Restore(ctx context.Context) error {
	scopes, err := s.Scopes(ctx)
	for _, scope := range scopes {
		if _, err := s.Load(ctx, scope); err != nil {
			return err
		}
	}
	return err
}

// History implements [state.Store]. Events that were brought in from another
// version follow those that were there, whatever their times.
func (s *Store) History(ctx context.Context, scope state.Scope) ([]state.Event, error) {
	s.mu.Lock()
	_, loaded := s.checked[scope]
	s.mu.Unlock()
	if !loaded && !s.InDatabase {
		if _, err := s.Load(ctx, scope); err != nil {
			return nil, err
		}
	}
	if v := s.assumed[scope]; v != nil {
		return slices.Clone(v.events), nil
	}
	return s.Store.History(ctx, scope)
}

// historyOf is [state.HistoryOf] for a scope that has been loaded.
func (s *Store) historyOf(ctx context.Context, scope state.Scope, subjects []string) ([]state.Event, error) {
	if s.assumed[scope] != nil {
		return s.History(ctx, scope)
	}
	return state.HistoryOf(ctx, s.Store, scope, subjects)
}

// Append implements [state.Store]. A run's first entry also says how far history
// has been checked, so that later runs need look only at the commits since.
func (s *Store) Append(ctx context.Context, ledger *state.Ledger, entry state.Entry) error {
	if s.checked[ledger.Scope()] {
		provenance := ledger.Provenance()
		if entry.Provenance != nil {
			provenance = *entry.Provenance
		}
		provenance.CheckedCommits = s.landmarks(ctx)
		entry.Provenance = &provenance
		s.checked[ledger.Scope()] = false
	}
	return s.Store.Append(ctx, ledger, entry)
}

// TakeWarnings returns what the checks have found since it was last called.
func (s *Store) TakeWarnings() (warnings []schema.Problem) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, detail := range slices.Sorted(maps.Keys(s.warnings)) {
		warnings = append(warnings, s.warnings[detail])
	}
	clear(s.warnings)
	return warnings
}

func (s *Store) warn(summary, format string, args ...any) {
	s.mu.Lock()
	defer s.mu.Unlock()
	warning := schema.Place{}.Warnf(summary, format, args...)
	s.warnings[warning.Detail] = warning
}

// absorb gives our version all that theirs knows, and returns the entry that did
// so, or a zero one. The source says where theirs is from, for the audit trail.
func (s *Store) absorb(ctx context.Context, ours, theirs *version, source string) (state.Entry, error) {
	entry, err := join(ours, theirs)
	if err != nil || isEmpty(entry) {
		return entry, err
	}
	if !s.locked {
		ours.events = slices.Concat(ours.events, entry.Events)
		return entry, ours.ledger.Assume(entry)
	}

	if err := s.keepFiles(ctx, theirs); err != nil {
		return entry, err
	}
	recorded := entry
	recorded.Events = append(slices.Clip(entry.Events), s.event(actionJoin, "%s and the state that goes with them, from %s", render.Count(len(entry.Events), "event"), source))
	ours.events = slices.Concat(ours.events, recorded.Events)
	if err := s.Store.Append(ctx, ours.ledger, recorded); err != nil {
		return entry, err
	}
	return entry, s.Checkpoint(ctx, ours.ledger)
}

func (s *Store) event(action, format string, args ...any) state.Event {
	return state.Event{At: s.Now().UTC().Truncate(time.Millisecond), Run: s.Run, Action: action, Answer: fmt.Sprintf(format, args...)}
}

// keepFiles copies in another version's copies of the files that were sent.
func (s *Store) keepFiles(ctx context.Context, from *version) error {
	scope := from.ledger.Scope()
	names, err := filesUnder(from.files, keptFolder(scope))
	if err != nil {
		return err
	}
	for _, name := range names {
		// Any other error is that of a name which no store would have written.
		if _, err := s.File(ctx, scope, path.Base(name)); !errors.Is(err, fs.ErrNotExist) {
			continue
		}
		content, err := fs.ReadFile(from.files, name)
		if err != nil {
			return err
		}
		if err := s.PutFile(ctx, scope, path.Base(name), content); err != nil {
			return err
		}
	}
	return nil
}
