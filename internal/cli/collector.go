package cli

import "runtime/debug"

// tuneCollector trades memory for time, unless the user has made that choice.
func tuneCollector(getenv func(string) string) {
	if getenv("GOGC") == "" {
		debug.SetGCPercent(200)
	}
}
