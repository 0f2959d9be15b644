package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"cantus/internal/catalog/scaffold"
	"cantus/internal/layout"
	"cantus/schema"
)

// Starter returns the files of a new catalogue in dir, or none if there is one already.
func Starter(dir string) ([]scaffold.File, error) {
	switch root, err := os.OpenRoot(dir); {
	case err == nil:
		defer root.Close()
		if existing, err := schema.Files(root.FS()); err != nil || len(existing) > 0 {
			return nil, err
		}
	case !errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("cannot make the catalogue's folder: %w", err)
	}
	if err := refuseNesting(dir); err != nil {
		return nil, err
	}
	return scaffold.Starter(ProviderTypes())
}

// refuseNesting fails if a new catalogue in dir would be read as part of one
// further up, which would then have its providers and parties twice.
func refuseNesting(dir string) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		dir = resolved
	}
	// No catalogue reads its hidden folders.
	for dir != filepath.Dir(dir) && !strings.HasPrefix(filepath.Base(dir), ".") {
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
		if holdsCatalogue(dir) {
			return fmt.Errorf("this would start a new catalogue inside the one in %s, so nothing was written; "+
				"select that one with -C (import then takes --out for a subfolder of it), or choose a folder outside it", dir)
		}
	}
	return nil
}

// holdsCatalogue looks for state, or for a provider of ours: other tools have
// provider blocks too. What cannot be read is taken for no catalogue.
func holdsCatalogue(dir string) bool {
	provider := regexp.MustCompile(`(?m)^[\s\x{feff}]*(provider\s+|type\s*=\s*)"?(` + strings.Join(ProviderTypes().Names(), "|") + `)\b`)
	entries, _ := os.ReadDir(dir)
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		if filepath.Ext(entry.Name()) != ".hcl" || !entry.Type().IsRegular() {
			return entry.Name() == layout.StateFolder
		}
		text, _ := os.ReadFile(filepath.Join(dir, entry.Name()))
		return provider.Match(text)
	})
}
