package cache_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/cli/cache"
)

func TestAnEntryIsForOneBuildAndNeverDamaged(t *testing.T) {
	dir := t.TempDir()
	cache.New(dir, "one", time.Now()).Put("key", []byte("entry"))
	entry, ok := cache.New(dir, "one", time.Now()).Get("key")
	assert.True(t, ok)
	assert.Equal(t, "entry", string(entry))
	_, ok = cache.New(dir, "two", time.Now()).Get("key")
	assert.False(t, ok)

	files, err := filepath.Glob(filepath.Join(dir, "*", "*"))
	require.NoError(t, err)
	for _, size := range []int64{8, 0} {
		require.NoError(t, os.Truncate(files[0], size))
		_, ok = cache.New(dir, "one", time.Now()).Get("key")
		assert.False(t, ok)
	}
}

func TestOldEntriesGo(t *testing.T) {
	dir := t.TempDir()
	cache.New(dir, "one", time.Now()).Put("old", nil)
	keptAfter := func(days int) bool {
		later := cache.New(dir, "one", time.Now().AddDate(0, 0, days))
		later.Put("new", nil)
		_, ok := later.Get("old")
		return ok
	}
	assert.True(t, keptAfter(13))
	assert.False(t, keptAfter(15))
}
