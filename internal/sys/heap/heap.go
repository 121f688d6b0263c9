// Package heap prepares the Go heap for work on images, once imported. Without
// it, page faults and needless collections take a third of a short command's time.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"

	"livescan/internal/sys/heap/pages"
	"livescan/internal/sys/memory"
)

// Garbage may grow to headroom plus growth percent of what is live. The runtime's own 4 MB would
// start a collection for every print, and its 100 percent would take two scanned pages past 300 MB.
const headroom, growth = 32 << 20, 50

// smallestHeap is the least size to which the runtime applies the collector's percentage.
const smallestHeap = 4 << 20

func init() {
	if os.Getenv("GOGC") == "" {
		pace(0)
	}
}

var (
	// steady says that the collector's percentage is fixed.
	steady atomic.Bool
	// ballast is never touched, and so takes no memory. The collector counts it as live, which gives the headroom.
	ballast *[100 * headroom / growth]byte
)

// Steady fixes the percentage, with no headroom. That suits the window, which always has much that is
// live, and from which huge pages would only keep more memory for a whole shift.
func Steady() {
	if steady.Store(true); os.Getenv("GOGC") == "" {
		debug.SetGCPercent(growth)
	}
}

// ForImages suits a command that allocates many images, and costs one collection. It takes the ballast. On Linux
// it also marks an untouched allocation for huge pages and frees it, for later ones to take its place.
var ForImages = sync.OnceFunc(func() {
	const working = 256 << 20 // covers the heap of a booking or a batch
	if memory.Room() < 3*working {
		return // a limit on the process counts untouched memory too
	}
	defer Steady()
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(-1) // or each of the two allocations would start a collection too
		ballast = new([100 * headroom / growth]byte)
	}
	if runtime.GOOS == "linux" {
		pages.Bytes(working)
	}
	runtime.GC()
})

// pace sets the collector's percentage now and after each collection, until it is steady. That costs a
// short command nothing, but on busy cores it comes late: a percentage that suited a print then meets a page.
func pace(liveBytes uint64) {
	if steady.Load() {
		return
	}
	debug.SetGCPercent(int(growth + 100*headroom/max(liveBytes, smallestHeap)))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		pace(live[0].Value.Uint64())
	}, struct{}{})
}
