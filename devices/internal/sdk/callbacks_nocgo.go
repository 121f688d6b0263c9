//go:build !cgo

package sdk

// Callback returns 0: without C there are no callbacks, and scanners are listed as unusable.
func Callback(Event) uintptr { return 0 }
