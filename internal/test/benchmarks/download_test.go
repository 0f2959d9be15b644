//go:build unix

package benchmarks

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/internal/render"
	"cantus/internal/test/downloads"
)

// BenchmarkDownload imports ASCAP's download, whose works have no codes and are all
// matched with each other. It then compares one in which every tenth work has changed.
func BenchmarkDownload(b *testing.B) {
	binary := build(b)
	importing, comparing := newGrowth("import-download"), newGrowth("compare-download")
	for _, works := range sizes(b) {
		dir := b.TempDir()
		catalog, first, later := filepath.Join(dir, "catalog"), filepath.Join(dir, "first.csv"), filepath.Join(dir, "later.csv")
		require.NoError(b, downloads.ASCAP.WriteFile(first, downloads.Works(1, works)))
		require.NoError(b, downloads.ASCAP.WriteFile(later, downloads.Altered(downloads.Works(1, works), lowerEveryTenthShare)))
		importing.measure(b, works, 0, func() *exec.Cmd {
			require.NoError(b, os.RemoveAll(catalog))
			return exec.Command(binary, "import", first, "--out", catalog)
		})

		var report strings.Builder
		comparing.measure(b, works, 2, func() *exec.Cmd {
			report.Reset()
			compare := exec.Command(binary, "-C", catalog, "compare", later, "--detailed-exitcode")
			compare.Stdout = &report
			return compare
		})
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
