package cli

import (
	"errors"
	"os"
	"path/filepath"

	"cantus/internal/cli/cache"
	"cantus/schema"
)

// loadOptions gives a cache if there is a place for one. That is never inside
// the catalogue, where a pull request could plant entries.
func (a *app) loadOptions() (options schema.Options) {
	folder := a.Getenv("CANTUS_CACHE_DIR")
	if folder == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return options
		}
		folder = filepath.Join(base, "cantus")
	}
	if build, err := cache.Build(currentVersion()); err == nil && !within(a.dir, folder) {
		options.Cache = cache.New(folder, build, a.Clock.Now())
	}
	return options
}

func within(outer, inner string) bool {
	outer, outerErr := filepath.Abs(outer)
	inner, innerErr := filepath.Abs(inner)
	relative, err := filepath.Rel(outer, inner)
	return errors.Join(outerErr, innerErr) != nil || err == nil && filepath.IsLocal(relative)
}
