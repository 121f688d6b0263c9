package card

import (
	"image"
	"math"

	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/quantile"
	"livescan/internal/sys/parallel"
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

// texture holds, for each cell, the mean products of its gradients, and
// the mean by which its pixels are lighter than those on both sides. Package ridge
// measures gradients too, but has no need to tell ridges from rules and handwriting.
type texture struct{ xx, yy, xy, furrows grid.Grid[float32] }

// measureTexture works at half size, which calms noise and puts a ridge two pixels from its furrow.
func measureTexture(half *image.Gray) texture {
	const side, reach = cellSize / 2, 2
	width, height := half.Rect.Dx()/side, half.Rect.Dy()/side
	plane := func() grid.Grid[float32] { return grid.New[float32](width, height) }
	t := texture{plane(), plane(), plane(), plane()}
	mean := func(sum int) float32 { return float32(sum) / (side * side) }
	_ = parallel.For(height-2, func(inner int) error {
		for i := (inner+1)*width + 1; i < (inner+2)*width-1; i++ {
			var xx, yy, xy, furrows int
			for y := range side {
				start := ((inner+1)*side+y)*half.Stride + i%width*side
				at := func(offset int) *[side]uint8 { return (*[side]uint8)(half.Pix[start+offset:]) }
				row, above, below := (*[side + 2*reach]uint8)(half.Pix[start-reach:]), at(-half.Stride), at(half.Stride)
				farAbove, farBelow := at(-reach*half.Stride), at(reach*half.Stride)
				for x := range side {
					dx, dy := int(row[x+reach+1])-int(row[x+reach-1]), int(below[x])-int(above[x])
					xx, yy, xy = xx+dx*dx, yy+dy*dy, xy+dx*dy
					across, down := max(int(row[x]), int(row[x+2*reach])), max(int(farAbove[x]), int(farBelow[x]))
					furrows += max(0, int(row[x+reach])-min(across, down))
				}
			}
			t.xx.Cells[i], t.yy.Cells[i], t.xy.Cells[i], t.furrows.Cells[i] = mean(xx), mean(yy),
				mean(xy), mean(furrows)
		}
		return nil
	})
	return t
}
