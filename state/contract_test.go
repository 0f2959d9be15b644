package state

import (
	"context"
	"fmt"
	"io/fs"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"cantus/schema"
)

func TestStoreStartsEmpty(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.open(t)
		ledger := load(t, store, uat)
		assert.Equal(t, uat, ledger.Scope())
		assert.Zero(t, ledger.Serial())
		assert.Empty(t, ledger.Codes())
		assert.Nil(t, ledger.Intent())
		assert.Empty(t, history(t, store, uat))
		_, err := store.File(t.Context(), uat, "a.xlsx")
		require.ErrorIs(t, err, fs.ErrNotExist)
		holder, err := store.ForceUnlock(t.Context())
		require.NoError(t, err)
		assert.Nil(t, holder)
		assertUntouched(t, at)

		checkpoint(t, at.lock(t), ledger)
		scopes, err := store.Scopes(t.Context())
		require.NoError(t, err)
		assert.Empty(t, scopes)
	})
}

func TestStoreKeepsEverything(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.lock(t)
		ledger := writeSample(t, store)
		assertSample(t, at.open(t))
		checkpoint(t, store, ledger)
		assertSample(t, at.open(t))
		assert.Equal(t, sampleFingerprint, ledger.Fingerprint())
	})
}

func TestStoreReplacesAndDrops(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.lock(t)
		ledger := writeSample(t, store)
		write(t, store, ledger, Entry{
			Settles:     true,
			Records:     []Record{record("N", "First"), record("N", "Second"), record("NS0001", "Again")},
			DropRecords: []string{"NS0001", "NS0002", "NS0002", "never there"},
			DropLinks:   []schema.ISWC{fullLink().Duplicate.ISWC},
			Submissions: []Submission{{Name: "z.xlsx", Sequence: 2}, {Name: fullSubmission().Name, Sequence: 10, Outcome: Failed}},
			Cursor:      new(""),
		})
		for _, l := range []*Ledger{ledger, load(t, store, uat)} {
			assert.Equal(t, []string{"N", "NS0001"}, l.Codes())
			got, err := l.Record("N")
			require.NoError(t, err)
			assert.Equal(t, "Second", got.Sent.Title)
			assert.Nil(t, l.Intent())
			assert.Empty(t, l.Links())
			assert.Empty(t, l.Cursor())
			assert.Equal(t, []Submission{{Name: "z.xlsx", Sequence: 2}, {Name: fullSubmission().Name, Sequence: 10, Outcome: Failed}}, l.Submissions())
		}
	})
}

func TestStoreKeepsTextAsText(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.lock(t)
		ledger := load(t, store, uat)
		for _, text := range awkwardText {
			write(t, store, ledger, Entry{Records: []Record{record(text, text+"\x00\xff")}})
		}
		assert.Equal(t, ledger.Fingerprint(), load(t, store, uat).Fingerprint())
		checkpoint(t, store, ledger)
		reloaded := load(t, store, uat)
		assert.Equal(t, ledger.Fingerprint(), reloaded.Fingerprint())
		assert.ElementsMatch(t, awkwardText, reloaded.Codes())
	})
}

func TestStoreKeepsScopesApart(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.lock(t)
		scopes := []Scope{{"iswc", "production", "101"}, uat, {"iswc", "uat", "102"}}
		for _, scope := range scopes {
			write(t, store, load(t, store, scope), created(scope.String()))
		}
		require.NoError(t, store.PutFile(t.Context(), sandbox, "a.xlsx", nil))
		var group errgroup.Group
		for _, scope := range scopes {
			group.Go(func() error {
				ledger, err := store.Load(t.Context(), scope)
				if err == nil {
					assert.Equal(t, []string{scope.String()}, ledger.Codes())
				}
				return err
			})
		}
		require.NoError(t, group.Wait())
		assert.Equal(t, uat.String(), answers(t, store))
		listed, err := store.Scopes(t.Context())
		require.NoError(t, err)
		assert.Equal(t, append(scopes, sandbox), listed)
	})
}

func TestStoreRefusesWrongWrites(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.open(t)
		ledger := load(t, store, uat)
		refused := func(l *Ledger, why string) {
			t.Helper()
			require.ErrorContains(t, store.Append(t.Context(), l, created("X")), why)
			require.ErrorContains(t, store.Checkpoint(t.Context(), l), why)
			assert.False(t, l.Has("X"))
		}
		refused(ledger, "without its lock")
		require.ErrorIs(t, store.PutFile(t.Context(), uat, "a.xlsx", nil), errNotLocked)

		other := at.lock(t)
		write(t, other, load(t, other, uat), created("A"))
		require.NoError(t, other.Close())
		require.NoError(t, store.Lock(t.Context(), ada))
		refused(ledger, "has changed since it was read")

		ledger = load(t, store, uat)
		planned := ledger.Clone()
		require.NoError(t, planned.Assume(created("B")))
		write(t, store, ledger, created("C"))
		refused(planned, "assumed")
		refused(planned.Clone(), "assumed")

		for _, code := range []string{"", "a\x00b", "\xff", strings.Repeat("x", maxKeyBytes+1)} {
			entry := Entry{Records: []Record{record("X", "Sound"), record(code, "Unsound")}}
			require.ErrorContains(t, store.Append(t.Context(), ledger, entry), "cannot identify a record")
		}
		assert.Equal(t, []string{"A", "C"}, load(t, store, uat).Codes())
		assert.Equal(t, "AC", answers(t, store))
	})
}

