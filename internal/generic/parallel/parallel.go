// Package parallel spreads independent pieces of work over the processors,
// with results in the order of the input.
package parallel

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// Each calls do for every number below n, and returns when all are done.
func Each(n int, do func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				do(i)
			}
		})
	}
	workers.Wait()
}

// chunk is enough small items to make handing them to a worker worthwhile.
const chunk = 256

// Collect concatenates what find returns for each item.
func Collect[T, R any](items []T, find func(T) []R) []R {
	found := make([][]R, (len(items)+chunk-1)/chunk)
	Each(len(found), func(i int) {
		for _, item := range items[i*chunk : min((i+1)*chunk, len(items))] {
			found[i] = append(found[i], find(item)...)
		}
	})
	return slices.Concat(found...)
}

// Filter removes, in place, the items that are not to be kept, and returns the rest.
func Filter[T any](items []T, keep func(*T) bool) []T {
	kept := make([]bool, len(items))
	Each((len(items)+chunk-1)/chunk, func(part int) {
		for i := part * chunk; i < min((part+1)*chunk, len(items)); i++ {
			kept[i] = keep(&items[i])
		}
	})
	rest := items[:0]
	for i := range items {
		if kept[i] {
			rest = append(rest, items[i])
		}
	}
	return rest
}
