package workspace

import (
	"io/fs"

	"cantus/schema"
)

// A plan's heap is about heapPerByte times its catalogue's text. Preparing it is
// worthwhile above smallHeap, and no more than largeHeap is prepared.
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
