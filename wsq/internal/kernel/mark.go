package kernel

import "math"

// MaskBits is the number of samples that one mask covers.
const MaskBits = 64

// Mark fills masks, with bit i%64 of masks[i/64] set if src[i] is larger in size than limit.
func Mark(masks []uint64, src []float32, limit float32) {
	if src = src[:len(masks)*MaskBits]; Vector && len(masks) > 0 {
		markAVX2(masks, src, limit)
		return
	}
	// Without their signs, floats order as their bits do, so a subtraction compares them with no branch.
	const signBit = 1 << 31
	limitBits := uint64(math.Float32bits(limit))
	for word := range masks {
		var mask uint64
		for _, v := range (*[MaskBits]float32)(src[word*MaskBits:]) {
			mask = mask>>1 | (limitBits-uint64(math.Float32bits(v)&^signBit))&(1<<63)
		}
		masks[word] = mask
	}
}
