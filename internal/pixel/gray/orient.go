package gray

import "image"

// Transpose exchanges img's axes, so that code written for rows can measure columns.
func Transpose(img *image.Gray) *image.Gray {
	const rowsAsColumns = 5
	return Orient(img, rowsAsColumns)
}

// Orient returns img as a viewer shows it that honors a TIFF or Exif orientation code, 1 to 8.
func Orient(img *image.Gray, orientation int) *image.Gray {
	if orientation < 2 || orientation > 8 {
		return img
	}
	width, height := img.Rect.Dx(), img.Rect.Dy()
	// The stored pixel at the shown top left, and the steps to its right and below it.
	start, right, down := 0, 1, img.Stride
	if orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8 {
		start, right = start+width-1, -right
	}
	if orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7 {
		start, down = start+(height-1)*img.Stride, -down
	}
	if orientation >= 5 {
		out := image.NewGray(image.Rect(0, 0, height, width))
		to := Plane{out.Pix, 0, out.Stride}
		if right < 0 {
			start, to = start-(width-1), to.UpsideDown(width)
		}
		CopyTransposed(to, Plane{img.Pix, start, down}, width, height)
		return out
	}
	out := image.NewGray(image.Rect(0, 0, width, height))
	for y := range height {
		row := Row(out, y)
		for x := range row {
			row[x] = img.Pix[start+y*down+x*right]
		}
	}
	return out
}

// Plane is rows of pixels, of which the first starts at Pix[At]. A negative Stride runs backward.
type Plane struct {
	Pix        []uint8
	At, Stride int
}

// UpsideDown returns the first rows of p in reverse order.
func (p Plane) UpsideDown(rows int) Plane { return Plane{p.Pix, p.At + (rows-1)*p.Stride, -p.Stride} }

// CopyTransposed makes each column of from, which is width by height pixels, a row of to.
func CopyTransposed(to, from Plane, width, height int) {
	doneWidth, doneHeight := transposeFast(to, from, width, height)
	for y := range height {
		x := 0
		if y < doneHeight {
			x = doneWidth
		}
		for ; x < width; x++ {
			to.Pix[to.At+x*to.Stride+y] = from.Pix[from.At+y*from.Stride+x]
		}
	}
}
