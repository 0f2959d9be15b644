package witness

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"cantus/internal/history/git"
	"cantus/internal/render"
	"cantus/state"
)

// recollection is a scope's state in the working tree, together with what the
// checked-out history adds to it.
//
// Every run that does anything writes a new log file, and no run changes one. So
// the working tree lacks something only if a log file that was once committed is
// gone or is not its state file's own, or if two branches that both applied have
// been merged.
type recollection struct {
	// version has no events unless a commit had to be compared with it.
	*version
	store      *Store
	scope      state.Scope
	root       *os.Root
	repository *git.Repository

	// setAside are the log files whose runs the state file lacks.
	setAside []string
	// sources are the commits that have added something, and recalled counts their events.
	sources  []string
	recalled int
	// complete means that all of history was there to be checked.
	complete bool
}

// recall loads a scope from files, and joins with it whatever its history adds.
func (s *Store) recall(ctx context.Context, scope state.Scope) (*recollection, error) {
	r, err := s.openRecollection(ctx, scope)
	if err != nil {
		return nil, err
	}
	err = r.eachLostVersion(ctx, func(commit string, theirs *version) error {
		entry, err := s.absorb(ctx, r.version, theirs, "commit "+git.Short(commit))
		if !isEmpty(entry) {
			r.sources = append(r.sources, commit)
			r.recalled += len(entry.Events)
		}
		return err
	})
	if err != nil {
		r.close()
		return nil, err
	}
	return r, nil
}

func (s *Store) openRecollection(ctx context.Context, scope state.Scope) (*recollection, error) {
	root, err := os.OpenRoot(s.Dir)
	if err != nil {
		return nil, err
	}
	r := &recollection{version: &version{}, store: s, scope: scope, root: root}
	if r.repository, err = git.Open(ctx, s.Dir); err != nil && !errors.Is(err, git.ErrNoHistory) {
		s.warnUnchecked(err)
	}
	r.ledger, err = s.Store.Load(ctx, scope)
	if ahead, ok := errors.AsType[*state.LogAheadError](err); ok && r.areCommitted(ctx, ahead.Logs) {
		err = r.loadWithout(ctx, ahead.Logs)
	}
	if err != nil {
		r.close()
		return nil, err
	}
	return r, nil
}

func (s *Store) warnUnchecked(cause error) {
	s.warn("Git history was not checked", "If a revert or a merge has taken state back, Cantus cannot tell: %s.", cause)
}

func (r *recollection) close() {
	_ = r.root.Close()
	if r.repository != nil {
		r.repository.Close()
	}
}

// areCommitted reports whether history has each of some files as it is now.
func (r *recollection) areCommitted(ctx context.Context, names []string) bool {
	if r.repository == nil {
		return false
	}
	additions, _ := r.repository.Additions(ctx, nil, names...) // With none, the store's own error stands.
	return !slices.ContainsFunc(names, func(name string) bool {
		return !slices.ContainsFunc(additions, func(a git.Addition) bool { return a.Path == name && r.stillHas(a) })
	})
}

// loadWithout loads a state file that lacks the runs of some log files, as after
// `git checkout OLD -- cantus.state` or a conflict that took one side. Their events
// then come back from history, together with the state that goes with them.
func (r *recollection) loadWithout(ctx context.Context, logs []string) (err error) {
	r.setAside = logs
	if !r.store.locked {
		r.version, err = readCopy(ctx, r.root.FS(), r.scope)
		return err
	}
	if err := removeFiles(r.root, logs); err != nil {
		return err
	}
	r.ledger, err = r.store.Store.Load(ctx, r.scope)
	return err
}

// stillHas reports whether the working tree has a file as a commit wrote it,
// give or take the line endings of a checkout.
func (r *recollection) stillHas(a git.Addition) bool {
	content, err := fs.ReadFile(r.root.FS(), a.Path)
	if err != nil || slices.Contains(r.setAside, a.Path) {
		return false
	}
	return a.HasContent(content) || a.HasContent(bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")))
}

func (r *recollection) readEvents(ctx context.Context) (err error) {
	if r.events == nil && r.files == nil {
		r.events, err = r.store.Store.History(ctx, r.scope)
	}
	return err
}

// lacksLatestCopy returns the name of the last file that was sent, if the working tree
// has no copy of it and history is not about to restore one. An earlier loss is passed
// over, so that one which cannot be put right is not reported for ever.
func (r *recollection) lacksLatestCopy() string {
	files := r.ledger.Submissions()
	if len(files) == 0 || len(r.sources) > 0 {
		return ""
	}
	name := files[len(files)-1].Name
	if _, err := fs.Stat(r.root.FS(), path.Join(keptFolder(r.scope), name)); errors.Is(err, fs.ErrNotExist) {
		return name
	}
	return ""
}

// describe tells the user what was recalled, and what to do if that is unwanted.
func (r *recollection) describe(restored bool) string {
	commits := make([]string, len(r.sources))
	for i, commit := range r.sources {
		commits[i] = git.Short(commit)
	}
	lacks, outcome := "lacks", "Cantus goes by the newest state, and the next apply restores it."
	if restored {
		lacks, outcome = "lacked", "Cantus has restored it, with its log and the files that were sent; commit "+r.scope.Folder()+"."
	}
	return fmt.Sprintf("%s %s what commit %s records (%s). No git operation undoes what was sent. %s\n\n"+
		"If state has moved to PostgreSQL, set CANTUS_STATE_URL. To give up that state on purpose, take it out of the working tree and run `cantus state discard %s`.",
		r.scope.Folder(), lacks, strings.Join(commits, " and "), render.Count(r.recalled, "event"), outcome, r.scope.Provider)
}

// landmarkDistance is how far back the second landmark is.
const landmarkDistance = 32

// landmarks returns the commits whose history the state now reflects. An ancestor
// stands beside the checked-out commit, which a squash or a rebase may yet replace.
// Without them, a later check is only slower.
func (s *Store) landmarks(ctx context.Context) []string {
	repository, err := git.Open(ctx, s.Dir)
	if err != nil {
		return nil
	}
	defer repository.Close()
	line, err := repository.FirstParents(ctx, landmarkDistance)
	if err != nil || len(line) == 0 {
		return nil
	}
	return slices.Compact([]string{line[0], line[len(line)-1]})
}
