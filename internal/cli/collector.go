package cli

import (
	"io/fs"
	"runtime/debug"

	"cantus/schema"
)

// favourMemory has the collector run more often, for a command that holds the
// works in two forms at once, unless the user has made that choice.
func (a *app) favourMemory() {
	if a.Getenv("GOGC") == "" {
		debug.SetGCPercent(60)
	}
}

// A plan's heap is about heapPerByte times its catalogue's text. Between the
// other two sizes, it is worth preparing.
const (
	heapPerByte = 10
	smallHeap   = 16 << 20
	largeHeap   = 4 << 30
)

// prepareHeap readies the memory that a catalogue is going to take.
func prepareHeap(fsys fs.FS) {
	names, _ := schema.Files(fsys) // Loading reports any error.
	var size int64
	for _, name := range names {
		if info, err := fs.Stat(fsys, name); err == nil {
			size += heapPerByte * info.Size()
		}
	}
	if size > smallHeap {
		reserveHugePages(min(size, largeHeap))
	}
}
