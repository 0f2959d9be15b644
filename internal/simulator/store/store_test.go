package store_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/simulator/store"
)

func TestStoresAgreeWithAMap(t *testing.T) {
	for name, path := range map[string]string{"memory": "", "file": filepath.Join(t.TempDir(), "records.db")} {
		t.Run(name, func(t *testing.T) {
			records, model, random := store.New(path), map[string]string{}, rand.New(rand.NewPCG(1, 2))
			require.NoError(t, records.Fill(2500, func(tx *store.Tx, i int) error {
				if key := fmt.Sprint(random.IntN(500)); i%3 == 0 {
					tx.Delete(key)
					delete(model, key)
				} else {
					model[key] = fmt.Sprint(key, "=", i)
					store.Put(tx, key, model[key])
				}
				return nil
			}))
			require.ErrorIs(t, records.Update(func(tx *store.Tx) error {
				store.Put(tx, "2 abandoned", "lost")
				return errors.ErrUnsupported
			}), errors.ErrUnsupported)

			require.NoError(t, records.View(func(tx *store.Tx) error {
				for _, prefix := range []string{"", "2", "49", "x"} {
					var want []string
					for _, key := range slices.Sorted(maps.Keys(model)) {
						if strings.HasPrefix(key, prefix) {
							want = append(want, model[key])
						}
					}
					assert.Equal(t, want, slices.Collect(store.Scan[string](tx, prefix)))
				}
				return nil
			}))
		})
	}
}

func TestUnreadableRecordFailsTheTransaction(t *testing.T) {
	assert.ErrorContains(t, store.New("").Update(func(tx *store.Tx) error {
		store.Put(tx, "count", "text")
		store.Get[int](tx, "count")
		return nil
	}), `"count"`)
}
