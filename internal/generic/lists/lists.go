// Package lists has the operations on short slices that package slices lacks.
package lists

import (
	"slices"
	"strings"
)

// AppendNew appends the items that a list lacks, in order.
func AppendNew[T comparable](list []T, items ...T) []T {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

// Distinct returns a new list of the items without repeats, in order. It is nil
// if there are none, which is how state and views hold an empty list.
func Distinct[T comparable](items []T) []T { return AppendNew(nil, items...) }

// NilIfEmpty returns the items, or nil if there are none.
func NilIfEmpty[T any](items []T) []T {
	if len(items) == 0 {
		return nil
	}
	return items
}

// InWords joins items as a sentence does: "a, b and c".
func InWords(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
