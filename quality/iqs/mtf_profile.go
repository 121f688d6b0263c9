package iqs

import (
	"iter"
	"math"
	"math/cmplx"
	"slices"

	"livescan/internal/pixel/quantile"
)

// profile is a sine pattern averaged along its bars. Places are in pixels across them.
type profile struct {
	// cycles is the pattern's nominal frequency, in cycles a pixel.
	cycles  float64
	samples []sample
}

// sample is the mean of count pixels at nearly one place.
type sample struct{ place, level, count float64 }

// findShear returns how far the bars lean from the direction that the placement gives them.
// Averaging along the wrong direction would blur them.
func (c *calibration) findShear(patterns []Pattern) float64 {
	shears := []float64{}
	for _, p := range patterns {
		if p.CyclesPerMM/c.placement.pixelsPerMM() > alignCycles {
			continue
		}
		var all moments
		c.placement.visit(c.img, p.Box, func(_, _, level float64) { all.add(level) })
		// Each band's phase, with the pattern's ends tapered so that a part period does not pull it.
		bands := make([]complex128, int(p.H/shearLagMM)+1)
		c.placement.visit(c.img, p.Box, func(x, y, level float64) {
			taper := 1 + math.Cos(2*math.Pi*x/p.W)
			bands[int((y+p.H/2)/shearLagMM)] += cmplx.Rect(taper*(level-all.mean()), -2*math.Pi*p.CyclesPerMM*x)
		})
		var turn complex128
		for i := 1; i < len(bands)-1; i++ { // the last band is only part of one
			turn += bands[i] * cmplx.Conj(bands[i-1])
		}
		if swing := 2 * math.Sqrt(cmplx.Abs(turn)*float64(len(bands))) / all.count; swing >= alignLevels {
			shears = append(shears, cmplx.Phase(turn)/(2*math.Pi*p.CyclesPerMM*shearLagMM))
		}
	}
	if len(shears) == 0 {
		return 0
	}
	return quantile.Median(shears)
}

// averageAlongBars gathers pixels by their place across the bars. Interpolating them instead would lower the MTF.
func (c *calibration) averageAlongBars(p Pattern, shear float64) profile {
	scale := c.placement.pixelsPerMM()
	reach := (p.W + math.Abs(shear)*p.H) / 2 * scale
	bins := make([]sample, int(2*reach*binsPerPixel)+2)
	c.placement.visit(c.img, p.Box, func(x, y, level float64) {
		place := (x + shear*y) * scale
		bin := &bins[int((place+reach)*binsPerPixel)]
		bin.place, bin.level, bin.count = bin.place+place, bin.level+level, bin.count+1
	})
	bins = slices.DeleteFunc(bins, func(s sample) bool { return s.count == 0 })
	for i, bin := range bins {
		bins[i] = sample{bin.place / bin.count, bin.level / bin.count, bin.count}
	}
	return profile{p.CyclesPerMM / scale, bins}
}

// findStretch returns the true frequencies over the nominal ones: a scanner's scale is never exact.
func findStretch(profiles []profile) float64 {
	var stretches []float64
	for _, p := range profiles {
		if p.cycles > alignCycles || p.cycles*p.span() < samplePeriods {
			continue
		}
		best, widest := 1.0, 0.0
		for step := -stretchSteps; step <= stretchSteps; step++ {
			stretch := 1 + stretchRange*float64(step)/stretchSteps
			if explained := p.fit(stretch, 1).variance; explained > widest {
				best, widest = stretch, explained
			}
		}
		if math.Sqrt(2*widest) >= alignLevels {
			stretches = append(stretches, best)
		}
	}
	if len(stretches) == 0 {
		return 1
	}
	return quantile.Median(stretches)
}

func (p profile) span() float64 { return p.samples[len(p.samples)-1].place - p.samples[0].place }

// windows yields the stretch around each period that is long enough to place its peak and valley between pixels.
func (p profile) windows() iter.Seq[profile] {
	index := func(place float64) int {
		i, _ := slices.BinarySearchFunc(p.samples, place, func(s sample, place float64) int {
			return int(math.Copysign(1, s.place-place))
		})
		return i
	}
	return func(yield func(profile) bool) {
		length := min(p.span(), max(samplePixels, samplePeriods/p.cycles))
		for offset := 0.0; offset <= p.span()-length; offset += max(1, 1/p.cycles) {
			start := p.samples[0].place + offset
			if !yield(profile{p.cycles, p.samples[index(start-epsilon):index(start+length+epsilon)]}) {
				return
			}
		}
	}
}
