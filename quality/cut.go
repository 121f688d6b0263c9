package quality

import (
	"image"

	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
)

// cutShare returns the share of a print's outline along which its ridges are cut
// off, by the image's edge or by the blank padding that brings it to a standard size.
func (e *examination) cutShare(cells grid.Region) float64 {
	img, m := e.Image, e.ridges
	skin, bounds, inside := cells.Mask(m.Contact), cells.Bounds(m.Contact), e.content.Inset(cutInset)
	cut := 0
	// count looks at one stretch of the edge, and at the cell a little way in from it.
	count := func(stretch image.Rectangle, inwards image.Point) {
		cell := stretch.Min.Add(inwards.Mul(ridge.CellSize)).Sub(img.Rect.Min).Div(ridge.CellSize)
		if darkest, _ := extremes(img, stretch); skin.At(cell.X, cell.Y) && darkest <= m.Tone.At(cell.X, cell.Y).Mean {
			cut++
		}
	}
	for x := inside.Min.X; x < inside.Max.X; x += ridge.CellSize {
		count(image.Rect(x, inside.Min.Y, x+ridge.CellSize, inside.Min.Y+1), image.Pt(0, 1))
		count(image.Rect(x, inside.Max.Y-1, x+ridge.CellSize, inside.Max.Y), image.Pt(0, -1))
	}
	for y := inside.Min.Y; y < inside.Max.Y; y += ridge.CellSize {
		count(image.Rect(inside.Min.X, y, inside.Min.X+1, y+ridge.CellSize), image.Pt(1, 0))
		count(image.Rect(inside.Max.X-1, y, inside.Max.X, y+ridge.CellSize), image.Pt(-1, 0))
	}
	return float64(cut) / float64(2*(bounds.Dx()+bounds.Dy()))
}

// withoutPadding returns the bounds of img less the rows and columns at its edges that are of one level.
func withoutPadding(img *image.Gray) image.Rectangle {
	r := img.Rect
	even := func(x0, y0, x1, y1 int) bool {
		darkest, lightest := extremes(img, image.Rect(x0, y0, x1, y1))
		return !r.Empty() && lightest-darkest <= paddingSpread
	}
	for even(r.Min.X, r.Min.Y, r.Max.X, r.Min.Y+1) {
		r.Min.Y++
	}
	for even(r.Min.X, r.Max.Y-1, r.Max.X, r.Max.Y) {
		r.Max.Y--
	}
	for even(r.Min.X, r.Min.Y, r.Min.X+1, r.Max.Y) {
		r.Min.X++
	}
	for even(r.Max.X-1, r.Min.Y, r.Max.X, r.Max.Y) {
		r.Max.X--
	}
	return r
}

func extremes(img *image.Gray, area image.Rectangle) (darkest, lightest uint8) {
	area, darkest = area.Intersect(img.Rect), 255
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for _, level := range img.Pix[img.PixOffset(area.Min.X, y):][:area.Dx()] {
			darkest, lightest = min(darkest, level), max(lightest, level)
		}
	}
	return darkest, lightest
}
