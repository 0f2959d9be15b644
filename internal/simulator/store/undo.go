package store

import (
	"maps"
	"slices"
	"strings"
)

// Undo holds, by key, what some writes replaced. A nil value was no record.
type Undo map[string][]byte

// Track returns an Undo that grows with each later write of the transaction.
func (tx *Tx) Track() Undo {
	undo := Undo{}
	tx.table = tracked{tx.table, undo}
	return undo
}

type tracked struct {
	table
	undo Undo
}

func (t tracked) set(key string, value []byte) error {
	if _, kept := t.undo[key]; !kept {
		// A file's values are valid only while their transaction lasts.
		t.undo[key] = slices.Clone(t.get(key))
	}
	return t.table.set(key, value)
}

// Rewind makes a transaction that only reads see the records as they were
// before some writes, which are given oldest first.
func (tx *Tx) Rewind(writes []Undo) {
	before := Undo{}
	for _, undo := range slices.Backward(writes) {
		maps.Copy(before, undo)
	}
	if len(before) > 0 {
		tx.table = rewound{tx.table, before}
	}
}

type rewound struct {
	table
	before Undo
}

func (r rewound) get(key string) []byte {
	if value, changed := r.before[key]; changed {
		return value
	}
	return r.table.get(key)
}

func (r rewound) scan(prefix string, yield func(string, []byte) bool) {
	values := map[string][]byte{}
	r.table.scan(prefix, func(key string, value []byte) bool {
		values[key] = value
		return true
	})
	for key, value := range r.before {
		if strings.HasPrefix(key, prefix) {
			values[key] = value
		}
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if values[key] != nil && !yield(key, values[key]) {
			return
		}
	}
}
