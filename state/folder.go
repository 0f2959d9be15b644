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
	do(step func() error) error
}

type realDisk struct{}

func (realDisk) write(f *os.File, p []byte) (int, error) { return f.Write(p) }
func (realDisk) do(step func() error) error              { return step() }

type diskWriter struct {
	disk disk
	file *os.File
}

func (w diskWriter) Write(p []byte) (int, error) { return w.disk.write(w.file, p) }

// folder is an open folder of the catalogue. A checkout is not trusted: os.Root
// keeps every path inside it, and links are refused even there, so that one
// cannot turn a write onto another of its files.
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
		child, err := f.child(name, create)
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

// failed names the file in full, which the errors of os.Root do not.
func (f *folder) failed(doing, name string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s %s: %w", doing, f.pathOf(name), err)
}

// expect checks that name is a folder (fs.ModeDir) or an ordinary file (0).
func (f *folder) expect(name string, want fs.FileMode) error {
	info, err := f.root.Lstat(name)
	switch {
	case err != nil:
		return f.failed("reading", name, err)
	case info.Mode().Type() == fs.ModeSymlink:
		return linkError(f.pathOf(name))
	case want == fs.ModeDir && !info.IsDir():
		return fmt.Errorf("%s is not a folder: move it away", f.pathOf(name))
	case want != fs.ModeDir && info.Mode().Type()&^fs.ModeIrregular != 0:
		// Windows calls a file in a synchronised folder irregular.
		return fmt.Errorf("%s is not an ordinary file: move it away", f.pathOf(name))
	}
	return nil
}

func linkError(path string) error {
	return fmt.Errorf("%s is a symbolic link, which Cantus does not follow: remove it, or put what it points to in its place", path)
}

func (f *folder) child(name string, create bool) (*folder, error) {
	err := f.expect(name, fs.ModeDir)
	if create && errors.Is(err, fs.ErrNotExist) {
		if err := f.root.Mkdir(name, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
			return nil, f.failed("creating", name, err)
		}
		err = errors.Join(f.sync(), f.expect(name, fs.ModeDir))
	}
	if err != nil {
		return nil, err
	}
	root, err := f.root.OpenRoot(name)
	if err != nil {
		return nil, f.failed("opening", name, err)
	}
	return &folder{root: root, path: f.pathOf(name), disk: f.disk}, nil
}

// names lists a folder below this one, sorted. One that is absent is empty.
func (f *folder) names(name string) ([]string, error) {
	if err := f.expect(name, fs.ModeDir); err != nil {
		return nil, unlessAbsent(err)
	}
	dir, err := f.root.Open(name)
	if err != nil {
		return nil, f.failed("listing", name, err)
	}
	defer dir.Close()
	names, err := dir.Readdirnames(0)
	slices.Sort(names)
	return names, f.failed("listing", name, err)
}

func (f *folder) open(name string, flag int) (*os.File, error) {
	if err := unlessAbsent(f.expect(name, 0)); err != nil {
		return nil, err
	}
	file, err := f.root.OpenFile(name, flag, 0o666)
	return file, f.failed("opening", name, err)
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
	return content, f.failed("reading", name, err)
}

// replace gives a file new content, durably, and whole or not at all.
func (f *folder) replace(name string, content func(io.Writer) error) error {
	if err := f.remove(partialName); err != nil {
		return err
	}
	file, err := f.open(partialName, os.O_WRONLY|os.O_CREATE|os.O_EXCL)
	if err != nil {
		return err
	}
	if err = content(diskWriter{f.disk, file}); err == nil {
		err = f.disk.do(file.Sync)
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = f.rename(partialName, name)
	}
	if err != nil {
		_ = f.remove(partialName)
		return f.failed("writing", name, err)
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
	return f.disk.do(func() error { return f.root.Rename(from, to) })
}

// remove removes a file that may be absent.
func (f *folder) remove(name string) error {
	return f.failed("removing", name, unlessAbsent(f.disk.do(func() error { return f.root.Remove(name) })))
}

// sync makes the folder's list of names durable. Windows has no such call.
func (f *folder) sync() error {
	if runtime.GOOS == "windows" {
		return nil
	}
	dir, err := f.root.Open(".")
	if err != nil {
		return f.failed("syncing", ".", err)
	}
	defer dir.Close()
	return f.failed("syncing", ".", f.disk.do(dir.Sync))
}

func unlessAbsent(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
