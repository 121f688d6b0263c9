package heap

import (
	"runtime"
	"syscall"
)

// working covers the heap of a booking or a batch.
const working = 128 << 20

// Many kernels supply memory 2 MB at a time, not 4 KB, only on request, and the runtime makes
// none. So this marks one untouched allocation and frees it, for later ones to take its place.
func adviseHugePages() {
	region := make([]byte, working)
	_ = syscall.Madvise(region, syscall.MADV_HUGEPAGE) // only advice
	runtime.GC()
}
