// Package memory says how much more memory the program may take. Go cannot
// recover from an allocation that fails, so a large one is weighed first.
package memory

import (
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// Room returns the bytes left under the process's limits and on the machine.
func Room() int64 {
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	room := int64(math.MaxInt64)
	if free := kilobytes("/proc/meminfo", "MemAvailable:"); free > 0 {
		room = free + kilobytes("/proc/meminfo", "SwapFree:") + int64(heap.HeapIdle-heap.HeapReleased)
	}
	for resource, usage := range map[int]string{syscall.RLIMIT_AS: "VmSize:", syscall.RLIMIT_DATA: "VmData:"} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			// The idle heap may be in pieces, so it counts only in place of fresh memory, not besides it.
			room = min(room, max(int64(limit.Cur)-kilobytes("/proc/self/status", usage), int64(heap.HeapIdle)))
		}
	}
	return room
}

// kilobytes returns in bytes a figure that a file of the kernel gives in kB, or 0.
func kilobytes(path, name string) int64 {
	text, _ := os.ReadFile(path)
	_, after, _ := strings.Cut(string(text), name)
	figure, _, _ := strings.Cut(strings.TrimSpace(after), " ")
	count, _ := strconv.ParseInt(figure, 10, 64)
	return count << 10
}
