package workspace

import (
	"runtime"
	"syscall"
)

// reserveHugePages has the next so many bytes of heap come in huge pages, where
// the kernel gives those only on request. Otherwise a third of a warm plan goes
// on page faults. The block is never touched: once it is collected, the heap
// grows into its addresses.
func reserveHugePages(size int64) {
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // It is only advice.
	runtime.GC()
}
