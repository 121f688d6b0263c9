package viewer

import (
	"image"
	"math"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"livescan/internal/pixel/gray"
)

// pyramid is an image and its successive halves, so that a reduced view is quick and shows no moiré.
type pyramid []image.Image

// newPyramid is slow: call it off the UI thread.
func newPyramid(img image.Image) pyramid {
	const smallest = 256
	if _, isGray := img.(*image.Gray); !isGray {
		opaque := image.NewRGBA(image.Rectangle{Max: img.Bounds().Size()})
		draw.Draw(opaque, opaque.Rect, image.White, image.Point{}, draw.Src)
		draw.Draw(opaque, opaque.Rect, img, img.Bounds().Min, draw.Over)
		img = opaque
	}
	levels := pyramid{img}
	for size := img.Bounds().Size(); max(size.X, size.Y) > smallest && min(size.X, size.Y) > 1; size = size.Div(2) {
		levels = append(levels, halve(levels[len(levels)-1]))
	}
	return levels
}

func halve(img image.Image) image.Image {
	if plane, ok := img.(*image.Gray); ok {
		return gray.Shrink(plane, 2)
	}
	half := image.NewRGBA(image.Rectangle{Max: img.Bounds().Size().Div(2)})
	draw.ApproxBiLinear.Scale(half, half.Rect, img, img.Bounds(), draw.Src, nil)
	return half
}

// zooms are the steps, in screen pixels for each image pixel. Whole numbers keep pixels square.
var zooms = []float64{1.0 / 16, 1.0 / 8, 1.0 / 4, 1.0 / 2, 1, 2, 3, 4, 6, 8, 16}

// lens says which part of an image a view shows. Its units are the screen's own pixels.
type lens struct {
	levels pyramid
	view   image.Point
	// zoom is zero while the image is fitted to the view.
	zoom float64
	// x and y are the point of the image in the middle of the view.
	x, y float64
}

func (l *lens) size() image.Point { return l.levels[0].Bounds().Size() }

// fitting never enlarges, so that a print which has room is shown at true pixels.
func (l *lens) fitting() float64 {
	size := l.size()
	return min(1, float64(max(1, l.view.X))/float64(size.X), float64(max(1, l.view.Y))/float64(size.Y))
}

func (l *lens) scale() float64 {
	if l.zoom == 0 {
		return l.fitting()
	}
	return l.zoom
}

// step returns the next zoom in or out; beyond the last one out, that is the fit.
func (l *lens) step(in bool) float64 {
	smaller := 0.0
	for _, zoom := range zooms {
		if in && zoom > l.scale() {
			return zoom
		}
		if zoom < l.scale() && zoom > l.fitting() {
			smaller = zoom
		}
	}
	if in {
		return l.zoom
	}
	return smaller
}

// zoomAbout changes the zoom and keeps in place the point at an offset from the view's middle.
func (l *lens) zoomAbout(zoom, dx, dy float64) {
	before := l.scale()
	l.zoom = zoom
	shift := l.scale()/before - 1
	l.pan(dx*shift, dy*shift)
}

// pan moves the view over the image, but never past its edge.
func (l *lens) pan(dx, dy float64) {
	scale := l.scale()
	within := func(center float64, size, view int) float64 {
		half := min(float64(size), float64(view)/scale) / 2
		return max(half, min(center, float64(size)-half))
	}
	l.x = within(l.x+dx/scale, l.size().X, l.view.X)
	l.y = within(l.y+dy/scale, l.size().Y, l.view.Y)
}

// render draws the view. From 100% up each image pixel is shown as it is, with no smoothing.
func (l *lens) render(view image.Point) *image.RGBA {
	l.view = view
	l.pan(0, 0)
	scale, level := l.scale(), 0
	left, top := math.Round(float64(view.X)/2-l.x*scale), math.Round(float64(view.Y)/2-l.y*scale)
	for ; scale <= 0.5 && level+1 < len(l.levels); level++ {
		scale *= 2
	}
	method := draw.NearestNeighbor
	if scale < 1 {
		method = draw.ApproxBiLinear
	}
	out, source := image.NewRGBA(image.Rectangle{Max: view}), l.levels[level]
	origin := source.Bounds().Min
	method.Transform(out, f64.Aff3{scale, 0, left - scale*float64(origin.X), 0, scale, top - scale*float64(origin.Y)},
		source, source.Bounds(), draw.Src, nil)
	return out
}
