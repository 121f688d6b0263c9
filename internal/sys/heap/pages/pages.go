// Package pages has the Go heap supplied in huge pages. Many Linux kernels supply memory
// 2 MB at a time, not 4 KB, only on request, and the runtime makes none.
//
// It imports next to nothing, so that it is initialized early and the other packages' initialization gains too.
package pages

// Bytes is make([]byte, n), in memory that the system is asked to supply in huge pages.
// It is not inlined, which would put a small buffer on the stack.
//
//go:noinline
func Bytes(n int) []byte {
	buffer := make([]byte, n)
	advise(buffer)
	return buffer
}
