package cli

import (
	"runtime/debug"
)

// favourMemory has the collector run more often, for a command that holds the
// works in two forms at once, unless the user has made that choice.
func (a *app) favourMemory() {
	if a.Getenv("GOGC") == "" {
		debug.SetGCPercent(60)
	}
}
