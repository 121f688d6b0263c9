// Package heap prepares the Go heap for work on images, once imported. Without
// it, page faults and needless collections take a third of a short command's time.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// headroom is how much garbage may gather beyond the size of what is live. The
// runtime's own 4 MB would start a collection for every print.
const headroom = 32 << 20

func init() {
	adviseHugePages()
	if os.Getenv("GOGC") == "" {
		pace()
	}
}

// pace sets the collector's percentage now and after each collection. No fixed one
// would do: what suits a print would let a color page grow to gigabytes.
func pace() {
	const smallestHeap = 4 << 20 // the runtime applies the percentage to no less
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(100 + 100*headroom/max(live[0].Value.Uint64(), smallestHeap)))
	runtime.AddCleanup(new(*byte), func(struct{}) { pace() }, struct{}{})
}
