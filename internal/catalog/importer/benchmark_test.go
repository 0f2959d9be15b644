package importer

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// generatedSheet has works of three writers and two publishers each, and a
// writer for every five works.
func generatedSheet(works int) string {
	var sheet strings.Builder
	sheet.WriteString("Code,Title,ISRC,Duration,Alt title")
	for n := 1; n <= 3; n++ {
		fmt.Fprintf(&sheet, ",Writer %[1]d last,Writer %[1]d first,Writer %[1]d IPI,Writer %[1]d PRO,Writer %[1]d role,Writer %[1]d share,Writer %[1]d controlled", n)
	}
	for n := 1; n <= 2; n++ {
		fmt.Fprintf(&sheet, ",Publisher %[1]d,Publisher %[1]d IPI,Publisher %[1]d PRO,Publisher %[1]d share,Publisher %[1]d controlled", n)
	}
	ipis := make([]schema.IPI, works/5+100)
	for i := range ipis {
		ipis[i] = ipiNumber(i)
	}
	for i := range works {
		fmt.Fprintf(&sheet, "\nNS%07d,Aurore boréale %d,CAAAA%07[1]d,3:30,Northern Lights %[1]d", i, i/4)
		for n, share := range []string{"16.67", "16.67", "16.66"} {
			writer := (i*7 + n) % (works / 5)
			fmt.Fprintf(&sheet, ",Roy %d,Ada,%s,SOCAN,CA,%s,Y", writer, ipis[100+writer], share)
		}
		for n := range 2 {
			fmt.Fprintf(&sheet, ",North Star %d,%s,SOCAN,25,Y", (i+n)%100, ipis[(i+n)%100])
		}
	}
	return sheet.String()
}

// BenchmarkImport goes from a CSV file to HCL files on disk. Its peak-MiB is
// all that the process has had from the system, the generated input included.
func BenchmarkImport(b *testing.B) {
	for _, works := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(works), func(b *testing.B) {
			input := filepath.Join(b.TempDir(), "works.csv")
			require.NoError(b, os.WriteFile(input, []byte(generatedSheet(works)), 0o600))
			measureImport(b, input, works)
		})
	}
}

func measureImport(b *testing.B, input string, works int) {
	for b.Loop() {
		empty := newBench(b, "", "")
		file, err := source.Read(input, source.Options{})
		require.NoError(b, err)
		report, err := Import(Target{Catalog: empty.load(), FS: empty.files, Checks: checks()}, []*source.File{file}, Options{})
		require.NoError(b, err)
		require.Len(b, report.Added, works)
		require.NoError(b, hcledit.Save(b.TempDir(), report.Changes))
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys>>20), "peak-MiB")
}
