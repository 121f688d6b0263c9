package card

import (
	"image"
	"math"
	"slices"

	"livescan/internal/sys/parallel"
)

// cells is a coarse map of an image, with one value for each square of cellSize pixels.
type cells struct {
	width, height int
	values        []float32
}

func newCells(width, height int) cells { return cells{width, height, make([]float32, width*height)} }

// where returns the map that is 1 at the cells that keep accepts and 0 elsewhere.
func (c cells) where(keep func(i int) bool) cells {
	out := newCells(c.width, c.height)
	for i := range out.values {
		if keep(i) {
			out.values[i] = 1
		}
	}
	return out
}

// blur returns the mean of the cells within reach of each cell; those off the map count as 0.
func (c cells) blur(reach int) cells {
	for range 2 { // each pass averages along rows and exchanges the axes
		out := newCells(c.height, c.width)
		for y := range c.height {
			row, sum := c.values[y*c.width:][:c.width], 0.0
			for x := -reach; x < c.width; x++ {
				if x+reach < c.width {
					sum += float64(row[x+reach])
				}
				if x > reach {
					sum -= float64(row[x-reach-1])
				}
				if x >= 0 {
					out.values[x*out.width+y] = float32(sum / float64(2*reach+1))
				}
			}
		}
		c = out
	}
	return c
}

// ridgeMask marks where friction ridges are: fine parallel lines that fill an
// area. Rules and handwriting have no furrows, captions are too low, and stains
// and grain have no direction.
func (t texture) ridgeMask(leastFurrow, margin, leastCoherence float64) cells {
	threshold := max(leastFurrow, margin*float64(paperLevel(t.furrows)))
	xx, yy, xy := t.xx.blur(1), t.yy.blur(1), t.xy.blur(1)
	ridged := t.furrows.where(func(i int) bool {
		furrows, energy := float64(t.furrows.values[i]), float64(xx.values[i]+yy.values[i])
		return furrows > threshold && furrows > furrowShare*math.Sqrt(energy) &&
			math.Hypot(float64(xx.values[i]-yy.values[i]), float64(2*xy.values[i])) > leastCoherence*energy
	})
	density := ridged.blur(coreReach)
	nearCore := density.where(func(i int) bool { return density.values[i] >= coreShare }).blur(coreReach)
	return density.where(func(i int) bool { return nearCore.values[i] > 1e-3 && density.values[i] >= edgeShare })
}

// faintRidgeMask is ridgeMask for ridges that barely stand out from the paper's grain, which averaging calms.
func (t texture) faintRidgeMask() cells {
	calmed := texture{t.xx.blur(1), t.yy.blur(1), t.xy.blur(1), t.furrows.blur(1)}
	return calmed.ridgeMask(minFaintFurrow, faintNoiseMargin, minFaintCoherence)
}

// paperLevel is the value on bare paper, which even a crowded card has some of.
func paperLevel(c cells) float32 {
	const every = 17
	var sample []float32
	for i := 0; i < len(c.values); i += every {
		sample = append(sample, c.values[i])
	}
	slices.Sort(sample)
	return sample[len(sample)/4]
}

// texture holds, for each cell, the mean products of its gradients, and
// the mean by which its pixels are lighter than those on both sides.
type texture struct{ xx, yy, xy, furrows cells }

// measureTexture works at half size, which calms noise and puts a ridge two pixels from its furrow.
func measureTexture(half *image.Gray) texture {
	const side, reach = cellSize / 2, 2
	width, height := half.Rect.Dx()/side, half.Rect.Dy()/side
	t := texture{newCells(width, height), newCells(width, height), newCells(width, height), newCells(width, height)}
	mean := func(sum int) float32 { return float32(sum) / (side * side) }
	_ = parallel.For(height-2, func(inner int) error {
		for i := (inner+1)*width + 1; i < (inner+2)*width-1; i++ {
			var xx, yy, xy, furrows int
			for y := range side {
				start := ((inner+1)*side+y)*half.Stride + i%width*side
				for p := start; p < start+side; p++ {
					dx, dy := int(half.Pix[p+1])-int(half.Pix[p-1]), int(half.Pix[p+half.Stride])-
						int(half.Pix[p-half.Stride])
					xx, yy, xy = xx+dx*dx, yy+dy*dy, xy+dx*dy
					across := max(int(half.Pix[p-reach]), int(half.Pix[p+reach]))
					down := max(int(half.Pix[p-reach*half.Stride]), int(half.Pix[p+reach*half.Stride]))
					furrows += max(0, int(half.Pix[p])-min(across, down))
				}
			}
			t.xx.values[i], t.yy.values[i], t.xy.values[i], t.furrows.values[i] = mean(xx), mean(yy),
				mean(xy), mean(furrows)
		}
		return nil
	})
	return t
}
