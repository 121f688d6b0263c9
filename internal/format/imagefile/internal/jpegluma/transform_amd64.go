//go:build !purego

package jpegluma

import (
	"math"

	"golang.org/x/sys/cpu"
)

var factors = [3]float32{math.Sqrt2, 2 * cos, 2 * sin}

//go:noescape
func transformAVX2(b *block, out *uint8, stride int, factors *[3]float32)

// transform gives the pixels that transformPlain gives.
func (b *block) transform(out []uint8, stride int) {
	if !cpu.X86.HasAVX2 {
		b.transformPlain(out, stride)
		return
	}
	b[0][0] += middleGray
	_ = out[7*stride+7]
	transformAVX2(b, &out[0], stride, &factors)
}
