// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agext/levenshtein"
)

// Nearest returns the known name that is a near miss for the given one, or "".
// Of equally near names it returns the first.
func Nearest(given string, known []string) string {
	given = strings.ToLower(given)
	// Any short name is within two edits of any other, which helps nobody.
	best, limit := "", min(2, len(given)/2)
	for _, name := range known {
		if gap := len(name) - len(given); name == "" || gap > limit || -gap > limit {
			continue
		}
		if d := levenshtein.Distance(given, strings.ToLower(name), nil); d <= limit {
			best, limit = name, d-1
		}
	}
	return best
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
