package state

import (
	"iter"
	"maps"
	"slices"
)

// table holds the rows of one kind: those that were loaded, which clones
// share, under an overlay of those that have changed since.
type table struct {
	loaded []row // in order of key
	index  map[string]int
	// overlay holds nil for a row that was dropped.
	overlay map[string]*row
	len     int
}

func newTable(sorted []row) table {
	index := make(map[string]int, len(sorted))
	for i := range sorted {
		index[sorted[i].Key] = i
	}
	return table{loaded: sorted, index: index, len: len(sorted)}
}

func (t *table) get(key string) *row {
	if r, ok := t.overlay[key]; ok {
		return r
	}
	if i, ok := t.index[key]; ok {
		return &t.loaded[i]
	}
	return nil
}

// set puts a row, or drops it if r is nil.
func (t *table) set(key string, r *row) {
	if t.get(key) != nil {
		t.len--
	}
	if r != nil {
		t.len++
	}
	if t.overlay == nil {
		t.overlay = map[string]*row{}
	}
	t.overlay[key] = r
}

// all yields the rows in order of key.
func (t *table) all() iter.Seq[*row] {
	return func(yield func(*row) bool) {
		loaded, changed := t.loaded, slices.Sorted(maps.Keys(t.overlay))
		for len(loaded) > 0 || len(changed) > 0 {
			var next *row
			if len(changed) == 0 || len(loaded) > 0 && loaded[0].Key < changed[0] {
				next, loaded = &loaded[0], loaded[1:]
			} else {
				if len(loaded) > 0 && loaded[0].Key == changed[0] {
					loaded = loaded[1:]
				}
				next, changed = t.overlay[changed[0]], changed[1:]
			}
			if next != nil && !yield(next) {
				return
			}
		}
	}
}
