package main

import (
	"os"
	"syscall"
)

// peakMegabytes is never below this program's own peak, which a child inherits: so no large image is held here.
func peakMegabytes(state *os.ProcessState) float64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	return float64(usage.Maxrss) * 1024 / 1e6
}
