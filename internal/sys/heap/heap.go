// Package heap prepares the Go heap for work on images, once imported. Without
// it, page faults and needless collections take a third of a short command's time.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"livescan/internal/sys/heap/pages"
)

// headroom is how much garbage may gather beyond half the size of what is live. The
// runtime's own 4 MB would start a collection for every print.
const headroom = 32 << 20

// smallestHeap is the least size to which the runtime applies the collector's percentage.
const smallestHeap = 4 << 20

func init() {
	if os.Getenv("GOGC") == "" {
		pace(0)
	}
}

// ForImages suits work that allocates many images, and costs one collection. It marks an
// untouched allocation for huge pages and frees it, for later ones to take its place.
var ForImages = sync.OnceFunc(func() {
	const working = 128 << 20 // covers the heap of a booking or a batch
	if runtime.GOOS == "linux" {
		pages.Bytes(working)
		runtime.GC()
	}
})

// pace sets the collector's percentage now and after each collection. No fixed one
// would do: what suits a print would let a color page grow to gigabytes.
func pace(liveBytes uint64) {
	const growth = 50 // percent; the usual 100 would take two scanned pages past 300 MB
	debug.SetGCPercent(int(growth + 100*headroom/max(liveBytes, smallestHeap)))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		pace(live[0].Value.Uint64())
	}, struct{}{})
}
