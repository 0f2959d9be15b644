package compare

import (
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"cantus/internal/catalog/importer"
	"cantus/internal/catalog/importer/source"
	"cantus/internal/test/downloads"
	"cantus/schema"
)

// asOurs reads a file as the publisher of the generated catalogue would.
var asOurs = source.Options{
	Publisher:      &schema.Party{Name: downloads.Ours.Name, IPI: schema.IPI(downloads.Ours.IPI)},
	PublisherShare: 50 * schema.Percent,
}

func write(t testing.TB, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func download(t testing.TB, layout *downloads.Layout, works iter.Seq[downloads.Work]) string {
	path := filepath.Join(t.TempDir(), layout.Name+".csv")
	require.NoError(t, layout.WriteFile(path, works))
	return path
}

func read(t testing.TB, options source.Options, paths ...string) (files []*source.File) {
	for _, path := range paths {
		file, err := source.Read(path, options)
		require.NoError(t, err)
		files = append(files, file)
	}
	return files
}

func load(t testing.TB, files fstest.MapFS) *schema.Catalog {
	catalog, diags := schema.Load(files, schema.Options{})
	require.False(t, diags.HasErrors(), "%v", diags)
	return catalog
}

func declare(t testing.TB, hcl string) *schema.Catalog {
	return load(t, fstest.MapFS{"main.hcl": {Data: []byte(hcl)}})
}

// imported returns the catalogue that importing the files makes, as its HCL has it.
func imported(t testing.TB, options source.Options, paths ...string) *schema.Catalog {
	catalog, _ := importedWith(t, importer.Options{}, options, paths...)
	return catalog
}

func importedWith(t testing.TB, choices importer.Options, options source.Options, paths ...string) (*schema.Catalog, *importer.Report) {
	files := fstest.MapFS{}
	report, err := importer.Import(importer.Target{Catalog: load(t, files), FS: files}, read(t, options, paths...), choices)
	require.NoError(t, err)
	for _, change := range report.Changes {
		files[change.Name] = &fstest.MapFile{Data: change.After}
	}
	return load(t, files), report
}

func compareWith(t testing.TB, catalog *schema.Catalog, options source.Options, paths ...string) *Result {
	options.KeepSharedIPIs = true
	results := Files(Catalogue{Catalog: catalog}, read(t, options, paths...))
	require.Len(t, results, 1)
	return results[0]
}

// lines gives each finding as "kind Title: detail".
func lines(r *Result) (all []string) {
	for _, section := range r.Sections {
		for _, f := range section.Findings {
			all = append(all, fmt.Sprintf("%s %s: %s", f.Kind, f.Title, f.Detail))
		}
	}
	return all
}
