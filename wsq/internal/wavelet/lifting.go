package wavelet

import (
	"math"

	"livescan/wsq/internal/kernel"
)

// direction is the standard 9/7 bank as four lifting steps (Daubechies and Sweldens, 1998), or their reverse.
type direction struct {
	steps [4]float32
	// first is the half that the first step changes. The steps alternate.
	first int
	// opening is the height of the first stripe. It lets each later one start on that half at both levels.
	opening int
}

var (
	forward = direction{
		[4]float32{-1.586134342059924, -0.052980118572961, 0.882911075530934, 0.443506852043971}, high, 21,
	}
	inverse = direction{[4]float32{-forward.steps[3], -forward.steps[2], -forward.steps[1], -forward.steps[0]}, low, 24}
)

// liftingScale would multiply each low half and divide each high half. It is
// left out of the transform and applied once for each subband instead.
const liftingScale = 1.149604398860241

// Gain returns the factor that turns the subband's lifted samples into the standard's coefficients.
func (b Band) Gain() float64 { return math.Pow(liftingScale, float64(b.lowExcess)) }

// reach is how far the filters look to either side.
const reach = 4

// line places the even and the odd rows of what is filtered, in an arena.
type line struct {
	halves [2]int
	stride int
}

// interleaved returns the line whose rows follow each other at one stride.
func interleaved(at, stride int) line { return line{[2]int{at, at + stride}, 2 * stride} }

func (l line) row(i int) int { return l.halves[i&1] + i>>1*l.stride }

func (l line) pairsFrom(i int) kernel.Pairs {
	return kernel.Pairs{First: l.row(i), Second: l.row(i + 1), Stride: l.stride}
}

// span is some rows out of n.
type span struct{ from, to, n int }

// phase returns the part of s that a level filters as one line: every row at level 0, and every second at level 1.
func (s span) phase(level, first int) span {
	up := 1<<level - 1 - first
	return span{(s.from + up) >> level, (s.to + up) >> level, (s.n + up) >> level}
}

// finished returns the rows that come out of a level when those of s go in.
func (s span) finished(level int) span {
	if s.from > 0 {
		s.from -= kernel.Delay << level
	}
	if s.to < s.n {
		s.to -= kernel.Delay << level
	}
	return s
}

// lift filters some rows of src into dst. At the line's ends it writes to the margins of both.
func (d *direction) lift(samples []float32, dst, src line, rows span, width, state int) {
	extend := func(i int) { copy(samples[src.row(i):][:width], samples[src.row(mirror(i, rows.n)):]) }
	if rows.from == 0 {
		for i := range reach {
			extend(-1 - i)
		}
		rows.from = -reach - d.first
	}
	if rows.to == rows.n {
		for i := range reach {
			extend(rows.n + i)
		}
		rows.to += reach
	}
	kernel.Lift(samples, dst.pairsFrom(rows.from-kernel.Delay), src.pairsFrom(rows.from), (rows.to-rows.from)/2, width,
		samples[state:], &d.steps)
}

// liftWhole is lift in place on all n vectors of one column. It is called too often to bear the general form's cost.
func (d *direction) liftWhole(samples []float32, at, stride, n, state int) {
	vector := func(i int) *[kernel.Lanes]float32 { return (*[kernel.Lanes]float32)(samples[at+i*stride:]) }
	for i := 1; i <= reach; i++ { // outward, so that a short line reflects more than once
		before, after := *vector(i), *vector(n - 1 - i)
		*vector(-i), *vector(n - 1 + i) = before, after
	}
	l, from := interleaved(at, stride), -reach-d.first
	kernel.Lift(samples, l.pairsFrom(from-kernel.Delay), l.pairsFrom(from), (n+reach-from)/2, kernel.Lanes,
		samples[state:], &d.steps)
}

// mirror maps any position to one in a line of n samples whose ends reflect without repeating.
func mirror(i, n int) int {
	for i < 0 || i >= n {
		i = min(max(i, -i), 2*n-2-max(i, -i))
	}
	return i
}
