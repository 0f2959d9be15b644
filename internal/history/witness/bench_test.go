package witness

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/internal/test/gittest"
	"cantus/state"
)

// BenchmarkHistoryCheck loads a scope in a repository of 10,000 commits, of which
// every fifth records an apply. State says nothing at first of what has been
// checked, as after an upgrade, and then has been written once.
func BenchmarkHistoryCheck(b *testing.B) {
	const commits, applyEvery = 10_000, 5
	repository := gittest.New(b)
	files, err := state.OpenFiles(repository.Dir)
	require.NoError(b, err)
	defer files.Close()
	require.NoError(b, files.Lock(b.Context(), state.Holder{}))
	ledger, err := files.Load(b.Context(), testScope)
	require.NoError(b, err)

	var stream strings.Builder
	put := func(name, content string) {
		fmt.Fprintf(&stream, "M 644 inline %s\ndata %d\n%s\n", name, len(content), content)
	}
	for i := range commits {
		fmt.Fprintf(&stream, "commit refs/heads/main\ncommitter %s %d +0000\ndata 0\n", gittest.Author, 1_700_000_000+i)
		put("works.hcl", fmt.Sprint("# ", i))
		if i%applyEvery != 0 {
			continue
		}
		require.NoError(b, files.Append(b.Context(), ledger, sent("W", fmt.Sprint(i), i)))
		require.NoError(b, files.Checkpoint(b.Context(), ledger))
		for _, name := range []string{"state.jsonl", fmt.Sprintf("log/%012d.jsonl", ledger.Serial())} {
			put(testScope.Folder()+"/"+name, repository.Read(testScope.Folder()+"/"+name))
		}
	}
	load := repository.Command("git", "fast-import", "--quiet")
	load.Stdin = strings.NewReader(stream.String())
	require.NoError(b, load.Run())
	repository.Git("gc", "--quiet")

	store := NewStore(files, Options{Dir: repository.Dir, Now: time.Now})
	check := func(b *testing.B) {
		for b.Loop() {
			ledger, err = store.Load(b.Context(), testScope)
			require.NoError(b, err)
			require.Empty(b, store.TakeWarnings())
		}
	}
	b.Run("whole-history", check)
	require.NoError(b, store.Append(b.Context(), ledger, sent("W", "Last", commits)))
	require.NoError(b, store.Checkpoint(b.Context(), ledger))
	repository.Commit("Record an apply")
	b.Run("since-last-apply", check)
}
