package cli

import (
	"runtime/debug"
)

// largePlan is the number of changes from which a plan holds much of the catalogue twice.
const largePlan = 10_000

// favourMemory has the collector run more often, for a command that holds the
// works in two forms at once.
func (a *app) favourMemory() { a.collectAtGrowth(60) }

// collectAtGrowth has the collector run whenever the heap has grown by a percentage,
// unless the user has made that choice.
func (a *app) collectAtGrowth(percent int) {
	if a.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
