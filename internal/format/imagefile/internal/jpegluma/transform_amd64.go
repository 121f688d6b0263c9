//go:build !purego

package jpegluma

import (
	"math"

	"golang.org/x/sys/cpu"
)

var factors = [4]float32{math.Sqrt2, 2 * cos, 2 * sin, middleGray}

//go:noescape
func transformAVX2(b *block, out *uint8, stride int, steps *[64]float32, factors *[4]float32)

// transform gives the pixels that transformPlain gives.
func (b *block) transform(out []uint8, stride int, steps *[64]float32) {
	if !cpu.X86.HasAVX2 {
		b.transformPlain(out, stride, steps)
		return
	}
	_ = out[7*stride+7]
	transformAVX2(b, &out[0], stride, steps, &factors)
}
