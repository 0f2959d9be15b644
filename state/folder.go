package state

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// partialName is the one temporary name in a folder. The next write there, or
// the next checkpoint, clears whatever a crash has left under it.
const partialName = ".partial"

// disk performs the steps that change files, so that a test can fail any one.
type disk interface {
	write(f *os.File, p []byte) (int, error)
	perform(step func() error) error
}

type realDisk struct{}

func (realDisk) write(f *os.File, p []byte) (int, error) { return f.Write(p) }
func (realDisk) perform(step func() error) error         { return step() }

type diskWriter struct {
	disk disk
	file *os.File
}

func (w diskWriter) Write(p []byte) (int, error) { return w.disk.write(w.file, p) }

// folder is an open folder of the catalogue. A checkout is not trusted, so os.Root
// keeps every path inside the folder. Symbolic links are refused even if they stay
// inside, because one could redirect a write to another of the catalogue's files.
type folder struct {
	root *os.Root
	// path leads from the catalogue to the folder, for messages.
	path string
	disk disk
}

// openFolder opens a folder below dir, and makes it if create is set.
func openFolder(d disk, dir string, create bool, names ...string) (*folder, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	f := &folder{root: root, disk: d}
	for _, name := range names {
		child, err := f.subfolder(name, create)
		f.close()
		if err != nil {
			return nil, err
		}
		f = child
	}
	return f, nil
}

func (f *folder) close() { _ = f.root.Close() }

func (f *folder) pathOf(name string) string { return filepath.Join(f.path, name) }

// wrapError says what was being done to which file, since the errors of os.Root give
// only part of its path. It returns nil for a nil error.
func (f *folder) wrapError(doing, name string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s %s: %w", doing, f.pathOf(name), err)
}

// ordinaryFile is the type of a file that is not a folder, a link or a device.
const ordinaryFile fs.FileMode = 0

// checkType checks that a name has the type fs.ModeDir or ordinaryFile.
func (f *folder) checkType(name string, want fs.FileMode) error {
	info, err := f.root.Lstat(name)
	switch {
	case err != nil:
		return f.wrapError("reading", name, err)
	case info.Mode().Type() == fs.ModeSymlink:
		return symlinkError(f.pathOf(name))
	case want == fs.ModeDir && !info.IsDir():
		return fmt.Errorf("%s is not a folder: move it away", f.pathOf(name))
	case want != fs.ModeDir && info.Mode().Type()&^fs.ModeIrregular != 0:
		// Windows calls a file in a synchronised folder irregular.
		return fmt.Errorf("%s is not an ordinary file: move it away", f.pathOf(name))
	}
	return nil
}

func symlinkError(path string) error {
	return fmt.Errorf("%s is a symbolic link, which Cantus does not follow: remove it, or put what it points to in its place", path)
}

// subfolder opens a folder in this one, and makes it if create is set.
func (f *folder) subfolder(name string, create bool) (*folder, error) {
	err := f.checkType(name, fs.ModeDir)
	if create && errors.Is(err, fs.ErrNotExist) {
		if err := f.root.Mkdir(name, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
			return nil, f.wrapError("creating", name, err)
		}
		err = errors.Join(f.sync(), f.checkType(name, fs.ModeDir))
	}
	if err != nil {
		return nil, err
	}
	root, err := f.root.OpenRoot(name)
	if err != nil {
		return nil, f.wrapError("opening", name, err)
	}
	return &folder{root: root, path: f.pathOf(name), disk: f.disk}, nil
}

// list returns the sorted names in a folder below this one, or none if that
// folder is absent.
func (f *folder) list(name string) ([]string, error) {
	if err := f.checkType(name, fs.ModeDir); err != nil {
		return nil, ignoreNotExist(err)
	}
	dir, err := f.root.Open(name)
	if err != nil {
		return nil, f.wrapError("listing", name, err)
	}
	defer dir.Close()
	names, err := dir.Readdirnames(0)
	slices.Sort(names)
	return names, f.wrapError("listing", name, err)
}

func (f *folder) open(name string, flag int) (*os.File, error) {
	if err := ignoreNotExist(f.checkType(name, ordinaryFile)); err != nil {
		return nil, err
	}
	file, err := f.root.OpenFile(name, flag, 0o666)
	return file, f.wrapError("opening", name, err)
}

func (f *folder) read(name string, limit int64) ([]byte, error) {
	file, err := f.open(name, os.O_RDONLY)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(content)) > limit {
		return nil, fmt.Errorf("%s is larger than %d bytes", f.pathOf(name), limit)
	}
	return content, f.wrapError("reading", name, err)
}

// replace gives a file new content and syncs it. A crash leaves either the old
// content or the new.
func (f *folder) replace(name string, write func(io.Writer) error) error {
	if err := f.remove(partialName); err != nil {
		return err
	}
	file, err := f.open(partialName, os.O_WRONLY|os.O_CREATE|os.O_EXCL)
	if err != nil {
		return err
	}
	err = write(diskWriter{f.disk, file})
	if err == nil {
		err = f.disk.perform(file.Sync)
	}
	err = errors.Join(err, file.Close())
	if err == nil {
		err = f.rename(partialName, name)
	}
	if err != nil {
		_ = f.remove(partialName)
		return f.wrapError("writing", name, err)
	}
	return f.sync()
}

func (f *folder) replaceBytes(name string, content []byte) error {
	return f.replace(name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func (f *folder) rename(from, to string) error {
	return f.disk.perform(func() error { return f.root.Rename(from, to) })
}

// remove removes a file that may be absent.
func (f *folder) remove(name string) error {
	err := f.disk.perform(func() error { return f.root.Remove(name) })
	return f.wrapError("removing", name, ignoreNotExist(err))
}

// sync makes the folder's list of names durable. Windows has no such call.
func (f *folder) sync() error {
	if runtime.GOOS == "windows" {
		return nil
	}
	dir, err := f.root.Open(".")
	if err != nil {
		return f.wrapError("syncing", ".", err)
	}
	defer dir.Close()
	return f.wrapError("syncing", ".", f.disk.perform(dir.Sync))
}

func ignoreNotExist(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
