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
func (g Grid[T]) Point(i int) image.Point {
	y := int(uint32(i) / uint32(g.Width)) // quicker than in 64 bits
	return image.Pt(i-y*g.Width, y)
}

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
func All(m Mask) Region {
	all, count := make(Region, len(m.Cells)), 0
	for i, on := range m.Cells {
		if all[count] = i; on {
			count++
		}
	}
	return all[:count]
}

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
	if len(r) == 0 {
		return image.Rectangle{}
	}
	left, right := m.Width, 0
	for _, i := range r {
		x := m.Point(i).X
		left, right = min(left, x), max(right, x)
	}
	return image.Rect(left, slices.Min(r)/m.Width, right+1, slices.Max(r)/m.Width+1)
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

// Level is Quantile for gray levels, which are quicker to count than to order.
func (r Region) Level(share float64, level func(i int) uint8) float64 {
	var counts [256]int
	for _, i := range r {
		counts[level(i)]++
	}
	below := int(share * float64(len(r)-1))
	for value, count := range counts {
		if below -= count; below < 0 {
			return float64(value)
		}
	}
	return 0
}

// Blur returns the mean of the square of cells within radius of each cell. Cells outside g count as zero.
func Blur(g Grid[float32], radius int) Grid[float32] {
	out, scale := New[float32](g.Width, g.Height), 1/float32(2*radius+1)
	if len(out.Cells) == 0 {
		return out
	}
	// Only the rows within the square are kept blurred along themselves, each in place of the one that has left.
	recent, sums := New[float32](g.Width, 2*radius+1), make([]float32, g.Width)
	entering, padded := make([]float32, g.Width), make([]float32, g.Width+3*radius+1)
	for y := range g.Height + radius {
		if y < g.Height {
			copy(padded[2*radius+1:], g.Row(y))
			blurRow(entering, padded, radius, scale)
		} else {
			clear(entering)
		}
		// Until the square's middle reaches the first row, that row is written over.
		leaving, means := recent.Row(y % recent.Height)[:len(sums)], out.Row(max(y-radius, 0))[:len(sums)]
		for x, value := range entering[:len(sums)] {
			sum := sums[x] + value - leaving[x]
			sums[x], leaving[x], means[x] = sum, value, sum*scale
		}
	}
	return out
}

// blurRow fills out with the means along a row that has 2*radius+1 zeros before it and radius after it.
func blurRow(out, padded []float32, radius int, scale float32) {
	var sum float32
	for _, value := range padded[2*radius+1:][:radius] {
		sum += value
	}
	entering, leaving := padded[3*radius+1:][:len(out)], padded[radius:][:len(out)]
	for x := range out {
		sum = sum + entering[x] - leaving[x]
		out[x] = sum * scale
	}
}

// Density returns the share of marked cells in the square within radius of each cell.
func Density(m Mask, radius int) Grid[float32] {
	ones := New[float32](m.Width, m.Height)
	for i := range Marked(m) {
		ones.Cells[i] = 1
	}
	return Blur(ones, radius)
}
