package extract

import (
	"math"

	"livescan/internal/pixel/grid"
	"livescan/quality/sequence/internal/tuning"
)

const periodsTried = (tuning.FilterPeriods-1)/tuning.SpacingStride + 1

// measureSpacing returns, on a grid half as fine as the cells, the filter period that answers best.
func measureSpacing(n *normalized, f flow) plane {
	width, height := (f.angle.Width+1)/2, (f.angle.Height+1)/2
	var energies [periodsTried]plane
	for tried := range energies {
		energies[tried] = grid.New[float32](width, height)
	}
	for y := 0; y < f.angle.Height; y += 2 {
		for x := 0; x < f.angle.Width; x += 2 {
			if cell := y*f.angle.Width + x; f.hasRidges(cell) {
				bank, _ := filtersAcross(f.angle.Cells[cell])
				for tried := range energies {
					answer := bank[tried*tuning.SpacingStride].answer(n, x, y)
					energies[tried].Cells[y/2*width+x/2] = answer.Dot(answer)
				}
			}
		}
	}
	for _, energy := range energies {
		blur(energy, tuning.SpacingBlur)
	}
	periods := grid.New[float32](width, height)
	for i := range periods.Cells {
		periods.Cells[i] = peak(&energies, i) * tuning.SpacingStride
	}
	return periods
}

// peak fits a bell through the strongest answer at i and the two beside it.
func peak(energies *[periodsTried]plane, i int) float32 {
	best := 0
	for tried := range energies {
		if energies[tried].Cells[i] > energies[best].Cells[i] {
			best = tried
		}
	}
	middle := min(max(best, 1), periodsTried-2)
	level := func(tried int) float64 { return math.Log(float64(energies[tried].Cells[i]) + 1e-9) }
	before, here, after := level(middle-1), level(middle), level(middle+1)
	bend := 2*here - before - after
	if bend <= 0 {
		return float32(best)
	}
	return float32(min(max(float64(middle)+(after-before)/(2*bend), 0), periodsTried-1))
}
