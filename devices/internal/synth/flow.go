package synth

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
)

// flow is the direction of the ridges at every point of a finger: the
// zero-pole model of Sherlock and Monro (1993), bent to follow the fingertip.
type flow struct {
	cores, deltas []complex128
	// hump is the steepest slope of an arch.
	hump   float64
	crease float64
	// jointSlant is the ridges' angle below the first joint.
	jointSlant float64
	wobble     noise
}

// newFlow picks a pattern about as often as people have it: 6 in 10 loops, nearly all
// of them opening toward the little finger, 3 in 10 whorls, and a few arches.
func newFlow(random *rand.Rand, left bool, size anatomy) flow {
	f := flow{crease: size.crease, jointSlant: around(random, 0.4), wobble: newNoise(random, 130)}
	core := complex(around(random, 22), between(random, -45, 5))
	reach := size.rolled / 285
	delta := func(side, low, high float64) complex128 {
		return core + complex(side*between(random, low, high)*reach, between(random, 105, 165)*reach)
	}
	switch pick := random.Float64(); {
	case pick < 0.60:
		side := -1.0 // a right hand's loop opens to the right, so its delta is on the left
		if left != (pick < 0.04) {
			side = 1
		}
		f.cores, f.deltas = []complex128{core}, []complex128{delta(side, 75, 165)}
	case pick < 0.92:
		half := cmplx.Rect(between(random, 10, 38), math.Pi/2+around(random, 0.6))
		f.cores = []complex128{core - half, core + half}
		f.deltas = []complex128{delta(-1, 150, 205), delta(1, 150, 205)}
	default:
		f.hump = between(random, 0.7, 1.2)
	}
	return f
}

// angle returns the direction of the ridges at z, in radians; angles half a turn apart are the same.
func (f *flow) angle(z complex128) float64 {
	x, y := real(z), imag(z)
	turn := complex(1, 0)
	for i, core := range f.cores {
		turn *= (z - core) * cmplx.Conj(z-f.deltas[i])
	}
	// Ridges arch over the tip, lie level at the crease and slant below it.
	hump := f.hump * 1.65 * (x / 120) * math.Exp(-x*x/(2*120*120)) * smoothstep(f.crease, -20, y)
	doubled := cmplx.Phase(turn) + 2*math.Atan(hump)
	if len(f.cores) == 1 {
		doubled += f.hairpin(z)
	}
	pattern := cmplx.Rect(1, doubled)
	if y < 0 {
		pattern = mix(pattern, cmplx.Rect(1, 2*math.Atan2(x, 130-0.45*y)), 0.85*smoothstep(-40, -300, y))
	} else {
		level := cmplx.Rect(1, 2*f.jointSlant*smoothstep(f.crease, f.crease+120, y))
		pattern = mix(pattern, level, smoothstep(f.crease-90, f.crease+10, y))
	}
	return cmplx.Phase(pattern)/2 + 0.09*f.wobble.at(z)
}

// hairpin corrects the doubled angle about a loop's core. The model alone fans
// ridges out from it; in skin they turn over the core and run back side by side.
func (f *flow) hairpin(z complex128) float64 {
	fromCore := z - f.cores[0]
	head := math.Pi - cmplx.Phase(f.cores[0]-f.deltas[0])
	return 0.85 * math.Sin(cmplx.Phase(fromCore)-head) * smoothstep(420, 60, cmplx.Abs(fromCore))
}

func mix(a, b complex128, share float64) complex128 { return a + (b-a)*complex(share, 0) }

// smoothstep rises smoothly from 0 where v is from to 1 where v is to.
func smoothstep(from, to, v float64) float64 {
	t := min(max((v-from)/(to-from), 0), 1)
	return t * t * (3 - 2*t)
}
