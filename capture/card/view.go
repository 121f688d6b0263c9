package card

import (
	"image"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"livescan/capture"
	"livescan/internal/pixel/gray"
	"livescan/internal/sys/parallel"
)

// view looks at a source image turned, shifted and reduced: its point z, as
// x + iy, lies at origin + step*z. No choice of the two can mirror a print.
// Pixel (0, 0) spans the square from 0 to 1 + i.
type view struct {
	source       *image.Gray
	origin, step complex128
}

// stripWidth columns are resampled at a time, which keeps the work in the cache.
const stripWidth = 64

func point(p image.Point) complex128 { return complex(float64(p.X), float64(p.Y)) }

func round(x float64) int { return int(math.Round(x)) }

// quarter returns the number that turns a point clockwise by so many quarter turns.
func quarter(turns int) complex128 { return [...]complex128{1, 1i, -1, -1i}[turns&3] }

// render resamples an area of the view, once along each axis. What lies off the
// source is white. A stretch is applied before anything is rounded, so that it
// keeps the finer gray steps that averaging a finer scan yields.
func (v view) render(area image.Rectangle, stretch *capture.Stretch) *image.Gray {
	out := image.NewGray(image.Rectangle{Max: area.Size()})
	// Work in the source's own directions, and make the quarter turns by where each pixel is stored.
	turns := round(cmplx.Phase(v.step)/(math.Pi/2)) & 3
	right, down, size := 1, out.Stride, area.Size()
	for range turns {
		right, down, size = -down, right, image.Pt(size.Y, size.X)
	}
	first := max(0, -right*(size.X-1)) + max(0, -down*(size.Y-1))
	if area.Empty() {
		return out
	}
	corner := v.origin + v.step*(point(area.Min.Add(image.Pt(first%out.Stride, first/out.Stride)))+0.5+0.5i) -
		(0.5 + 0.5i)
	step := v.step * quarter(-turns)
	along := gray.NewKernel(cmplx.Abs(step), 0, 255)
	across := along
	if stretch != nil {
		across = gray.NewKernel(cmplx.Abs(step), float64(stretch.A), float64(stretch.B))
	}
	_ = parallel.For((size.X+stripWidth-1)/stripWidth, func(i int) error {
		x := i * stripWidth
		s := strip{corner + step*complex(float64(x), 0), step, image.Pt(min(stripWidth, size.X-x), size.Y)}
		s.render(v.source, across, along, gray.Plane{Pix: out.Pix, At: first + x*right, Stride: down}, right)
		return nil
	})
	return out
}

// renderHalf is render at half size. It averages a finer source first, which is coarser work but much less.
func (v view) renderHalf(area image.Rectangle) *image.Gray {
	half := view{v.source, v.origin + v.step*point(area.Min), 2 * v.step}
	for cmplx.Abs(half.step) > 2-gridError {
		half = view{gray.Shrink(half.source, 2), half.origin / 2, half.step / 2}
	}
	return half.render(image.Rectangle{Max: area.Size().Div(2)}, nil)
}

// strip is a few columns of the result, nearly upright in the source.
type strip struct {
	// corner is the first pixel's place, counted between the source's pixel centers.
	corner, step complex128
	size         image.Point
}

// scratch holds the working space of strips, which a page would otherwise take and clear hundreds of times.
var scratch = sync.Pool{New: func() any { return new([]uint8) }}

// render first samples each source row where the strip's columns cross it, then samples down each column.
// In out, either the strip's rows or its columns run from one byte to the next.
func (s strip) render(source *image.Gray, across, along gray.Kernel, out gray.Plane, nextColumn int) {
	cos, sin := real(s.step), imag(s.step)
	slant := sin * float64(s.size.X)
	top := int(math.Floor(imag(s.corner)+min(0, slant))) - along.Taps()
	rows := int(cos*float64(s.size.Y)+math.Abs(slant)) + 2*along.Taps() + 2
	space, half := scratch.Get().(*[]uint8), s.size.X*max(rows, s.size.Y)
	defer scratch.Put(space)
	*space = slices.Grow((*space)[:0], 2*half)
	sampled, columns := (*space)[:half], (*space)[half:2*half]
	for i := range rows {
		var row []uint8
		if y := top + i; y >= 0 && y < source.Rect.Dy() {
			row = gray.Row(source, y)
		}
		start := real(s.corner) - sin/cos*(float64(top+i)-imag(s.corner))
		across.Sample(sampled[i*s.size.X:][:s.size.X], row, start, cos+sin*sin/cos)
	}
	gray.CopyTransposed(gray.Plane{Pix: columns, Stride: rows}, gray.Plane{Pix: sampled, Stride: s.size.X},
		s.size.X, rows)
	for x := range s.size.X {
		along.Sample(sampled[x*s.size.Y:][:s.size.Y], columns[x*rows:][:rows],
			imag(s.corner)+sin*float64(x)-float64(top), cos)
	}
	s.store(out, nextColumn, sampled)
}

// store puts the strip's columns, which follow each other, in their place.
func (s strip) store(out gray.Plane, nextColumn int, columns []uint8) {
	if nextColumn == 1 || nextColumn == -1 {
		from := gray.Plane{Pix: columns, Stride: s.size.Y}
		if nextColumn < 0 {
			out.At, from = out.At-(s.size.X-1), from.UpsideDown(s.size.X)
		}
		gray.CopyTransposed(out, from, s.size.Y, s.size.X)
		return
	}
	for x := range s.size.X {
		column, at := columns[x*s.size.Y:][:s.size.Y], out.At+x*nextColumn
		if out.Stride < 0 {
			slices.Reverse(column)
			at -= len(column) - 1
		}
		copy(out.Pix[at:], column)
	}
}
