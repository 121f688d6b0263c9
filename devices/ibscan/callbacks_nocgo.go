//go:build !cgo

package ibscan

// callbackFor returns 0: without C there are no callbacks, and scanners are listed as unusable.
func callbackFor(eventKind) uintptr { return 0 }
