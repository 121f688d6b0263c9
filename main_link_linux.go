//go:build !nogui && !ci

package main

/*
// With this, the linker leaves out the libraries that ui/internal/display loads when the window opens.
// It stands here because it must come before the toolkit's flags, and those of main come first.
#cgo LDFLAGS: -Wl,--as-needed

#include <malloc.h>

#ifdef __GLIBC__
// With C in the program, the C library starts each of Go's threads, and would map a heap for each.
__attribute__((constructor)) static void share_one_heap(void) { mallopt(M_ARENA_MAX, 1); }
#endif
*/
import "C"
