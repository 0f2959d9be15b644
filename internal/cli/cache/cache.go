// Package cache keeps parsed files between runs, in a folder outside the
// checkout. It only ever saves time: whatever goes wrong here is a miss.
package cache

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// maxAge is how long an entry is kept after it is written.
const maxAge = 14 * 24 * time.Hour

// Cache is a [schema.Cache] on disk.
type Cache struct {
	// dir holds the entries of all builds, and build tells this one's apart.
	dir, build string
	now        time.Time
	prepare    sync.Once
}

// New returns the cache in a folder, for one build of the program.
func New(folder, build string, now time.Time) *Cache {
	digest := sha256.Sum256([]byte(build))
	return &Cache{dir: filepath.Join(folder, "parsed"), build: hex.EncodeToString(digest[:8]), now: now}
}

// Build identifies the running program. Its version alone would not tell one
// development build from the next.
func Build(version string) (string, error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	return fmt.Sprint(version, " ", info.Size(), " ", info.ModTime().UnixNano()), nil
}

func (c *Cache) path(key string) string { return filepath.Join(c.dir, c.build+"-"+key+".entry") }

// Get returns an entry, unless it is absent or damaged.
func (c *Cache) Get(key string) ([]byte, bool) {
	data, err := os.ReadFile(c.path(key))
	if err != nil || len(data) < crc32.Size {
		return nil, false
	}
	entry := data[crc32.Size:]
	return entry, binary.LittleEndian.Uint32(data) == checksum(key, entry)
}

// Put stores an entry. The checksum stands in for an atomic write: an entry
// that is torn, or read while it is written, is a miss.
func (c *Cache) Put(key string, entry []byte) {
	c.prepare.Do(func() {
		if os.MkdirAll(c.dir, 0o700) == nil {
			c.evict()
		}
	})
	data := binary.LittleEndian.AppendUint32(make([]byte, 0, crc32.Size+len(entry)), checksum(key, entry))
	_ = os.WriteFile(c.path(key), append(data, entry...), 0o600)
}

func checksum(key string, entry []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE([]byte(key)), crc32.IEEETable, entry)
}

func (c *Cache) evict() {
	folder := os.DirFS(c.dir)
	names, _ := fs.Glob(folder, "*.entry")
	for _, name := range names {
		if info, err := fs.Stat(folder, name); err == nil && c.now.Sub(info.ModTime()) > maxAge {
			_ = os.Remove(filepath.Join(c.dir, name))
		}
	}
}
