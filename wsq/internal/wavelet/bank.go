package wavelet

import "math"

// MaxTaps is the length of the longest filter that a file may define.
const MaxTaps = 32

// Filter is a symmetric or antisymmetric analysis filter.
type Filter struct {
	Len  int
	Taps [MaxTaps / 2]float64 // the right half, center first; zero beyond it
}

// Bank is a lowpass filter and a highpass filter.
type Bank [2]Filter

// Standard is the 9/7 bank that every certified encoder uses.
var Standard = Bank{
	{9, [MaxTaps / 2]float64{0.85269867900940, 0.37740285561265, -0.11062440441842, -0.02384946501938,
		0.03782845550700}},
	{7, [MaxTaps / 2]float64{0.78848561640566, -0.41809227322221, -0.04068941760956, 0.06453888262894}},
}

// Valid reports whether the filters' lengths are in range and both odd or both even.
func (b *Bank) Valid() bool {
	return min(b[low].Len, b[high].Len) > 0 && max(b[low].Len, b[high].Len) <= MaxTaps && b[low].Len%2 == b[high].Len%2
}

func (b *Bank) isStandard() bool {
	const tolerance = 1e-6 // files carry float32 roundings of the taps
	for half := range b {
		if b[half].Len != Standard[half].Len {
			return false
		}
		for i, tap := range b[half].Taps {
			if math.Abs(tap-Standard[half].Taps[i]) > tolerance {
				return false
			}
		}
	}
	return true
}
