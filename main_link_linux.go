//go:build !nogui && !ci

package main

/*
// With this, the linker leaves out the libraries that ui/internal/display loads when the window opens.
// It stands here because it must come before the toolkit's flags, and those of main come first.
#cgo LDFLAGS: -Wl,--as-needed

#define _LARGEFILE64_SOURCE
#include <malloc.h>
#include <sys/mman.h>

#ifdef __GLIBC__
// With C in the program, the C library starts each of Go's threads, and would map a heap for each.
__attribute__((constructor)) static void share_one_heap(void) { mallopt(M_ARENA_MAX, 1); }
#endif

#if defined __GLIBC__ && defined __x86_64__
// The runtime maps its heap through here, 4 MB at a time. Libraries fill the first megabytes before
// any package of ours can ask for huge pages, so this asks for them. No other library sees it.
__attribute__((visibility("hidden"))) void *mmap(void *at, size_t size, int access, int flags, int file, off_t from) {
	static int marked;
	void *mapped = mmap64(at, size, access, flags, file, from);
	if (mapped != MAP_FAILED && size == 4 << 20 && flags == (MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED) &&
		access == (PROT_READ | PROT_WRITE) && __atomic_fetch_add(&marked, 1, __ATOMIC_RELAXED) < 2)
		madvise(mapped, size, MADV_HUGEPAGE); // only advice
	return mapped;
}
#endif
*/
import "C"
