// Package kernel holds the codec's inner loops.
package kernel

import "math"

// Lift is one lifting step: dst[i] += c * (u[i] + v[i]).
func Lift(dst, u, v []float32, c float32) {
	u, v = u[:len(dst)], v[:len(dst)]
	for i := range dst {
		dst[i] += float32(c * (u[i] + v[i]))
	}
}

// Lift4 runs four lifting steps in one pass.
func Lift4(rows *[6][]float32, c *[4]float32) {
	for k := range c {
		Lift(rows[4-k], rows[3-k], rows[5-k], c[k])
	}
}

// AddScaled computes dst[i] += c * src[i].
func AddScaled(dst, src []float32, c float32) {
	src = src[:len(dst)]
	for i := range dst {
		dst[i] += float32(c * src[i])
	}
}

// Deinterleave deals src's samples alternately to even and odd.
func Deinterleave(even, odd, src []float32) {
	for i := range odd {
		even[i], odd[i] = src[2*i], src[2*i+1]
	}
	if len(even) > len(odd) {
		even[len(odd)] = src[2*len(odd)]
	}
}

// Interleave undoes Deinterleave.
func Interleave(dst, even, odd []float32) {
	for i := range odd {
		dst[2*i], dst[2*i+1] = even[i], odd[i]
	}
	if len(even) > len(odd) {
		dst[2*len(odd)] = even[len(odd)]
	}
}

// Levels returns the sum, the least and the greatest of pixels.
func Levels(pixels []uint8) (sum uint64, least, greatest uint8) {
	least = 255
	for _, p := range pixels {
		sum, least, greatest = sum+uint64(p), min(least, p), max(greatest, p)
	}
	return sum, least, greatest
}

// Widen computes dst[i] = pixels[i] - mean.
func Widen(dst []float32, pixels []uint8, mean float32) {
	for i, p := range pixels {
		dst[i] = float32(p) - mean
	}
}

// Narrow computes pixels[i] = src[i] + offset, clamped and truncated.
func Narrow(pixels []uint8, src []float32, offset float32) {
	for i, v := range src {
		pixels[i] = uint8(min(max(v+offset, 0), 255))
	}
}

// Moments returns the sum of src and the sum of its squares.
func Moments(src []float32) (sum, squares float64) {
	for _, v := range src {
		sum, squares = sum+float64(v), squares+float64(v)*float64(v)
	}
	return sum, squares
}

// Above sets bit i%64 of masks[i/64] where |src[i]| > limit, and clears the others.
func Above(masks []uint64, src []float32, limit float32) {
	clear(masks[:(len(src)+63)/64])
	for i, v := range src {
		if math.Float32bits(v)&^(1<<31) > math.Float32bits(limit) {
			masks[i/64] |= 1 << (i % 64)
		}
	}
}
