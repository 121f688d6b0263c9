package pages

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// The 2 MB in which the heap ends are partly in small pages already, so the kernel would supply
// the rest in small ones too. This uses that rest up, untouched, and marks what follows.
func init() {
	const piece = 40 << 10 // among the smallest allocations that the runtime does not touch
	first := address(untouched(piece)) / hugePage
	for range hugePage / piece {
		if address(untouched(piece))/hugePage != first {
			break
		}
	}
	Bytes(piece)
}

//go:noinline
func untouched(n int) []byte { return make([]byte, n) }

func address(buffer []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(buffer))) }

// advise marks the huge pages that a buffer lies in, and the next, which the runtime may have mapped with them.
func advise(buffer []byte) {
	start, end := address(buffer)&^(hugePage-1), (address(buffer)+uintptr(len(buffer)))&^(hugePage-1)+2*hugePage
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE) // only advice
}
