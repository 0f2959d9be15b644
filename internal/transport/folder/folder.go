// Package folder leaves files in a folder that somebody else collects them from,
// on this machine or on a server.
package folder

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"

	"cantus/planner"
)

// System is an open file system. Its paths are separated by slashes.
type System interface {
	// List returns the names of the files in a folder, without its subfolders.
	List(dir string) ([]string, error)
	// Exists reports whether anything has a path.
	Exists(path string) (bool, error)
	Open(path string) (io.ReadCloser, error)
	// Create writes a new file, and succeeds only if all of it is stored.
	Create(path string, content []byte) error
	// Rename fails if the new path is taken.
	Rename(from, to string) error
	Remove(path string) error
	Close() error
}

// Delivery is a file on its way into a folder.
type Delivery struct {
	Dir, Name string
	// Temporary is the file's name until it is whole.
	Temporary string
	Content   []byte
	// Staged is called once the file is whole. Unless it succeeds, the file is not
	// given its name.
	Staged func() error
}

// Deliver writes a file under its temporary name, and then renames it. So from the
// time that Staged is called, the temporary file is proof that nothing was delivered.
//
// An error that is not Staged's is a [*planner.RequestError].
func Deliver(system System, d Delivery) error {
	temporary, final := path.Join(d.Dir, d.Temporary), path.Join(d.Dir, d.Name)
	if err := checkFree(system, final); err != nil {
		return refused(err)
	}
	if err := system.Create(temporary, d.Content); err != nil {
		// Whatever is left has a name that no society collects.
		_ = system.Remove(temporary)
		return refused(fmt.Errorf("cannot write %s: %w", temporary, err))
	}
	if err := d.Staged(); err != nil {
		// The file stays, since Staged may have recorded that it is there.
		return err
	}
	// Some servers replace a file on renaming, although the protocol forbids it.
	if err := checkFree(system, final); err != nil {
		return refused(err)
	}
	err := system.Rename(temporary, final)
	if err == nil {
		return nil
	}
	err = fmt.Errorf("cannot rename %s to %s: %w", temporary, d.Name, err)
	if stillThere, _ := system.Exists(temporary); stillThere {
		return refused(err)
	}
	return &planner.RequestError{Fault: planner.Unanswered, Err: err}
}

func checkFree(system System, path string) error {
	switch taken, err := system.Exists(path); {
	case err != nil:
		return fmt.Errorf("cannot check that %s is free: %w", path, err)
	case taken:
		return fmt.Errorf("%s is there already, and is not overwritten", path)
	}
	return nil
}

func refused(err error) error { return &planner.RequestError{Fault: planner.Refused, Err: err} }

// Read returns up to limit bytes from the start of a file.
func Read(system System, path string, limit int64) ([]byte, error) {
	file, err := system.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}

// Found turns the error of asking after a path into the results of [System.Exists].
func Found(err error) (bool, error) {
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return err == nil, err
}
