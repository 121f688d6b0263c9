package kernel

import "math"

// Moments returns the sum of src and the sum of its squares.
func Moments(src []float32) (sum, squares float64) {
	whole := len(src) &^ (lanes - 1)
	if !Vector || whole == 0 {
		return momentsPlain(src)
	}
	sum, squares = momentsAVX2(src[:whole])
	restSum, restSquares := momentsPlain(src[whole:])
	return sum + restSum, squares + restSquares
}

func momentsPlain(src []float32) (sum, squares float64) {
	for _, v := range src {
		sum, squares = sum+float64(v), squares+float64(v)*float64(v)
	}
	return sum, squares
}

// MaskBits is the number of samples that one mask covers.
const MaskBits = 64

// Above sets bit i%64 of masks[i/64] where |src[i]| > limit, and clears the
// others. It returns the masks that cover src. limit is not negative.
func Above(masks []uint64, src []float32, limit float32) []uint64 {
	masks = masks[:(len(src)+MaskBits-1)/MaskBits]
	whole := 0
	if Vector && len(src) >= MaskBits {
		whole = len(src) / MaskBits
		aboveAVX2(masks[:whole], src[:whole*MaskBits], limit)
	}
	abovePlain(masks[whole:], src[whole*MaskBits:], limit)
	return masks
}

func abovePlain(masks []uint64, src []float32, limit float32) {
	// Without their signs, floats order as their bits do; the difference's sign is the answer.
	const signBit = 1 << 31
	limitBits := uint64(math.Float32bits(limit))
	for word := range masks {
		part := src[word*MaskBits : min((word+1)*MaskBits, len(src))]
		var mask uint64
		for _, v := range part {
			mask = mask>>1 | (limitBits-uint64(math.Float32bits(v)&^signBit))&(1<<63)
		}
		masks[word] = mask >> (MaskBits - len(part))
	}
}
