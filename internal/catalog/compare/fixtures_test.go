package compare

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/catalog/importer"
)

// Whatever file the importer's tests read, a new one included, must agree with its import.
func TestEveryFixtureAgreesWithItsImport(t *testing.T) {
	var paths []string
	require.NoError(t, filepath.WalkDir("../importer", func(path string, _ fs.DirEntry, err error) error {
		if slices.Contains([]string{".csv", ".v21", ".v22", ".xls", ".xlsx"}, strings.ToLower(filepath.Ext(path))) {
			paths = append(paths, path)
		}
		return err
	}))
	require.GreaterOrEqual(t, len(paths), 15)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			catalog, report := importedWith(t, importer.Options{CodePrefix: "NS"}, asOurs, path)
			r := compareWith(t, catalog, asOurs, path)
			unread := 0
			for _, section := range r.Sections {
				assert.Contains(t, []Kind{Conflict, Refused, Duplicate, Unread}, section.Kind, lines(r))
				if section.Kind == Unread {
					unread = len(section.Findings)
				}
			}
			assert.Len(t, report.Rejected, unread)
			assert.GreaterOrEqual(t, r.Compared, len(report.Added))
		})
	}
}
