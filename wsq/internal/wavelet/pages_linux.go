package wavelet

import (
	"syscall"
	"unsafe"
)

// adviseHugePages asks that a large, fresh buffer be supplied 2 MB at a time.
// Taking its page faults 4 KB at a time costs as much as the transform.
func adviseHugePages(buffer []float32) {
	const hugePage = 2 << 20
	if size := uintptr(4 * len(buffer)); size >= hugePage/2 {
		at := uintptr(unsafe.Pointer(&buffer[0]))
		start, end := at&^(hugePage-1), (at+size+hugePage-1)&^(hugePage-1)
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE) // only advice
	}
}
