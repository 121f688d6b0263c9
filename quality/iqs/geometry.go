package iqs

import (
	"cmp"
	"math"
)

// Scale is the figures of the geometry test. Lengths are in inches.
type Scale struct {
	// PPI is the measured resolution at right angles to the bars.
	PPI         float64 `json:"ppi"`
	SkewDegrees float64 `json:"skew_degrees"`
	// Distances counts the pairs of bars that were measured, and WrongDistances those beyond their limit.
	Distances      int `json:"distances"`
	WrongDistances int `json:"wrong_distances"`
	// Worst is the distance that comes nearest its limit, or goes farthest beyond it.
	Worst Distance `json:"worst_distance"`
	// Bow is the most that a bar strays from a straight line.
	Bow float64 `json:"bow"`
}

// Distance is the true length between two bars, the scanner's error on it, and the error allowed.
type Distance struct {
	Length  float64 `json:"length"`
	Error   float64 `json:"error"`
	Allowed float64 `json:"allowed"`
}

// Geometry measures resolution and geometric accuracy (Appendix C 1.2.1) on a
// Ronchi ruling of one cycle a millimeter, whose bars may run either way.
func Geometry(scan Scan, limits *Limits) (Result, error) {
	bars, err := findRuling(scan.Gray)
	if err != nil {
		return Result{}, err
	}
	ppi := round(bars.period*bars.squareOn()*mmPerInch, 2)
	limits = limitsFor(limits, cmp.Or(scan.statedPPI(), ppi))
	g := limits.Geometry
	r := newResult(TestGeometryAcross, limits)
	if bars.lying {
		r.Test = TestGeometryDown
	}
	r.Scale = &Scale{PPI: ppi, SkewDegrees: round(math.Abs(math.Atan(bars.slope))*180/math.Pi, 2)}
	short, long := r.measureDistances(bars, limits)
	bows := r.measureBow(bars, limits)

	r.summarize("The resolution is %.2f ppi; %g to %g is allowed. %d of %d distances are out of tolerance.",
		ppi, limits.PPI-g.PPITolerance, limits.PPI+g.PPITolerance, r.WrongDistances, r.Distances)
	if math.Abs(ppi-limits.PPI) > g.PPITolerance+epsilon {
		r.fail("resolution", "The resolution is %.2f ppi, not within %g of %g. Check the resolution setting and "+
			"that the ruling has one bar a millimeter; otherwise have the scanner calibrated.",
			ppi, g.PPITolerance, limits.PPI)
	}
	if !short.meets(g.Share) || !long.meets(g.Share) {
		r.fail("geometry", "A distance of %.3f inch is wrong by %.4f inch, where %.4f is allowed. "+
			"Lay the ruling flat and try again; if it still fails, have the scanner serviced.",
			r.Worst.Length, math.Abs(r.Worst.Error), r.Worst.Allowed)
	}
	if g.Bow > 0 && !bows.meets(g.Share) {
		r.fail("straightness", "A straight bar bends by %.4f inch, where %g is allowed. "+
			"Lay the ruling flat and try again; if it still fails, have the scanner serviced.", r.Bow, g.Bow)
	}
	if r.SkewDegrees > maxSkewDegrees {
		r.warn("skew",
			"The ruling lies %.0f degrees askew, which mixes the scanner's two directions. Lay it square to the glass.",
			r.SkewDegrees)
	}
	return r, nil
}

// measureDistances compares the distance between every two bars of a strip, read at the nominal
// resolution, with the true one.
// An error that the overall scale and the image's doubt explain is no fault, if that scale is within the limit.
func (s *Scale) measureDistances(bars *ruling, limits *Limits) (short, long tally) {
	g, inchesPerPixel := limits.Geometry, bars.squareOn()/limits.PPI
	doubt, scaleError, worst := bars.doubt*inchesPerPixel, math.Abs(s.PPI/limits.PPI-1), -1.0
	for run := range bars.runs() {
		for i, from := range run {
			for _, to := range run[i+1:] {
				length := float64(to.number-from.number) / mmPerInch
				if length > g.LongSpan {
					break
				}
				cases, allowed := &long, g.LongErrorRatio*length
				if length <= g.ShortSpan {
					cases, allowed = &short, g.ShortError
				}
				wrong := (to.center-from.center)*inchesPerPixel - length
				threshold := allowed
				if scaleError*length <= allowed+epsilon {
					threshold = max(allowed, scaleError*length+doubt)
				}
				cases.count(math.Abs(wrong) > threshold)
				if used := math.Abs(wrong) / threshold; used > worst {
					worst, s.Worst = used, Distance{round(length, 4), round(wrong, 5), round(allowed, 5)}
				}
			}
		}
	}
	s.Distances, s.WrongDistances = short.cases+long.cases, short.failed+long.failed
	return short, long
}

// measureBow follows each bar through the strips within the long span. Each bar and start is one case.
func (s *Scale) measureBow(bars *ruling, limits *Limits) (cases tally) {
	reach := limits.Geometry.LongSpan * limits.PPI
	for k, first := range bars.strips {
		for _, start := range first.centers {
			at, low, high := start, start, start
			for _, next := range bars.strips[k+1:] {
				center, found := next.nearest(at, bars.period)
				if !found || next.middle-first.middle > reach {
					break
				}
				at, low, high = center, min(low, center), max(high, center)
			}
			bow := round((high-low)*bars.squareOn()/limits.PPI, 5)
			s.Bow = max(s.Bow, bow)
			cases.count(bow > limits.Geometry.Bow)
		}
	}
	return cases
}
