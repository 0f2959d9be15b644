package store

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"go.etcd.io/bbolt"
)

const (
	bucketName = "records-v1"
	lockWait   = time.Minute
	// bbolt splits pages only at commit, which makes one huge transaction quadratic.
	fillChunk = 1000
)

// file opens its database for each transaction, so that processes can share it.
type file struct {
	mu   sync.Mutex // spares goroutines the polling of bbolt's file lock
	path string
}

// Exists takes a file that cannot be examined as present, so that opening it reports why.
func (f *file) Exists() bool {
	info, err := os.Stat(f.path)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	return info.Size() > 0
}

func (f *file) View(fn func(*Tx) error) error {
	if !f.Exists() {
		return run(&tree{}, fn)
	}
	return f.open(true, func(db *bbolt.DB) error {
		return db.View(func(tx *bbolt.Tx) error {
			if b := tx.Bucket([]byte(bucketName)); b != nil {
				return run(bucket{b}, fn)
			}
			return run(&tree{}, fn)
		})
	})
}

func (f *file) Update(fn func(*Tx) error) error {
	if err := os.MkdirAll(filepath.Dir(f.path), 0o755); err != nil {
		return err
	}
	return f.open(false, func(db *bbolt.DB) error {
		return db.Update(func(tx *bbolt.Tx) error {
			b, err := tx.CreateBucketIfNotExists([]byte(bucketName))
			if err != nil {
				return err
			}
			return run(bucket{b}, fn)
		})
	})
}

func (f *file) Fill(n int, step func(*Tx, int) error) error {
	if n == 0 || f.Exists() {
		return f.fill(n, step)
	}
	if err := os.MkdirAll(filepath.Dir(f.path), 0o755); err != nil {
		return err
	}
	dir, err := os.MkdirTemp(filepath.Dir(f.path), "seed-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	draft := &file{path: filepath.Join(dir, "draft.db")}
	if err := draft.fill(n, step); err != nil {
		return err
	}
	if f.Exists() { // Another process got there first: keep what it wrote.
		return f.fill(n, step)
	}
	return os.Rename(draft.path, f.path)
}

func (f *file) fill(n int, step func(*Tx, int) error) error {
	for from := 0; from < n; from += fillChunk {
		if err := f.Update(steps(from, min(from+fillChunk, n), step)); err != nil {
			return err
		}
	}
	return nil
}

func (f *file) open(readOnly bool, use func(*bbolt.DB) error) (err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	db, err := bbolt.Open(f.path, 0o600, &bbolt.Options{
		ReadOnly: readOnly, Timeout: lockWait, NoSync: true, NoGrowSync: true, NoStatistics: true,
	})
	if err != nil {
		return fmt.Errorf("opening the simulator's records in %s: %w", f.path, err)
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	return use(db)
}

type bucket struct{ *bbolt.Bucket }

func (b bucket) get(key string) []byte { return b.Get([]byte(key)) }

func (b bucket) set(key string, value []byte) error {
	if value == nil {
		return b.Delete([]byte(key))
	}
	return b.Put([]byte(key), value)
}

func (b bucket) scan(prefix string, yield func(string, []byte) bool) {
	cursor, start := b.Cursor(), []byte(prefix)
	key, value := cursor.Seek(start)
	for key != nil && bytes.HasPrefix(key, start) && yield(string(key), value) {
		key, value = cursor.Next()
	}
}
