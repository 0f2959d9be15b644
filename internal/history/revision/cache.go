package revision

import (
	"sync"

	"cantus/schema"
)

// cacheBudget is the most bytes in each of a cache's two generations.
const cacheBudget = 256 << 20

// cache keeps the entries that were used last, so that a walk through a long
// history does not hold every version of every file.
type cache struct {
	behind schema.Cache

	mu         sync.Mutex
	young, old map[string][]byte
	size       int
}

// Shared returns options with which several versions parse only once the files
// that they have in common, whether or not the given options have a cache.
func Shared(options schema.Options) schema.Options {
	options.Cache = &cache{behind: options.Cache, young: map[string][]byte{}}
	return options
}

func (c *cache) Get(key string) ([]byte, bool) {
	c.mu.Lock()
	entry, young := c.young[key]
	former, old := c.old[key]
	c.mu.Unlock()
	if young {
		return entry, true
	}
	if !old && c.behind != nil {
		former, old = c.behind.Get(key)
	}
	if old {
		c.keep(key, former)
	}
	return former, old
}

func (c *cache) Put(key string, entry []byte) {
	if c.keep(key, entry); c.behind != nil {
		c.behind.Put(key, entry)
	}
}

func (c *cache) keep(key string, entry []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.size += len(entry); c.size > cacheBudget {
		c.young, c.old, c.size = map[string][]byte{}, c.young, len(entry)
	}
	c.young[key] = entry
}
