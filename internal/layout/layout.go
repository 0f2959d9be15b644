// Package layout says what is where in a catalogue's folder, for the packages
// that must agree on it: what is loaded, what counts as uncommitted, and where
// state is kept.
package layout

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
	"syscall"
)

const (
	// StateFolder holds the state that is kept in files.
	StateFolder = "cantus.state"
	// ScratchFolder holds what belongs to one checkout, and git ignores.
	ScratchFolder = ".cantus"
)

// foreign are the names that end in .hcl and that other programs make.
var foreign = []string{
	"._*",                 // macOS puts one beside each file that it copies to another file system.
	".#*",                 // Emacs locks a file that is being edited.
	"~$*",                 // So does Word.
	".terraform.lock.hcl", // A Terraform project may share the repository.
}

// Skipped reports whether a folder of this name is no part of the catalogue.
func Skipped(name string) bool { return strings.HasPrefix(name, ".") || name == StateFolder }

// IsHCL reports whether a slash-separated path names one of the catalogue's files.
func IsHCL(name string) bool {
	steps := strings.Split(name, "/")
	folders, base := steps[:len(steps)-1], steps[len(steps)-1]
	return path.Ext(base) == ".hcl" && !IsForeign(base) && !slices.ContainsFunc(folders, Skipped)
}

// IsForeign reports whether a file of this name is another program's.
func IsForeign(base string) bool {
	return slices.ContainsFunc(foreign, func(pattern string) bool {
		matches, _ := path.Match(pattern, base) // Only a bad pattern fails.
		return matches
	})
}

// IsReadOnly reports whether an error means that a folder may not be written,
// because of its permissions or of how it is mounted.
func IsReadOnly(err error) bool {
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS)
}
