package cardtest

import (
	"image"
	"math"

	"livescan/internal/pixel/gray"
)

// Warp returns an image of the given size, whose point (x, y) shows the point of page that from gives.
// Where that is off the page, it shows a light gray bed.
func Warp(page *image.Gray, size image.Point, from func(x, y float64) (float64, float64)) *image.Gray {
	const bed, piece = 235, 32 // from is taken as straight within a piece of a row
	out := gray.Filled(size.X, size.Y, bed)
	lastX, lastY := uint64(page.Rect.Dx()-1), uint64(page.Rect.Dy()-1)
	fine := func(x, y int) (int64, int64) {
		u, v := from(float64(x), float64(y))
		return int64(math.Round(u * unit)), int64(math.Round(v * unit))
	}
	for y := range size.Y {
		row := gray.Row(out, y)
		for start := 0; start < size.X; start += piece {
			u, v := fine(start, y)
			endU, endV := fine(start+piece, y)
			stepU, stepV := (endU-u)/piece, (endV-v)/piece
			for x := start; x < min(start+piece, size.X); x, u, v = x+1, u+stepU, v+stepV {
				if uint64(u>>16) < lastX && uint64(v>>16) < lastY {
					level := sample(page.Pix[int(v>>16)*page.Stride+int(u>>16):], page.Stride, uint8(u>>8), uint8(v>>8))
					row[x] = uint8((level + unit/2) >> 16)
				}
			}
		}
	}
	return out
}

// Turned returns the page turned clockwise by some degrees, on a bed that just holds it.
func Turned(page *image.Gray, degrees float64) *image.Gray {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	w, h := float64(page.Rect.Dx()), float64(page.Rect.Dy())
	wide, high := w*math.Abs(cos)+h*math.Abs(sin), w*math.Abs(sin)+h*math.Abs(cos)
	return Warp(page, image.Pt(int(wide), int(high)), func(x, y float64) (float64, float64) {
		x, y = x-wide/2, y-high/2
		return w/2 + x*cos + y*sin, h/2 + y*cos - x*sin
	})
}

// Stretched returns the page made so many times wider and higher.
func Stretched(page *image.Gray, across, down float64) *image.Gray {
	size := image.Pt(int(across*float64(page.Rect.Dx())), int(down*float64(page.Rect.Dy())))
	return Warp(page, size, func(x, y float64) (float64, float64) { return x / across, y / down })
}

// Slipped returns the page as a feeder gives it that takes extra rows more for those from first to last.
func Slipped(page *image.Gray, first, last, extra int) *image.Gray {
	return Warp(page, page.Rect.Size().Add(image.Pt(0, extra)), func(x, y float64) (float64, float64) {
		return x, y - float64(extra)*min(max((y-float64(first))/float64(last+extra-first), 0), 1)
	})
}

// Photographed returns the page from a camera that is tilted, so that the scale changes by these shares across it.
func Photographed(page *image.Gray, across, down float64) *image.Gray {
	const margin = 1.15
	w, h := float64(page.Rect.Dx()), float64(page.Rect.Dy())
	return Warp(page, image.Pt(int(margin*w), int(margin*h)), func(x, y float64) (float64, float64) {
		x, y = x-margin*w/2, y-margin*h/2
		depth := 1 + across*x/w + down*y/h
		return w/2 + x/depth, h/2 + y/depth
	})
}

// Beside returns two pages on one bed, with the second's top left corner at a point.
func Beside(first, second *image.Gray, at image.Point) *image.Gray {
	size := first.Rect.Union(second.Rect.Add(at)).Size()
	bed := gray.Filled(size.X, size.Y, 235)
	for y := range first.Rect.Dy() {
		copy(gray.Row(bed, y), gray.Row(first, y))
	}
	for y := range second.Rect.Dy() {
		copy(gray.Row(bed, at.Y+y)[at.X:], gray.Row(second, y))
	}
	return bed
}

// Posterized returns the page with so few gray levels.
func Posterized(page *image.Gray, levels int) *image.Gray {
	out := gray.Crop(page, page.Rect)
	for i, level := range out.Pix {
		out.Pix[i] = uint8((int(level)*(levels-1) + 127) / 255 * 255 / (levels - 1))
	}
	return out
}
