package ridge

import (
	"image"

	"livescan/internal/pixel/gray"
	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/quantile"
)

// Tone holds the gray levels of a cell, measured at half size so that grain does not count.
type Tone struct{ Darkest, Mean, Lightest uint8 }

// Spread returns the distance from the darkest level to the lightest.
func (t Tone) Spread() float64 { return float64(t.Lightest - t.Darkest) }

// Solid reports whether the cell is black throughout, like a punch hole or a pool of ink.
func (t Tone) Solid() bool { return t.Lightest <= solidLevel }

// gradient holds a cell's sums of gradient products: its structure tensor.
type gradient struct{ xx, yy, xy int32 }

const (
	halfCell = CellSize / 2
	// bandSlack lets a vector register read past the last cell.
	bandSlack = 2
)

// measureCells reads img once, a row of cells at a time.
func measureCells(img *image.Gray) (grid.Grid[Tone], grid.Grid[gradient]) {
	width, height := img.Rect.Dx()/CellSize, img.Rect.Dy()/CellSize
	tones, gradients := grid.New[Tone](width, height), grid.New[gradient](width, height)
	if len(tones.Cells) == 0 {
		return tones, gradients
	}
	// The band has one more row and column than its cells, for the differences.
	stride := width*halfCell + 1
	band := make([]uint8, stride*(halfCell+1)+bandSlack)
	for y := range height {
		for row := range halfCell + 1 {
			top := min(y*CellSize+2*row, img.Rect.Dy()-2)
			halveRows(band[row*stride:][:stride], gray.Row(img, top), gray.Row(img, top+1))
		}
		for x := range width {
			tones.Cells[y*width+x], gradients.Cells[y*width+x] = measureCell(band[x*halfCell:], stride)
		}
	}
	return tones, gradients
}

// halveRows averages two rows into out, whose last value repeats the one before.
func halveRows(out, upper, lower []uint8) {
	last := len(out) - 1
	gray.Halve(out[:last], upper, lower)
	out[last] = out[last-1]
}

func measureCellPlain(pix []uint8, stride int) (Tone, gradient) {
	var g gradient
	darkest, lightest, sum := int32(255), int32(0), int32(0)
	for y := range halfCell {
		upper, lower := (*[halfCell + 1]uint8)(pix[y*stride:]), (*[halfCell + 1]uint8)(pix[(y+1)*stride:])
		for x := range halfCell {
			level := int32(upper[x])
			falling, rising := int32(lower[x+1])-level, int32(upper[x+1])-int32(lower[x])
			dx, dy := falling+rising, falling-rising
			g.xx += dx * dx
			g.yy += dy * dy
			g.xy += dx * dy
			darkest, lightest, sum = min(darkest, level), max(lightest, level), sum+level
		}
	}
	return Tone{uint8(darkest), uint8(sum / (halfCell * halfCell)), uint8(lightest)}, g
}

// paperLevel takes the background from the lightest cells; in a tight crop these are the valleys.
func paperLevel(tones grid.Grid[Tone]) float64 {
	var counts [256]int
	for _, t := range tones.Cells {
		counts[t.Lightest]++
	}
	return float64(quantile.OfHistogram(counts[:], paperQuantile))
}