func TestStoreRefusesUnsafeNames(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.lock(t)
		for _, name := range []string{"", "..", "../state.jsonl", "a/b", `a\b`, "/a", ".partial", "a.", "c:a", "nul.xlsx", "COM1", strings.Repeat("a", maxNameBytes+1)} {
			require.ErrorContains(t, store.PutFile(t.Context(), uat, name, nil), "cannot name a kept file")
			_, err := store.File(t.Context(), uat, name)
			require.ErrorContains(t, err, "cannot name a kept file")
		}
		for _, scope := range []Scope{{}, {"..", "uat", "1"}, {"iswc", "u-at", "1"}, {"iswc", "uat", "1/2"}} {
			_, err := store.Load(t.Context(), scope)
			require.ErrorContains(t, err, "cannot name a scope")
			require.ErrorContains(t, store.UpdateWindow(t.Context(), scope, nil), "cannot name a scope")
		}
	})
}

func TestStoreReplacesAKeptFile(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.lock(t)
		for _, content := range []string{"PK\x00\xff\r\n", ""} {
			require.NoError(t, store.PutFile(t.Context(), uat, "a.xlsx", []byte(content)))
			kept, err := store.File(t.Context(), uat, "a.xlsx")
			require.NoError(t, err)
			assert.Equal(t, content, string(kept))
		}
		_, err := store.File(t.Context(), sandbox, "a.xlsx")
		require.ErrorIs(t, err, fs.ErrNotExist)
	})
}

func TestStoreRecordsAfterAnInterrupt(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.lock(t)
		ledger := load(t, store, uat)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		require.NoError(t, store.Append(ctx, ledger, created("A")))
		require.NoError(t, store.Checkpoint(ctx, ledger))
		assert.Equal(t, "A", answers(t, at.open(t)))
	})
}

func TestStoreHasOneWriter(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		first, second := at.lock(t), at.open(t)
		var locked *LockedError
		require.ErrorAs(t, second.Lock(t.Context(), Holder{User: "bea"}), &locked)
		assert.Equal(t, &ada, locked.Holder)
		_, err := first.ForceUnlock(t.Context())
		require.ErrorAs(t, err, &locked)

		require.NoError(t, first.Close())
		holder, err := second.ForceUnlock(t.Context())
		require.NoError(t, err)
		assert.Nil(t, holder)
		require.NoError(t, second.Lock(t.Context(), ada))
	})
}

func TestDeathFreesTheLock(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.open(t)
		kill := at.lockElsewhere(t)
		require.EqualError(t, store.Lock(t.Context(), Holder{}), "state is locked by "+ada.String())
		kill()
		awaitRelease(t, store)
		require.NoError(t, store.Lock(t.Context(), Holder{}))
	})
}

func TestForceUnlockNamesTheDead(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.open(t)
		at.lockElsewhere(t)()
		for _, want := range []*Holder{&ada, nil} {
			holder, err := store.ForceUnlock(t.Context())
			require.NoError(t, err)
			assert.Equal(t, want, holder)
		}
	})
}

// On PostgreSQL this also has several sessions create the tables at once.
func TestWindowUpdatesAreAtomic(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		const stores, requests = 4, 10
		var group errgroup.Group
		for _, store := range []Store{at.open(t), at.open(t), at.open(t), at.open(t)} {
			group.Go(func() (err error) {
				for i := 0; i < requests && err == nil; i++ {
					err = store.UpdateWindow(t.Context(), uat, func(times []time.Time) []time.Time { return append(times, noon) })
				}
				return err
			})
		}
		require.NoError(t, group.Wait())
		store := at.open(t)
		assert.Len(t, window(t, store, uat), stores*requests)
		assert.Empty(t, window(t, store, sandbox))
		scopes, err := store.Scopes(t.Context())
		require.NoError(t, err)
		assert.Empty(t, scopes)
	})
}

// Entry n records work n, so a true ledger has as many works as entries.
func TestReaderNeedsNoLock(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		writer, reader := at.lock(t), at.open(t)
		ledger := load(t, writer, uat)
		var durable atomic.Int64
		writing, done := context.WithCancel(t.Context())
		var group errgroup.Group
		group.Go(func() (err error) {
			defer done()
			for n := 0; n < 150 && err == nil; n++ {
				err = writer.Append(t.Context(), ledger, created(fmt.Sprint(n)))
				durable.Store(ledger.Serial())
				if err == nil && n%2 == 0 {
					err = writer.Checkpoint(t.Context(), ledger)
				}
			}
			return err
		})
		for turn := 0; writing.Err() == nil; turn++ {
			least := durable.Load()
			seen := load(t, reader, uat)
			require.GreaterOrEqual(t, seen.Serial(), least)
			require.EqualValues(t, seen.Serial(), seen.Len())
			if turn%8 == 0 {
				events := history(t, reader, uat)
				require.GreaterOrEqual(t, len(events), seen.Len())
				for n, event := range events {
					require.Equal(t, fmt.Sprint(n), event.Answer)
				}
			}
		}
		require.NoError(t, group.Wait())
	})
}
