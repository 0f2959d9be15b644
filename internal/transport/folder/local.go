package folder

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Local is this machine's file system.
type Local struct{}

// List implements [System].
func (Local) List(dir string) (names []string, _ error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		// This follows links, and leaves out pipes, on which a read would hang.
		if info, err := os.Stat(filepath.Join(dir, entry.Name())); err == nil && info.Mode().IsRegular() {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// Exists implements [System].
func (Local) Exists(path string) (bool, error) {
	_, err := os.Lstat(path)
	return Found(err)
}

// Open implements [System].
func (Local) Open(path string) (io.ReadCloser, error) { return os.Open(path) }

// Create implements [System].
func (Local) Create(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Sync(), file.Close())
}

// Rename implements [System].
func (Local) Rename(from, to string) error {
	if err := renameExclusively(from, to); err != nil {
		return err
	}
	// After a power cut the old name must not come back, since it would say that
	// the file was never delivered. Not every system can sync a folder.
	if dir, err := os.Open(filepath.Dir(to)); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
	return nil
}

// renameIfFree is for systems that cannot check and rename in one step. A link
// would not do: after a crash the file could have both names.
func renameIfFree(from, to string) error {
	switch taken, err := (Local{}).Exists(to); {
	case err != nil:
		return err
	case taken:
		return fs.ErrExist
	}
	return os.Rename(from, to)
}

// Remove implements [System].
func (Local) Remove(path string) error { return os.Remove(path) }

// Close implements [System].
func (Local) Close() error { return nil }
