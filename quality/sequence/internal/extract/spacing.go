package extract

import (
	"math"

	"livescan/quality/sequence/internal/tuning"
)

const periodsTried = (tuning.FilterPeriods-1)/tuning.SpacingStride + 1

// measureSpacing returns, on a grid half as fine as the cells, the filter period that answers best.
func measureSpacing(r *relief, f flow) plane {
	width, height := (f.angle.width+1)/2, (f.angle.height+1)/2
	var energies [periodsTried]plane
	for tried := range energies {
		energy := newPlane(width, height)
		for i := range energy.values {
			x, y := i%width*2, i/width*2
			if cell := y*f.angle.width + x; f.hasRidges(cell) {
				bank, _ := filtersAcross(f.angle.values[cell])
				answer := bank[tried*tuning.SpacingStride].answer(r, x, y)
				energy.values[i] = answer.Dot(answer)
			}
		}
		energies[tried] = energy.blurred(tuning.SpacingBlur)
	}
	periods := newPlane(width, height)
	for i := range periods.values {
		periods.values[i] = peak(&energies, i) * tuning.SpacingStride
	}
	return periods
}

// peak fits a bell through the strongest answer at i and the two beside it.
func peak(energies *[periodsTried]plane, i int) float32 {
	best := 0
	for tried := range energies {
		if energies[tried].values[i] > energies[best].values[i] {
			best = tried
		}
	}
	middle := min(max(best, 1), periodsTried-2)
	level := func(tried int) float64 { return math.Log(float64(energies[tried].values[i]) + 1e-9) }
	before, here, after := level(middle-1), level(middle), level(middle+1)
	bend := 2*here - before - after
	if bend <= 0 {
		return float32(best)
	}
	return float32(min(max(float64(middle)+(after-before)/(2*bend), 0), periodsTried-1))
}
