package iqs

import (
	"image"
	"math"
	"slices"

	"livescan/internal/pixel/gray"
	"livescan/internal/pixel/quantile"
)

// strip is some rows of a ruling, averaged along the bars.
type strip struct {
	top, rows int
	middle    float64
	// profile[i] is the mean level at place origin+i. A place is the column at which
	// the bar through it meets the image's first row, so strips can be compared.
	profile []float64
	origin  float64
	// variance is that of the strip's pixels.
	variance float64
	// centers is the places of the dark bars, and swing their usual amplitude.
	centers []float64
	swing   float64
}

// newStrip averages the columns that every row from top to bottom reaches.
func newStrip(img *image.Gray, top, bottom int, slope float64) strip {
	s := strip{top: top, rows: bottom - top, middle: float64(top+bottom-1) / 2}
	s.variance = momentsOf(img, image.Rect(0, top, img.Rect.Dx(), bottom)).variance()
	margin := int(math.Ceil(math.Abs(slope)*float64(s.rows)/2)) + 1
	s.origin = float64(margin) - slope*s.middle
	s.profile = make([]float64, max(0, img.Rect.Dx()-2*margin))
	for y := top; y < bottom && len(s.profile) > 0; y++ {
		shift, part := math.Modf(float64(margin) + slope*(float64(y)-s.middle))
		row := gray.Row(img, y)[int(shift):]
		for i := range s.profile {
			s.profile[i] += (float64(row[i])*(1-part) + float64(row[i+1])*part) / float64(s.rows)
		}
	}
	return s
}

// roughPeriod returns the usual distance between the profile's falls from light to dark, if they are regular.
func (s strip) roughPeriod() (period float64, regular bool) {
	var levels moments
	for _, level := range s.profile {
		levels.add(level)
	}
	if len(s.profile) == 0 || levels.variance() < minBarVariance*s.variance {
		return 0, false
	}
	// Comparing each level with one a little before it ignores shading and the ruling's surround.
	falls := make([]float64, max(1, len(s.profile)-gradientReach))
	for i := range len(s.profile) - gradientReach {
		falls[i] = s.profile[i] - s.profile[i+gradientReach]
	}
	steep := faintBar * quantile.Of(falls, steepQuantile)
	var gaps []float64
	last, risen := -1, false
	for i, fall := range falls {
		risen = risen || fall < -steep
		if risen && fall > steep {
			if last >= 0 {
				gaps = append(gaps, float64(i-last))
			}
			last, risen = i, false
		}
	}
	if len(gaps) < minBars-1 || slices.Max(s.profile)-slices.Min(s.profile) < minBarContrast {
		return 0, false
	}
	var even moments
	usual := quantile.Median(gaps)
	for _, gap := range gaps {
		if math.Abs(gap-usual) <= max(1, regularGap*usual) {
			even.add(gap)
		}
	}
	return even.mean(), even.count >= regularShare*float64(len(gaps))
}

// wave returns how deep a dark bar centered at the profile's index would be, and how far off its true center is.
// It takes them from one period's sine and cosine, so the bar's width and edge shape do not matter.
func (s strip) wave(center, period float64) (depth, offset float64) {
	var levels, sines, cosines, sineLevels, cosineLevels float64
	for i := max(0, int(center-period/2)); i < len(s.profile) && float64(i) < center+period/2+1; i++ {
		weight := min(1, max(0, period/2+0.5-math.Abs(float64(i)-center)))
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) - center) / period)
		level := weight * s.profile[i]
		levels, sines, cosines = levels+level, sines+weight*sin, cosines+weight*cos
		sineLevels, cosineLevels = sineLevels+level*sin, cosineLevels+level*cos
	}
	mean := levels / period
	odd, even := mean*sines-sineLevels, mean*cosines-cosineLevels
	return 2 * even / period, math.Atan2(odd, even) * period / (2 * math.Pi)
}

// findBars sets centers and swing. The outermost bars are left out, since the ruling's edge may cut them.
func (s *strip) findBars(period float64) {
	var centers, depths []float64
	for at := period / 2; at < float64(len(s.profile))-period/2; at += period / 4 {
		depth, offset := s.wave(at, period)
		if depth < minBarContrast/2*faintBar || math.Abs(offset) > period/4 {
			continue
		}
		center := at
		for range centerRounds {
			center += offset
			depth, offset = s.wave(center, period)
		}
		if len(centers) == 0 || s.origin+center > centers[len(centers)-1]+period/2 {
			centers, depths = append(centers, s.origin+center), append(depths, depth)
		}
	}
	if len(centers) < minBars {
		return
	}
	swing := quantile.Of(depths, clearQuantile)
	var distinct []float64
	for i, center := range centers {
		if depths[i] >= faintBar*swing {
			distinct = append(distinct, center)
		}
	}
	for _, run := range unbroken(distinct, period) {
		if len(run) >= minBars {
			s.centers, s.swing = append(s.centers, run[1:len(run)-1]...), swing
		}
	}
}

// unbroken splits centers where too many bars are missing to count across the gap.
func unbroken(centers []float64, period float64) [][]float64 {
	var runs [][]float64
	start := 0
	for i := range centers {
		if i+1 == len(centers) || centers[i+1]-centers[i] > maxBarGap*period {
			runs, start = append(runs, centers[start:i+1]), i+1
		}
	}
	return runs
}

// nearest returns the center within half a period of place.
func (s strip) nearest(place, period float64) (center float64, found bool) {
	i, _ := slices.BinarySearch(s.centers, place-period/2)
	if i == len(s.centers) || s.centers[i] >= place+period/2 {
		return 0, false
	}
	return s.centers[i], true
}

// hasHardEdges reports whether the bars go from dark to light with no gray pixel between.
func (s strip) hasHardEdges(img *image.Gray) bool {
	dark, light := slices.Min(s.profile), slices.Max(s.profile)
	between := 0
	for y := s.top; y < s.top+s.rows; y++ {
		for _, level := range gray.Row(img, y) {
			if math.Abs(float64(level)-(dark+light)/2) < (light-dark)/4 {
				between++
			}
		}
	}
	return float64(between) < hardEdgeShare*float64(s.rows*img.Rect.Dx())
}

// snapsToPixels reports whether the bars' edges fall on whole pixels, as hard edges still do after smoothing.
func (s strip) snapsToPixels(slope float64) bool {
	var agreement moments
	for _, center := range s.centers {
		agreement.add(math.Cos(4 * math.Pi * (center + slope*s.middle)))
	}
	return agreement.mean() > snappedAgreement
}
