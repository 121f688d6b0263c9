package iqs

import (
	"errors"
	"image"
	"iter"
	"math"
	"slices"

	"livescan/internal/pixel/gray"
	"livescan/internal/pixel/quantile"
)

var errNoRuling = errors.New("No ruling was found in the image. Scan a Ronchi ruling of one bar a millimeter, " +
	"flat on the glass.")

// ruling is the bars found in an image, which is transposed if need be so that they stand upright.
type ruling struct {
	img *image.Gray
	// lying says that the bars run from left to right in the scan.
	lying bool
	// slope is the bars' step to the right for each row, and period their spacing along a row.
	slope, period float64
	strips        []strip
	// oneWay is 1 if all the edges in the image are parallel, and less the more they turn.
	oneWay float64
	// doubt is how far, in pixels, the image leaves a distance between two bars uncertain.
	doubt float64
}

// bar is one dark bar of a strip. Bars a millimeter apart differ in number by one.
type bar struct {
	number int
	center float64
}

func findRuling(img *image.Gray) (*ruling, error) {
	if min(img.Rect.Dx(), img.Rect.Dy()) < minBars*minPeriod {
		return nil, errNoRuling
	}
	r := standUpright(img)
	if !r.guessPeriod() {
		return nil, errNoRuling
	}
	for range slopeRounds {
		r.locateBars()
		r.correctSlope()
	}
	r.locateBars()
	if !r.fitPeriod() || r.oneWay < minOneWay && !r.runsStraight() {
		return nil, errNoRuling
	}
	r.weighDoubt()
	return r, nil
}

// squareOn turns a length along a row into one at right angles to the bars.
func (r *ruling) squareOn() float64 { return 1 / math.Hypot(1, r.slope) }

// standUpright takes the bars' direction from the image's gradients.
func standUpright(img *image.Gray) *ruling {
	var xx, yy, xy int
	for y := gradientReach; y < img.Rect.Dy()-gradientReach; y++ {
		above, row, below := gray.Row(img, y-gradientReach), gray.Row(img, y), gray.Row(img, y+gradientReach)
		for x := gradientReach; x < len(row)-gradientReach; x++ {
			dx, dy := int(row[x+gradientReach])-int(row[x-gradientReach]), int(below[x])-int(above[x])
			xx, yy, xy = xx+dx*dx, yy+dy*dy, xy+dx*dy
		}
	}
	r := &ruling{img: img, lying: yy > xx}
	if r.lying {
		r.img, xx, yy = gray.Transpose(img), yy, xx
	}
	r.oneWay = math.Hypot(float64(xx-yy), 2*float64(xy)) / float64(xx+yy+1)
	r.slope = -math.Tan(math.Atan2(2*float64(xy), float64(xx-yy)) / 2)
	return r
}

// cut splits the image into at least two strips of about so many rows.
func (r *ruling) cut(rows float64) []strip {
	height := r.img.Rect.Dy()
	strips := make([]strip, max(2, int(float64(height)/rows)))
	for i := range strips {
		strips[i] = newStrip(r.img, i*height/len(strips), (i+1)*height/len(strips), r.slope)
	}
	return strips
}

func (r *ruling) guessPeriod() bool {
	var periods []float64
	for _, s := range r.cut(firstStripRows) {
		if period, regular := s.roughPeriod(); regular {
			periods = append(periods, period)
		}
	}
	if len(periods) == 0 {
		return false
	}
	r.period = quantile.Median(periods)
	return r.period >= minPeriod && r.period <= maxPeriod
}

// locateBars finds the bars in quarter-inch strips, and drops the strips that lie off the ruling.
func (r *ruling) locateBars() {
	r.strips = r.cut(fieldInches * mmPerInch * r.period)
	strongest := 0.0
	for i := range r.strips {
		r.strips[i].findBars(r.period)
		strongest = max(strongest, r.strips[i].swing)
	}
	r.strips = slices.DeleteFunc(r.strips, func(s strip) bool { return s.swing <= faintBar*strongest })
}

// runsStraight reports whether most bars go on in the next strip about where they left off. The ridges of a
// finger, however evenly spaced, curve away.
func (r *ruling) runsStraight() bool {
	bars, straight := 0, 0
	for k := 1; k < len(r.strips); k++ {
		for _, from := range r.strips[k-1].centers {
			if to, found := r.strips[k].nearest(from, r.period); found {
				bars++
				if math.Abs(to-from) <= straightDrift*r.period {
					straight++
				}
			}
		}
	}
	return bars >= minBars && float64(straight) >= straightShare*float64(bars)
}

// correctSlope removes the drift of the bars from each strip to the next.
func (r *ruling) correctSlope() {
	var drift moments
	for k := 1; k < len(r.strips); k++ {
		above, below := r.strips[k-1], r.strips[k]
		for _, from := range above.centers {
			if to, found := below.nearest(from, r.period); found {
				drift.add((to - from) / (below.middle - above.middle))
			}
		}
	}
	if drift.count > 0 {
		r.slope += drift.mean()
	}
}

// runs yields each unbroken row of bars, numbered.
func (r *ruling) runs() iter.Seq[[]bar] {
	return func(yield func([]bar) bool) {
		for _, s := range r.strips {
			for _, centers := range unbroken(s.centers, r.period) {
				run := []bar{{0, centers[0]}}
				for i, center := range centers[1:] {
					run = append(run,
						bar{run[i].number + max(1, int(math.Round((center-centers[i])/r.period))), center})
				}
				if !yield(run) {
					return
				}
			}
		}
	}
}

// fitPeriod replaces the rough period by the least-squares one over all bars.
func (r *ruling) fitPeriod() bool {
	var covariance, variance float64
	for run := range r.runs() {
		var line regression
		for _, b := range run {
			line.add(float64(b.number), b.center)
		}
		covariance += line.covariance() * line.x.count
		variance += line.x.variance() * line.x.count
	}
	if variance == 0 {
		return false
	}
	r.period = covariance / variance
	return true
}

// weighDoubt works out what the image's noise, or edges that fall on whole pixels, can do to a distance.
func (r *ruling) weighDoubt() {
	s := r.strips[len(r.strips)/2]
	pixelNoise := differenceNoise(r.img) / math.Sqrt2
	phaseNoise := pixelNoise * math.Sqrt(2/(r.period*float64(s.rows))) / s.swing
	r.doubt = distanceSigmas * math.Sqrt2 * phaseNoise * r.period / (2 * math.Pi)
	if s.hasHardEdges(r.img) || s.snapsToPixels(r.slope) {
		r.doubt += hardEdgePixels
	}
	r.doubt = max(r.doubt, leastDoubtPixels)
}
