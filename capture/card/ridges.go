package card

import (
	"math"

	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/quantile"
)

// ridgeMask marks where friction ridges are: fine parallel lines that fill an
// area. Rules and handwriting have no furrows, captions are too low, and stains
// and grain have no direction.
func (t texture) ridgeMask(leastFurrow, margin, leastCoherence float64) grid.Mask {
	threshold := max(leastFurrow, margin*float64(paperLevel(t.furrows)))
	xx, yy, xy := grid.Blur(t.xx, 1), grid.Blur(t.yy, 1), grid.Blur(t.xy, 1)
	ridged := grid.Make(t.furrows, func(i int) bool {
		furrows, energy := float64(t.furrows.Cells[i]), float64(xx.Cells[i]+yy.Cells[i])
		return furrows > threshold && furrows > furrowShare*math.Sqrt(energy) &&
			math.Hypot(float64(xx.Cells[i]-yy.Cells[i]), float64(2*xy.Cells[i])) > leastCoherence*energy
	})
	density := grid.Density(ridged, coreReach)
	nearCore := grid.Density(grid.Make(density, func(i int) bool { return density.Cells[i] >= coreShare }), coreReach)
	return grid.Make(density, func(i int) bool { return nearCore.Cells[i] > 1e-3 && density.Cells[i] >= edgeShare })
}

// faintRidgeMask is ridgeMask for ridges that barely stand out from the paper's grain, which averaging calms.
func (t texture) faintRidgeMask() grid.Mask {
	calmed := texture{grid.Blur(t.xx, 1), grid.Blur(t.yy, 1), grid.Blur(t.xy, 1), grid.Blur(t.furrows, 1)}
	return calmed.ridgeMask(minFaintFurrow, faintNoiseMargin, minFaintCoherence)
}

// paperLevel is the value on bare paper, which even a crowded card has some of.
func paperLevel(c grid.Grid[float32]) float32 {
	const every = 17
	var sample []float32
	for i := 0; i < len(c.Cells); i += every {
		sample = append(sample, c.Cells[i])
	}
	return quantile.Of(sample, 0.25)
}
