package heap

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"unsafe"
)

// A runtime that maps or reuses its heap in another way would silently undo the advice.
func TestImagesLandWhereHugePagesAreAskedFor(t *testing.T) {
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("this kernel has no transparent huge pages")
	}
	ForImages()
	plane := make([]byte, 8<<20)
	defer runtime.KeepAlive(plane)
	address := uintptr(unsafe.Pointer(&plane[len(plane)-1]))
	mappings, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	inside := false
	for line := range strings.Lines(string(mappings)) {
		var start, end uintptr
		if _, err := fmt.Sscanf(line, "%x-%x", &start, &end); err == nil {
			inside = start <= address && address < end
		}
		if inside && strings.HasPrefix(line, "VmFlags:") && strings.Contains(line, " hg") {
			return
		}
	}
	t.Error("the plane's mapping is not marked for huge pages")
}

func TestAFewPrintsOfGarbageStartNoCollection(t *testing.T) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		t.Skip("the collector is tuned from outside")
	}
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	for range 12 {
		runtime.KeepAlive(bytes.Repeat([]byte{255}, 1<<20))
	}
	if runtime.ReadMemStats(&after); after.NumGC != before.NumGC {
		t.Errorf("%d collections with %d bytes live", after.NumGC-before.NumGC, before.HeapAlloc)
	}
}

func TestAPageIsNotPacedLikeAPrint(t *testing.T) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		t.Skip("the collector is tuned from outside")
	}
	ForImages()
	page := make([]byte, 40<<20)
	defer runtime.KeepAlive(page)
	var heap runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&heap)
	const rest = 8 << 20 // what the test itself keeps
	if garbage := heap.NextGC - heap.HeapAlloc; garbage > uint64(headroom+(len(page)+rest)*growth/100) {
		t.Errorf("%d MB of garbage may gather", garbage>>20)
	}
}

func TestNothingIsSetAsideUnderALimit(t *testing.T) {
	if os.Getenv("HEAP_TEST_LIMITED") == "" {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "HEAP_TEST_LIMITED=1")
		if out, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return
	}
	const limit = 250 << 20
	if err := syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: limit, Max: limit}); err != nil {
		t.Fatal(err)
	}
	if ForImages(); ballast != nil {
		t.Error("the ballast was taken")
	}
}
