// Package grid holds coarse maps of an image, one value for each cell, and the
// morphology that cleans them.
package grid

import (
	"image"
	"iter"
	"slices"

	"livescan/internal/pixel/quantile"
)

// Grid is a rectangle of values in rows from the top left.
type Grid[T any] struct {
	Width, Height int
	Cells         []T
}

// New returns a grid of zero values.
func New[T any](width, height int) Grid[T] {
	return Grid[T]{width, height, make([]T, width*height)}
}

// Make returns a grid the size of like whose cell at index i holds value(i).
func Make[T, U any](like Grid[U], value func(i int) T) Grid[T] {
	g := New[T](like.Width, like.Height)
	for i := range g.Cells {
		g.Cells[i] = value(i)
	}
	return g
}

// Has reports whether (x, y) is a cell of g.
func (g Grid[T]) Has(x, y int) bool { return uint(x) < uint(g.Width) && uint(y) < uint(g.Height) }

// At returns the value at (x, y), or the zero value outside g.
func (g Grid[T]) At(x, y int) (value T) {
	if g.Has(x, y) {
		value = g.Cells[y*g.Width+x]
	}
	return value
}

// Row returns row y. It shares g's cells.
func (g Grid[T]) Row(y int) []T { return g.Cells[y*g.Width:][:g.Width] }

// Point returns the column and row of index i.
func (g Grid[T]) Point(i int) image.Point { return image.Pt(i%g.Width, i/g.Width) }

// Mask marks some cells of a grid.
type Mask = Grid[bool]

// Marked yields the index of each marked cell.
func Marked(m Mask) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, on := range m.Cells {
			if on && !yield(i) {
				return
			}
		}
	}
}

// Region is a set of cells, by index.
type Region []int

// All returns the marked cells of m as one region.
func All(m Mask) Region { return slices.Collect(Marked(m)) }

// Mask returns r as a mask the size of like.
func (r Region) Mask(like Mask) Mask {
	m := New[bool](like.Width, like.Height)
	for _, i := range r {
		m.Cells[i] = true
	}
	return m
}

// Count returns how many cells of r are marked in m.
func (r Region) Count(m Mask) int {
	count := 0
	for _, i := range r {
		if m.Cells[i] {
			count++
		}
	}
	return count
}

// Within returns the cells of r that are marked in m.
func (r Region) Within(m Mask) Region {
	return slices.DeleteFunc(slices.Clone(r), func(i int) bool { return !m.Cells[i] })
}

// Bounds returns the columns and rows that r spans in m.
func (r Region) Bounds(m Mask) image.Rectangle {
	var bounds image.Rectangle
	for _, i := range r {
		p := m.Point(i)
		bounds = bounds.Union(image.Rect(p.X, p.Y, p.X+1, p.Y+1))
	}
	return bounds
}

// Quantile returns the value below which lies the given share of the cells of r, or 0 if r is empty.
func (r Region) Quantile(share float64, value func(i int) float64) float64 {
	if len(r) == 0 {
		return 0
	}
	values := make([]float64, len(r))
	for n, i := range r {
		values[n] = value(i)
	}
	return quantile.Nth(values, int(share*float64(len(r)-1)))
}

// Blur returns the mean of the square of cells within radius of each cell. Cells outside g count as zero.
func Blur(g Grid[float32], radius int) Grid[float32] {
	return blurRowsAndTranspose(blurRowsAndTranspose(g, radius), radius)
}

func blurRowsAndTranspose(g Grid[float32], radius int) Grid[float32] {
	out := New[float32](g.Height, g.Width)
	scale := 1 / float32(2*radius+1)
	for y := range g.Height {
		row := g.Row(y)
		var sum float32
		for x := -radius; x < len(row); x++ {
			if x+radius < len(row) {
				sum += row[x+radius]
			}
			if x > radius {
				sum -= row[x-radius-1]
			}
			if x >= 0 {
				out.Cells[x*g.Height+y] = sum * scale
			}
		}
	}
	return out
}

// Density returns the share of marked cells in the square within radius of each cell.
func Density(m Mask, radius int) Grid[float32] {
	ones := New[float32](m.Width, m.Height)
	for i := range Marked(m) {
		ones.Cells[i] = 1
	}
	return Blur(ones, radius)
}
