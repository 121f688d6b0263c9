package heap

import (
	"runtime"
	"syscall"
)

// working covers the heap of a booking or a batch.
const working = 128 << 20

// Many kernels supply memory 2 MB at a time, not 4 KB, only on request, and the runtime makes
// none. So this marks one untouched allocation and frees it, for later ones to take its place.
func init() {
	region := make([]byte, working)
	makeHeadroom()                                     // while the region is held, so that the ballast lies outside it
	_ = syscall.Madvise(region, syscall.MADV_HUGEPAGE) // only advice
	runtime.GC()
}
