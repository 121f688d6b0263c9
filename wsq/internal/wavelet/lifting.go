package wavelet

import (
	"math"

	"livescan/wsq/internal/kernel"
)

// The standard 9/7 bank as four lifting steps (Daubechies and Sweldens, 1998).
// The steps alternate between odd and even samples; forward starts with the odd ones.
var (
	forward = [4]float32{-1.586134342059924, -0.052980118572961, 0.882911075530934, 0.443506852043971}
	inverse = [4]float32{-forward[3], -forward[2], -forward[1], -forward[0]}
)

// liftingScale would multiply each low half and divide each high half. It is
// left out of the transform and applied once for each subband instead.
const liftingScale = 1.149604398860241

// Gain returns the factor that turns the subband's lifted samples into the standard's coefficients.
func (b Band) Gain() float64 { return math.Pow(liftingScale, float64(b.lowExcess)) }

// liftLine runs the steps along a line held as its even and odd samples,
// starting with those of the given parity. Both ends mirror.
func liftLine(even, odd []float32, steps *[4]float32, parity int) {
	inner := len(even) - 1 // the odd samples that lie between two even ones
	for k, c := range steps {
		if (parity+k)%2 == high {
			kernel.Lift(odd[:inner], even, even[1:], c)
			if inner < len(odd) {
				odd[inner] += float32(2 * c * even[inner])
			}
			continue
		}
		even[0] += float32(2 * c * odd[0])
		kernel.Lift(even[1:len(odd)], odd, odd[1:], c)
		if inner == len(odd) {
			even[inner] += float32(2 * c * odd[inner-1])
		}
	}
}

// window holds the latest six rows of a region while they are lifted vertically.
type window [6][]float32

func (w *window) carve(a *arena, width int) {
	for i := range w {
		w[i] = a.take(width)
	}
}

func (w *window) row(y int) []float32 { return w[y%len(w)] }

// lift runs the steps that the arrival of row y allows: the first on row y-1,
// the second on row y-2 and so on, which finishes rows y-4 and y-3. Call it for
// every second y, and go on past the region's height until all rows are finished.
func (w *window) lift(y, height int, steps *[4]float32) {
	if y >= 5 && y < height {
		rows := [6][]float32{w.row(y - 5), w.row(y - 4), w.row(y - 3), w.row(y - 2), w.row(y - 1), w.row(y)}
		kernel.Lift4(&rows, steps)
		return
	}
	for k, c := range steps {
		if at := y - 1 - k; at >= 0 && at < height {
			kernel.Lift(w.row(at), w.row(mirror(at-1, height)), w.row(mirror(at+1, height)), c)
		}
	}
}

// mirror maps any position to one in a line of n samples whose ends reflect without repeating.
func mirror(i, n int) int {
	period := 2*n - 2
	i = (i%period + period) % period
	return min(i, period-i)
}
