package card

import (
	"image"
	"slices"

	"livescan/internal/pixel/grid"
)

// spot is the center of a cell, and the radius of ridges around it, in card pixels.
type spot struct {
	at     image.Point
	radius int
}

// patch is one impression's area of ridges, the deepest spot first.
type patch []spot

// body returns the bounds of the patch without its thin outgrowths.
func (p patch) body() (bounds image.Rectangle) {
	for _, s := range p {
		if float64(s.radius) >= bodyShare*float64(p[0].radius) {
			bounds = bounds.Union(image.Rectangle{s.at, s.at}.Inset(-s.radius))
		}
	}
	return bounds
}

func (p patch) center() image.Point { return p.body().Min.Add(p.body().Max).Div(2) }

func (p patch) within(area image.Rectangle) (part patch) {
	for _, s := range p {
		if s.at.In(area) {
			part = append(part, s)
		}
	}
	return part
}

// findPatches divides the mask into its separate areas, parting those that
// touch at the neck between them. Origin is the card pixel at the mask's corner.
func findPatches(mask grid.Mask, origin image.Point) []patch {
	depth := depths(mask)
	order := deepestFirst(depth)

	// Cells join from the deepest outwards. Each leads, through others, to the deepest cell of its patch.
	leader := slices.Repeat([]int{-1}, len(depth))
	peakOf := func(i int) int {
		for ; leader[i] != i; i = leader[i] {
			leader[i] = leader[leader[i]]
		}
		return i
	}
	for _, i := range order {
		leader[i] = i
		for _, next := range []int{i - 1, i + 1, i - mask.Width, i + mask.Width} {
			if leader[next] < 0 {
				continue
			}
			low, high := peakOf(i), peakOf(next)
			if depth[low] > depth[high] {
				low, high = high, low
			}
			if float64(depth[i]) >= neckShare*float64(depth[low]) {
				leader[low] = high
			}
		}
	}
	var patches []patch
	number := make([]int32, len(depth)) // of the patch that each peak leads, from 1
	for _, i := range order {
		peak := peakOf(i)
		if number[peak] == 0 {
			patches = append(patches, patch{})
			number[peak] = int32(len(patches))
		}
		at, p := origin.Add(mask.Point(i).Mul(cellSize)).Add(image.Pt(cellSize/2, cellSize/2)), &patches[number[peak]-1]
		*p = append(*p, spot{at, int(depth[i])*cellSize/straightStep - cellSize/2})
	}
	return patches
}

// deepestFirst returns the cells inside the mask, those of equal depth in their own order.
func deepestFirst(depth []int32) []int {
	var byDepth [][]int
	for i, d := range depth {
		for int(d) > len(byDepth) {
			byDepth = append(byDepth, nil)
		}
		if d > 0 {
			byDepth[d-1] = append(byDepth[d-1], i)
		}
	}
	slices.Reverse(byDepth)
	return slices.Concat(byDepth...)
}

// Distances between cells, in whole numbers.
const straightStep, diagonalStep = 3, 4

// depths returns how far inside the mask each cell lies. The map's border is outside.
func depths(mask grid.Mask) []int32 {
	inner := image.Rect(0, 0, mask.Width, mask.Height).Inset(1)
	inside := grid.Make(mask, func(i int) bool { return mask.Cells[i] && mask.Point(i).In(inner) })
	return grid.Depths(inside, grid.Chamfer{Straight: straightStep, Diagonal: diagonalStep}).Cells
}
