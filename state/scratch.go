package state

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"cantus/internal/layout"
)

const (
	scratchDir          = layout.ScratchFolder
	maxScratchFileBytes = 16 << 20
)

// ScratchDir returns the path of a catalogue's .cantus folder, for files that
// git must ignore, and makes it if need be. It refuses a folder that is or
// holds a symbolic link, so a file can be opened there by its path.
func ScratchDir(catalogDir string) (string, error) {
	dir, err := openScratch(catalogDir)
	if err != nil {
		return "", err
	}
	dir.close()
	return filepath.Join(catalogDir, scratchDir), nil
}

func openScratch(catalogDir string) (*folder, error) {
	dir, err := openFolder(realDisk{}, catalogDir, true, scratchDir)
	if err != nil {
		return nil, err
	}
	err = fs.WalkDir(dir.root.FS(), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type() == fs.ModeSymlink {
			return symlinkError(dir.pathOf(path))
		}
		return ignoreNotExist(err)
	})
	if err == nil {
		err = hideFromGit(dir)
	}
	if err != nil {
		dir.close()
		return nil, err
	}
	return dir, nil
}

func hideFromGit(dir *folder) error {
	const name, ignoreAll = ".gitignore", "*\n"
	content, _ := dir.read(name, maxScratchFileBytes)
	if string(content) == ignoreAll {
		return nil
	}
	return writeScratch(dir, name, []byte(ignoreAll))
}

// writeScratch overwrites a file in place. That is safe because every reader of a
// scratch file copes with a damaged one.
func writeScratch(dir *folder, name string, content []byte) error {
	file, err := dir.open(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return dir.wrapError("writing", name, errors.Join(err, file.Close()))
}
