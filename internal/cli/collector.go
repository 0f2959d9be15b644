package cli

import "runtime/debug"

// tuneCollector trades memory for time, unless the user has made that choice.
func tuneCollector(getenv func(string) string) {
	if getenv("GOGC") == "" {
		debug.SetGCPercent(200)
	}
}

// favourMemory has the collector run more often, for a command that holds the
// works in two forms at once, unless the user has made that choice.
func (a *app) favourMemory() {
	if a.Getenv("GOGC") == "" {
		debug.SetGCPercent(60)
	}
}
