package state

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
)

const (
	maxNameBytes = 200
	// maxFileBytes is the size of the largest file that PutFile keeps.
	maxFileBytes = 256 << 20
)

var errNotLocked = errors.New("state cannot be written without its lock")

// check refuses a scope that cannot be a folder's name, or whose folder could be
// mistaken for another scope's. PostgreSQL refuses it too, so that state can
// always be migrated to files.
func (s Scope) check() error {
	if !isPlainName(s.Provider, "_") || !isPlainName(s.Environment, "_") || !isPlainName(s.Account, "_-") {
		return fmt.Errorf("%q cannot name a scope of state: its parts are made of letters and digits", s.String())
	}
	return nil
}

func sortScopes(scopes []Scope) []Scope {
	slices.SortFunc(scopes, func(a, b Scope) int {
		return cmp.Or(cmp.Compare(a.Provider, b.Provider), cmp.Compare(a.Environment, b.Environment), cmp.Compare(a.Account, b.Account))
	})
	return slices.Compact(scopes)
}

// checkFile refuses what would not be one ordinary file on every system.
func checkFile(scope Scope, name string, content []byte) error {
	if !isPlainName(name, "_-.") || strings.HasSuffix(name, ".") || isWindowsDeviceName(name) {
		return fmt.Errorf("%q cannot name a kept file: use letters, digits, '_', '-' and '.'", name)
	}
	if len(content) > maxFileBytes {
		return fmt.Errorf("%s cannot be kept: it is larger than %d MiB", name, maxFileBytes>>20)
	}
	return scope.check()
}

func noSuchFileError(scope Scope, name string) error {
	return fmt.Errorf("the state of %s has no copy of %s: %w", scope, name, fs.ErrNotExist)
}

// isPlainName reports whether name is ASCII letters and digits, with any of
// punctuation after the first.
func isPlainName(name, punctuation string) bool {
	for i, c := range name {
		plain := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
		if !plain && (i == 0 || !strings.ContainsRune(punctuation, c)) {
			return false
		}
	}
	return name != "" && len(name) <= maxNameBytes
}

// isWindowsDeviceName reports whether Windows reserves a name, whatever its extension.
func isWindowsDeviceName(name string) bool {
	stem, _, _ := strings.Cut(strings.ToUpper(name), ".")
	if len(stem) == 4 && '0' <= stem[3] && stem[3] <= '9' {
		return stem[:3] == "COM" || stem[:3] == "LPT"
	}
	return slices.Contains([]string{"CON", "PRN", "AUX", "NUL"}, stem)
}
