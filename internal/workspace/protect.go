package workspace

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cantus/internal/layout"
	"cantus/schema"
)

const gitFolder = ".git"

// reservedFolders says what is kept in each folder that takes no output.
var reservedFolders = map[string]string{
	layout.StateFolder:   "the record of what was sent",
	layout.ScratchFolder: "Cantus's own files",
	gitFolder:            "git's own files",
}

// protect refuses a name for output that leads, by any route, to a part of this
// or another catalogue, or to what would become one.
func (w *Workspace) protect(name string) error {
	if err := CheckOutputName(w.Dir(), name); err != nil {
		return err
	}
	existing, err := os.Stat(name)
	if err == nil && existing.IsDir() {
		return fmt.Errorf("%s is a folder; name a file", name)
	}
	own, err := w.ownFiles(existing != nil)
	if err != nil {
		return err
	}
	resolved := resolve(name)
	for _, file := range own {
		info, err := os.Stat(file)
		// Two names that differ in case are one file on a colleague's Mac.
		if err == nil && os.SameFile(info, existing) || strings.EqualFold(file, resolved) {
			return fmt.Errorf("%s is the same file as %s, which the catalogue needs; choose another name", name, file)
		}
	}
	return nil
}

// ownFiles returns the paths of the providers' files. With all, it adds those
// that only a link can reach under a name that CheckOutputName accepts.
func (w *Workspace) ownFiles(all bool) (paths []string, _ error) {
	dir := resolve(w.Dir())
	names := w.providerFiles()
	if all && w.root != nil {
		sources, err := schema.Files(w.root.FS())
		if err != nil {
			return nil, err
		}
		names = append(names, sources...)
		paths = slices.Concat(filesBelow(filepath.Join(dir, layout.StateFolder)), filesBelow(filepath.Join(dir, layout.ScratchFolder)))
		for _, folder := range ancestors(dir) {
			paths = append(paths, filesBelow(filepath.Join(folder, gitFolder))...)
		}
	}
	for _, name := range names {
		paths = append(paths, filepath.Join(dir, name))
	}
	return paths, nil
}

// filesBelow lists what it can read of a folder. It leaves out git's objects,
// which are many, and which replacing a link to one would not change.
func filesBelow(folder string) (paths []string) {
	_ = filepath.WalkDir(folder, func(path string, entry fs.DirEntry, _ error) error {
		switch {
		case entry == nil: // There is no such folder.
		case entry.IsDir() && entry.Name() == "objects":
			return fs.SkipDir
		case !entry.IsDir():
			paths = append(paths, path)
		}
		return nil
	})
	return paths
}

// CheckOutputName refuses a name for a file that would be read as HCL, or that
// is in a reserved folder. It needs no sound catalogue in dir.
func CheckOutputName(dir, name string) error {
	if err := checkNotReserved(dir, name); err != nil {
		return err
	}
	for _, path := range []string{name, resolve(name)} {
		if filepath.Ext(fold(path)) == ".hcl" {
			return fmt.Errorf("%s would be read as part of a catalogue; choose another name", describePath(name, path))
		}
	}
	return nil
}

// checkNotReserved refuses a path into a reserved folder, unless the catalogue
// in dir is itself kept there.
func checkNotReserved(dir, name string) error {
	written, err := filepath.Abs(name)
	if err != nil {
		return err
	}
	// A link is replaced where it is, and may be mistaken for what it leads to.
	folder, base := filepath.Split(name)
	above := ancestors(resolve(dir))
	for _, path := range []string{written, filepath.Join(resolve(folder), base), resolve(name)} {
		for _, step := range ancestors(path) {
			holds := reservedFolders[fold(filepath.Base(step))]
			if isGitFolder(step) {
				holds = reservedFolders[gitFolder]
			}
			if holds != "" && !slices.Contains(above, resolve(step)) {
				return fmt.Errorf("%s would be written to %s, which is for %s; choose another place", name, step, holds)
			}
		}
	}
	return nil
}

// isGitFolder recognises git's files under any name, as a worktree or a submodule has them.
func isGitFolder(folder string) bool {
	return !slices.ContainsFunc([]string{"HEAD", "objects", "refs"}, func(name string) bool {
		_, err := os.Stat(filepath.Join(folder, name))
		return err != nil
	})
}

func describePath(name, path string) string {
	if path == name {
		return name
	}
	return fmt.Sprintf("%s leads to %s, which", name, path)
}

// fold gives one spelling to the names that macOS or Windows takes as one.
func fold(name string) string { return strings.TrimRight(strings.ToLower(name), ". ") }

// ancestors returns an absolute path, and each folder above it.
func ancestors(path string) []string {
	paths := []string{path}
	for path != filepath.Dir(path) {
		path = filepath.Dir(path)
		paths = append(paths, path)
	}
	return paths
}

// resolve returns the absolute path that a name leads to, through the symbolic
// links in as much of it as exists. It does not clean the name first, since ".."
// after a link does not lead back to the link's folder.
func resolve(name string) string {
	if current, err := os.Getwd(); err == nil && !filepath.IsAbs(name) {
		name = current + string(filepath.Separator) + name
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	folder, base := filepath.Split(strings.TrimRight(filepath.FromSlash(name), string(filepath.Separator)))
	if folder == "" || base == "" {
		return filepath.Clean(name)
	}
	return filepath.Join(resolve(folder), base)
}
