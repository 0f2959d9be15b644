package workspace

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// WriteFile writes a file that the user has named, and is the only way to do so.
// It refuses a name that [Workspace.CheckOutput] does, and replaces a file only
// once all of the new one is written. A symbolic link is replaced and not
// followed, since a catalogue must not choose where a file goes.
func (w *Workspace) WriteFile(name string, write func(io.Writer) error) error {
	if err := w.protect(name); err != nil {
		return err
	}
	if isStream(name) {
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(file), file.Close())
	}
	draft, err := newDraft(name)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	if err := write(draft); err != nil {
		return err
	}
	if err := errors.Join(draft.Chmod(0o644), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), name)
}

// CheckOutput fails if a file may not or cannot be written, so that no request
// is spent on a result that has nowhere to go.
func (w *Workspace) CheckOutput(name string) error {
	if err := w.protect(name); err != nil || isStream(name) {
		return err
	}
	return checkCreatable(name)
}

func checkCreatable(name string) error {
	draft, err := newDraft(name)
	if err != nil {
		return err
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

// newDraft makes a hidden file in the folder of the one that it is to replace.
func newDraft(name string) (*os.File, error) {
	folder, _ := filepath.Split(name)
	draft, err := os.CreateTemp(folder+".", ".cantus-*")
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		// The draft's name would mean nothing to the user.
		return nil, fmt.Errorf("cannot write %s: %w", name, failure.Err)
	}
	return draft, err
}

// openDescriptor matches the names of what the shell has opened, which may be a regular file.
var openDescriptor = regexp.MustCompile(`^/(dev/(stdout|stderr|fd/\d+)|proc/self/fd/\d+)$`)

// isStream reports whether a name is that of a device or a pipe, which must be
// written to and not replaced.
func isStream(name string) bool {
	info, err := os.Stat(name)
	return err == nil && (info.Mode()&(fs.ModeCharDevice|fs.ModeNamedPipe) != 0 || openDescriptor.MatchString(name))
}
