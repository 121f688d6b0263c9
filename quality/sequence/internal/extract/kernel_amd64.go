//go:build !purego

package extract

import "golang.org/x/sys/cpu"

// The assembly reads a row of taps as one register: this fails to compile unless it is one.
var _ [16]int16 = filter{}[0].re

//go:noescape
func correlateAVX2(f *filter, pixels *int16, stride, rows int) (re, im int32)

//go:noescape
func smoothAVX2(out, before, here, after *float32, count int)

func correlate(f *filter, pixels []int16, stride int) (re, im int32) {
	if !cpu.X86.HasAVX2 {
		return correlatePlain(f, pixels, stride)
	}
	_ = pixels[(filterSide-1)*stride+filterWidth-1]
	return correlateAVX2(f, &pixels[0], stride, filterSide)
}

func smooth(out, before, here, after []float32) {
	done := 0
	if cpu.X86.HasAVX2 && len(out) >= 8 {
		done = len(out) &^ 7
		_, _, _ = before[done-1], here[done-1], after[done-1]
		smoothAVX2(&out[0], &before[0], &here[0], &after[0], done)
	}
	smoothPlain(out[done:], before[done:], here[done:], after[done:])
}
