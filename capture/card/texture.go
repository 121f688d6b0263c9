package card

import (
	"image"

	"livescan/internal/pixel/grid"
	"livescan/internal/sys/parallel"
)

// texture holds, for each cell, the mean products of its gradients, and
// the mean by which its pixels are lighter than those on both sides. Package ridge
// measures gradients too, but has no need to tell ridges from rules and handwriting.
type texture struct{ xx, yy, xy, furrows grid.Grid[float32] }

// At half size, which calms noise, a cell has halfCell pixels to a side and a ridge lies furrowReach from its furrow.
const halfCell, furrowReach = cellSize / 2, 2

// measureTexture leaves the outermost cells blank.
func measureTexture(half *image.Gray) texture {
	width, height := half.Rect.Dx()/halfCell, half.Rect.Dy()/halfCell
	plane := func() grid.Grid[float32] { return grid.New[float32](width, height) }
	t := texture{plane(), plane(), plane(), plane()}
	_ = parallel.For(height-2, func(inner int) error {
		y := inner + 1
		for x := 1 + t.measureFast(half, y); x < width-1; x++ {
			t.measureCell(half, x, y)
		}
		return nil
	})
	return t
}

func (t texture) measureCell(half *image.Gray, column, line int) {
	const side, reach = halfCell, furrowReach
	var xx, yy, xy, furrows int
	for y := range side {
		start := (line*side+y)*half.Stride + column*side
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
	mean := func(sum int) float32 { return float32(sum) / (side * side) }
	i := line*t.xx.Width + column
	t.xx.Cells[i], t.yy.Cells[i], t.xy.Cells[i], t.furrows.Cells[i] = mean(xx), mean(yy), mean(xy), mean(furrows)
}
