package kernel

import (
	"math"
	"math/bits"
)

// MaskBits is the number of samples that one mask covers.
const MaskBits = 64

// Quantize marks each sample larger in size than limit, by bit i%64 of masks[i/64], and
// gives it indices[i] = 1 + (|src[i]|-limit)*scale, truncated, with the sample's sign.
// The other indices are undefined. It returns the masks that cover src.
func Quantize(indices []int32, masks []uint64, src []float32, limit, scale float32) []uint64 {
	masks = masks[:(len(src)+MaskBits-1)/MaskBits]
	done := 0
	if Vector && len(src) >= MaskBits {
		done = len(src) &^ (MaskBits - 1)
		quantizeAVX2(indices[:done], masks[:done/MaskBits], src[:done], limit, scale)
	}
	quantizePlain(indices[done:], masks[done/MaskBits:], src[done:], limit, scale)
	return masks
}

func quantizePlain(indices []int32, masks []uint64, src []float32, limit, scale float32) {
	// Without their signs, floats order as their bits do, so a subtraction compares them with no branch.
	const signBit = 1 << 31
	limitBits := uint64(math.Float32bits(limit))
	for word := range masks {
		part := src[word*MaskBits : min((word+1)*MaskBits, len(src))]
		var mask uint64
		for _, v := range part {
			mask = mask>>1 | (limitBits-uint64(math.Float32bits(v)&^signBit))&(1<<63)
		}
		masks[word] = mask >> (MaskBits - len(part))
		for mask = masks[word]; mask != 0; mask &= mask - 1 {
			at := word*MaskBits + bits.TrailingZeros64(mask)
			sample := math.Float32bits(src[at])
			size, sign := int32((math.Float32frombits(sample&^signBit)-limit)*scale)+1, int32(sample)>>31
			indices[at] = (size ^ sign) - sign
		}
	}
}
