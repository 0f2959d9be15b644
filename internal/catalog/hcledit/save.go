package hcledit

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
)

// Change is the old and new content of a file. Before is nil for a new file.
type Change struct {
	Name          string
	Before, After []byte
}

// Save makes changes to the files of a folder, and can touch nothing outside
// it. It replaces each file atomically, in the order given, and none until all
// are safely on disk. It refuses if a file is no longer as the change found it.
func Save(dir string, changes []Change) (err error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, root.Close()) }()
	var staged []string
	defer func() {
		for _, name := range staged {
			// A failure to clean up is ignored, since err already says what went wrong.
			_ = root.Remove(draftName(name))
		}
	}()
	for _, change := range changes {
		if change.Before != nil && bytes.Equal(change.Before, change.After) {
			continue
		}
		name, mode, err := fileToReplace(root, change)
		if err != nil {
			return err
		}
		staged = append(staged, name)
		if err := writeDraft(root, draftName(name), mode, change.After); err != nil {
			return err
		}
	}
	for ; len(staged) > 0; staged = staged[1:] {
		if err := root.Rename(draftName(staged[0]), staged[0]); err != nil {
			return err
		}
	}
	return nil
}

// fileToReplace returns the file that a change replaces, behind any links, and its mode.
func fileToReplace(root *os.Root, change Change) (string, fs.FileMode, error) {
	name := filepath.FromSlash(change.Name)
	now, err := root.ReadFile(name)
	switch {
	case errors.Is(err, fs.ErrNotExist) && change.Before == nil:
		return name, 0o644, root.MkdirAll(filepath.Dir(name), 0o755)
	case err != nil:
		return "", 0, err
	case !bytes.Equal(now, change.Before):
		return "", 0, fmt.Errorf("%s has changed since it was read, so no file was written; run the command again", change.Name)
	}
	// The links have no cycle, because ReadFile has just followed them.
	for {
		info, err := root.Lstat(name)
		if err != nil {
			return "", 0, err
		}
		if info.Mode()&fs.ModeSymlink == 0 {
			return name, info.Mode().Perm(), nil
		}
		link, err := root.Readlink(name)
		if err != nil {
			return "", 0, err
		}
		name = filepath.Join(filepath.Dir(name), link)
	}
}

// draftName does not end in .hcl, so a draft left by a crash declares nothing.
func draftName(name string) string {
	return filepath.Join(filepath.Dir(name), "."+filepath.Base(name)+"."+strconv.Itoa(os.Getpid())+".tmp")
}

func writeDraft(root *os.Root, name string, mode fs.FileMode, content []byte) error {
	if err := root.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	file, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Sync(), file.Close())
}
