package state

import (
	"iter"
	"maps"
	"slices"
)

// table holds the rows of one kind. It keeps those that were loaded apart from
// those that have changed since, so that clones can share the former.
type table struct {
	// loaded is in order of key, and index gives each key's position in it.
	loaded []row
	index  map[string]int
	// changed overrides loaded. It holds nil for a row that was dropped.
	changed map[string]*row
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
	if r, ok := t.changed[key]; ok {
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
	if t.changed == nil {
		t.changed = map[string]*row{}
	}
	t.changed[key] = r
}

// all yields the rows in order of key.
func (t *table) all() iter.Seq[*row] {
	return func(yield func(*row) bool) {
		loaded := t.loaded
		for _, key := range slices.Sorted(maps.Keys(t.changed)) {
			for ; len(loaded) > 0 && loaded[0].Key <= key; loaded = loaded[1:] {
				overridden := loaded[0].Key == key
				if !overridden && !yield(&loaded[0]) {
					return
				}
			}
			if r := t.changed[key]; r != nil && !yield(r) {
				return
			}
		}
		for i := range loaded {
			if !yield(&loaded[i]) {
				return
			}
		}
	}
}
