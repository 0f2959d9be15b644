// Package store keeps the simulator's records: an ordered map from text keys to
// JSON values, with transactions, in memory or in a bbolt file.
package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"iter"
)

// Store is safe for concurrent use.
type Store interface {
	// View runs fn on the records as they stand. It creates nothing.
	View(fn func(*Tx) error) error
	// Update runs fn and keeps its writes, unless it fails.
	Update(fn func(*Tx) error) error
	// Fill runs step for 0 to n-1, for loads too large for one Update.
	// A store that did not exist comes into being complete or not at all.
	Fill(n int, step func(tx *Tx, i int) error) error
	// Exists reports whether an Update would find the store already made.
	Exists() bool
}

// New returns the store in the file at path, or one in memory if path is empty.
// It does no I/O.
func New(path string) Store {
	if path == "" {
		return &memory{}
	}
	return &file{path: path}
}

// Copy puts every record of one store into another.
func Copy(to, from Store) error {
	return from.View(func(source *Tx) error {
		return to.Update(func(tx *Tx) error {
			source.table.scan("", func(key string, value []byte) bool {
				return tx.ok(key, tx.table.set(key, bytes.Clone(value)))
			})
			return nil
		})
	})
}

type table interface {
	get(key string) []byte
	// set deletes the key if value is nil.
	set(key string, value []byte) error
	scan(prefix string, yield func(key string, value []byte) bool)
}

// Tx is a transaction. Its first storage error fails the whole transaction when
// it ends, so that the registries' rules need not check each read and write.
type Tx struct {
	table table
	err   error
}

func run(t table, fn func(*Tx) error) error {
	tx := &Tx{table: t}
	err := fn(tx)
	if tx.err != nil {
		return tx.err
	}
	return err
}

func (tx *Tx) ok(key string, err error) bool {
	if err != nil && tx.err == nil {
		tx.err = fmt.Errorf("simulator record %q: %w", key, err)
	}
	return err == nil
}

// Get returns the record at key, or its zero value and false.
func Get[T any](tx *Tx, key string) (T, bool) {
	var record T
	raw := tx.table.get(key)
	found := raw != nil && tx.ok(key, json.Unmarshal(raw, &record))
	return record, found
}

// Put writes the record at key.
func Put[T any](tx *Tx, key string, record T) {
	if raw, err := json.Marshal(record); tx.ok(key, err) {
		tx.ok(key, tx.table.set(key, raw))
	}
}

// Delete removes the record at key, if there is one.
func (tx *Tx) Delete(key string) { tx.ok(key, tx.table.set(key, nil)) }

// Scan yields the records whose keys start with prefix, in key order.
// The loop's body must not write.
func Scan[T any](tx *Tx, prefix string) iter.Seq[T] {
	return func(yield func(T) bool) {
		tx.table.scan(prefix, func(key string, raw []byte) bool {
			var record T
			return tx.ok(key, json.Unmarshal(raw, &record)) && yield(record)
		})
	}
}

// Next returns the next number of the named sequence, starting at 1.
func (tx *Tx) Next(sequence string) int64 {
	key := "sequence/" + sequence
	n, _ := Get[int64](tx, key)
	Put(tx, key, n+1)
	return n + 1
}

// Ordinal writes n so that keys sort in numerical order.
func Ordinal(n int64) string { return fmt.Sprintf("%012d", n) }

func steps(from, to int, step func(*Tx, int) error) func(*Tx) error {
	return func(tx *Tx) error {
		for i := from; i < to; i++ {
			if err := step(tx, i); err != nil {
				return err
			}
		}
		return nil
	}
}
