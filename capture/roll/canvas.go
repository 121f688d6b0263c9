package roll

import (
	"image"

	"livescan/internal/pixel/gray"
)

// canvas is the print being joined. Its coordinates are those of the first
// frame, with a margin all round for frames that have drifted.
type canvas struct {
	size   image.Point // of a frame
	pixels *image.Gray
	// depths holds, for each pixel, how deep it lay inside the contact of its frame.
	depths *image.Gray
	seam   seam
}

// newCanvas starts from the first frame; the margin repeats its border.
func newCanvas(first *image.Gray) *canvas {
	size := first.Rect.Size()
	area := image.Rectangle{Max: size}.Inset(-maxOffset)
	c := &canvas{size: size, pixels: image.NewGray(area), depths: image.NewGray(area)}
	for y := range area.Dy() {
		from, to := gray.Row(first, min(max(y-maxOffset, 0), size.Y-1)), gray.Row(c.pixels, y)
		copy(to[maxOffset:], from)
		for x := range maxOffset {
			to[x], to[len(to)-1-x] = from[0], from[size.X-1]
		}
	}
	return c
}

// limited keeps a shift within the margin. Only a roll that has slipped goes beyond it.
func limited(shift image.Point) image.Point {
	return image.Pt(min(max(shift.X, -maxOffset), maxOffset), min(max(shift.Y, -maxOffset), maxOffset))
}

// window returns a frame's worth of the canvas, sharing its pixels.
func (c *canvas) window(at image.Point) *image.Gray {
	at = limited(at)
	return &image.Gray{
		Pix: c.pixels.Pix[c.pixels.PixOffset(at.X, at.Y):], Stride: c.pixels.Stride, Rect: image.Rectangle{Max: c.size},
	}
}

// cover lays a whole frame on the canvas.
func (c *canvas) cover(frame *view, shift image.Point) {
	for y := range c.size.Y {
		c.joinRow(frame, limited(shift), y, 0, true)
	}
}

// fill takes from a frame without a contact only the specks that the canvas lacks.
func (c *canvas) fill(frame *view, shift image.Point) {
	for y := range c.size.Y {
		c.joinRow(frame, limited(shift), y, c.size.X, true)
	}
}

// join lays a frame on the canvas on one side of a seam that runs near column around.
func (c *canvas) join(frame *view, shift image.Point, around int, rightward bool) {
	shift = limited(shift)
	for y, x := range c.seam.cut(c.window(shift), frame.image, around-shift.X) {
		c.joinRow(frame, shift, y, x, rightward)
	}
}

// joinRow gives each pixel of a row to whichever of canvas and frame had it
// deeper inside a contact. Between equals the seam decides: the frame gets the side that the finger rolls to.
func (c *canvas) joinRow(frame *view, shift image.Point, y, seamX int, rightward bool) {
	start := c.pixels.PixOffset(shift.X, y+shift.Y)
	pixels, depths := c.pixels.Pix[start:][:c.size.X], c.depths.Pix[start:][:c.size.X]
	source, cells := gray.Row(frame.image, y), frame.depthRow(y)
	lay := func(from, to int, winsTies uint8) {
		for col := from / cell; col*cell < to; col++ {
			depth := cells[min(col, len(cells)-1)]
			if depth+winsTies == 0 {
				continue
			}
			for x, end := max(col*cell, from), min((col+1)*cell, to); x < end; x++ {
				if depth+winsTies > depths[x] {
					pixels[x], depths[x] = source[x], depth
				}
			}
		}
	}
	if rightward {
		lay(0, seamX, 0)
		lay(seamX, c.size.X, 1)
	} else {
		lay(0, seamX, 1)
		lay(seamX, c.size.X, 0)
	}
}
