package schema_test

import (
	"os"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

type memory struct {
	sync.Mutex
	entries map[string][]byte
	puts    int
}

func (m *memory) Get(key string) ([]byte, bool) {
	m.Lock()
	defer m.Unlock()
	entry, ok := m.entries[key]
	return entry, ok
}

func (m *memory) Put(key string, entry []byte) {
	m.Lock()
	defer m.Unlock()
	m.entries[key] = entry
	m.puts++
}

func TestCachedCatalogueIsTheSameAsAParsedOne(t *testing.T) {
	text, err := os.ReadFile("testdata/everything.hcl")
	require.NoError(t, err)
	files := fstest.MapFS{"base.hcl": {Data: []byte(base + `provider "third" { size = 3 }`)}, "main.hcl": {Data: text}}
	cache := &memory{entries: map[string][]byte{}}
	same := func() {
		t.Helper()
		want, _ := schema.Load(files, schema.Options{})
		got, diags := schema.Load(files, schema.Options{Cache: cache})
		require.Empty(t, diags)
		assert.Empty(t, cmp.Diff(want, got, cmpopts.IgnoreUnexported(schema.Catalog{})))
	}
	same()
	parsed := cache.puts
	files["moved.hcl"] = files["main.hcl"]
	delete(files, "main.hcl")
	same()
	assert.Equal(t, parsed, cache.puts, "the second load parses nothing")

	for key, entry := range cache.entries {
		cache.entries[key] = entry[:len(entry)-1]
	}
	same()
	assert.Equal(t, 2*parsed, cache.puts, "an entry that is cut short is a miss")
}
