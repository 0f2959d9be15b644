// Package layout says what is where in a catalogue's folder, for the packages
// that must agree on it: what is loaded, what counts as uncommitted, and where
// state is kept.
package layout

import (
	"path"
	"slices"
	"strings"
)

// StateFolder holds the state that is kept in files.
const StateFolder = "cantus.state"

// appleDouble starts the name of the binary file that macOS puts beside each
// file that it copies to another file system.
const appleDouble = "._"

// Skipped reports whether a folder of this name is no part of the catalogue.
func Skipped(name string) bool { return strings.HasPrefix(name, ".") || name == StateFolder }

// IsHCL reports whether a slash-separated path names one of the catalogue's files.
func IsHCL(name string) bool {
	steps := strings.Split(name, "/")
	folders, base := steps[:len(steps)-1], steps[len(steps)-1]
	return path.Ext(base) == ".hcl" && !strings.HasPrefix(base, appleDouble) && !slices.ContainsFunc(folders, Skipped)
}
