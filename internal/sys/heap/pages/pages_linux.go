package pages

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// If the 2 MB in which the heap ends are partly in small pages already, the kernel would supply
// the rest in small ones too. This uses that rest up, untouched, and marks what follows.
func init() {
	const piece = 40 << 10 // among the smallest allocations that the runtime does not touch
	probe := address(untouched(piece))
	if isSupplied(probe) {
		return // it lies in a huge page already
	}
	first := probe / hugePage
	for range hugePage / piece {
		if address(untouched(piece))/hugePage != first {
			break
		}
	}
	Bytes(piece)
}

func isSupplied(page uintptr) bool {
	var resident byte
	_, _, _ = syscall.RawSyscall(syscall.SYS_MINCORE, page, 1, uintptr(unsafe.Pointer(&resident)))
	return resident&1 == 1
}

//go:noinline
func untouched(n int) []byte { return make([]byte, n) }

func address(buffer []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(buffer))) }

// advise marks the huge pages that a buffer lies in, and the next, which the runtime may have mapped with them.
func advise(buffer []byte) {
	start, end := address(buffer)&^(hugePage-1), (address(buffer)+uintptr(len(buffer)))&^(hugePage-1)+2*hugePage
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE) // only advice
}
