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

// windowRows is the number of rows that the four steps span.
const windowRows = 6

// window holds the latest rows of a region while they are lifted vertically.
type window struct {
	lines [windowRows]kernel.Line
	rows  [2 * windowRows][]float32 // the lines' samples twice over, so that any six in turn are one slice
}

func (w *window) carve(a *arena, width int) {
	for i := range w.lines {
		if w.lines[i] = a.line(width); w.lines[i] != nil {
			w.rows[i], w.rows[i+windowRows] = w.lines[i].Samples(), w.lines[i].Samples()
		}
	}
}

func (w *window) line(y int) kernel.Line { return w.lines[uint(y)%windowRows] }

// lift runs the steps that the arrival of row y allows: the first on row y-1,
// the second on row y-2 and so on, which finishes rows y-4 and y-3. Call it for
// every second y, and go on past the region's height until all rows are finished.
func (w *window) lift(y, height int, steps *[4]float32) {
	if y >= 5 && y < height {
		kernel.Lift4((*[windowRows][]float32)(w.rows[uint(y-5)%windowRows:]), steps)
		return
	}
	for k, c := range steps {
		if at := y - 1 - k; at >= 0 && at < height {
			kernel.Lift(w.line(at).Samples(), w.line(mirror(at-1, height)).Samples(),
				w.line(mirror(at+1, height)).Samples(), c)
		}
	}
}

// mirror maps any position to one in a line of n samples whose ends reflect without repeating.
func mirror(i, n int) int {
	if i >= 0 && i < n {
		return i
	}
	period := 2*n - 2
	i = (i%period + period) % period
	return min(i, period-i)
}
