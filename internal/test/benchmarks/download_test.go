//go:build unix

package benchmarks

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/internal/render"
	"cantus/internal/test/downloads"
)

// BenchmarkDownload imports ASCAP's download, whose works have no codes and are all
// matched with each other. It then compares one in which every tenth work has changed.
func BenchmarkDownload(b *testing.B) {
	binary, dir := build(b), b.TempDir()
	path := func(works int, name string) string { return filepath.Join(dir, strconv.Itoa(works)+"-"+name) }
	for _, works := range sizes(b) {
		require.NoError(b, downloads.ASCAP.WriteFile(path(works, "first.csv"), downloads.Works(1, works)))
		require.NoError(b, downloads.ASCAP.WriteFile(path(works, "later.csv"), downloads.Altered(downloads.Works(1, works), lowerEveryTenthShare)))
	}
	measureGrowth(b, "import-download", 0, func(works int) *exec.Cmd {
		require.NoError(b, os.RemoveAll(path(works, "catalog")))
		return exec.Command(binary, "import", path(works, "first.csv"), "--out", path(works, "catalog"))
	})

	reports := map[int]*strings.Builder{}
	measureGrowth(b, "compare-download", 2, func(works int) *exec.Cmd {
		reports[works] = new(strings.Builder)
		compare := exec.Command(binary, "-C", path(works, "catalog"), "compare", path(works, "later.csv"), "--detailed-exitcode")
		compare.Stdout = reports[works]
		return compare
	})
	for works, report := range reports {
		require.Contains(b, report.String(), render.Count(works/10, "work"))
	}
}

func lowerEveryTenthShare(w *downloads.Work) bool {
	if w.Serial%10 == 0 {
		w.Publishers[0].Share -= 500
		w.Writers[0].Share += 500
	}
	return true
}
