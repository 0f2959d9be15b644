// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agext/levenshtein"
)

// Nearest returns the known name that is a near miss for the given one, or "".
// Of equally near names it prefers the one that starts most like it.
func Nearest(given string, known []string) string {
	given = strings.ToLower(given)
	// Any short name is within two edits of any other, which helps nobody.
	limit := min(2, len(given)/2)
	best, bestScore := "", 0.0
	for _, name := range known {
		lower := strings.ToLower(name)
		if isTransposition(given, lower) {
			return name
		}
		if gap := len(name) - len(given); name == "" || gap > limit || -gap > limit || levenshtein.Distance(given, lower, nil) > limit {
			continue
		}
		if score := levenshtein.Match(given, lower, nil); score > bestScore {
			best, bestScore = name, score
		}
	}
	return best
}

// isTransposition reports whether two names differ only in the order of two
// neighbouring letters. That is one slip of the fingers, but counts as two edits.
func isTransposition(x, y string) bool {
	if len(x) != len(y) {
		return false
	}
	for i := range len(x) - 1 {
		if x[i] != y[i] {
			return x[i] == y[i+1] && x[i+1] == y[i] && x[i+2:] == y[i+2:]
		}
	}
	return false
}

// Sentence returns a suggestion to put after a full stop, or "".
func Sentence(given string, known []string) string {
	return format(" Did you mean %q?", given, known)
}

// Clause returns a suggestion to put at the end of an error, or "".
func Clause(given string, known []string) string {
	return format(" (did you mean %q?)", given, known)
}

func format(layout, given string, known []string) string {
	if name := Nearest(given, known); name != "" {
		return fmt.Sprintf(layout, name)
	}
	return ""
}
