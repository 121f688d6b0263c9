package grid

import "image"

// Chamfer is the whole numbers that stand for the length of a straight and a diagonal step.
type Chamfer struct{ Straight, Diagonal int32 }

var fine = Chamfer{5, 7}

// Erode keeps the cells that lie more than radius cells from any unmarked cell and from the outside.
func Erode(m Mask, radius float64) Mask {
	depth, limit := Depths(m, fine), int32(radius*float64(fine.Straight))
	return Make(m, func(i int) bool { return depth.Cells[i] > limit })
}

// Dilate marks every cell within radius cells of a marked one.
func Dilate(m Mask, radius float64) Mask {
	gap, limit := distanceTo(m, true, fine), int32(radius*float64(fine.Straight))
	return Make(m, func(i int) bool { return gap.Cells[i] <= limit })
}

// Open removes every part of m that cannot hold a disc of the given radius.
func Open(m Mask, radius float64) Mask { return Dilate(Erode(m, radius), radius) }

// Depths returns each cell's distance to the nearest unmarked cell or to the outside.
func Depths(m Mask, steps Chamfer) Grid[int32] { return distanceTo(m, false, steps) }

// distanceTo returns each cell's chamfer distance to the nearest cell that equals target.
// The outside of m is unmarked.
func distanceTo(m Mask, target bool, steps Chamfer) Grid[int32] {
	const far = 1 << 30
	stride, straight, diagonal := m.Width+2, steps.Straight, steps.Diagonal
	framed := make([]int32, stride*(m.Height+2))
	if target {
		for i := range framed {
			framed[i] = far
		}
	}
	for y := range m.Height {
		above, row := framed[y*stride:][:stride], framed[(y+1)*stride:][:stride]
		distance := row[0]
		for x, on := range m.Row(y) {
			near := (*[3]int32)(above[x:])
			distance = min(distance+straight, min(near[1]+straight, min(near[0], near[2])+diagonal))
			if on == target {
				distance = 0
			}
			row[x+1] = distance
		}
	}
	out := New[int32](m.Width, m.Height)
	for y := m.Height - 1; y >= 0; y-- {
		row, below := framed[(y+1)*stride:][:stride], framed[(y+2)*stride:][:stride]
		distance := row[stride-1]
		for x := m.Width - 1; x >= 0; x-- {
			near := (*[3]int32)(below[x:])
			distance = min(distance+straight, min(row[x+1], near[1]+straight, min(near[0], near[2])+diagonal))
			row[x+1] = distance
		}
		copy(out.Row(y), row[1:])
	}
	return out
}

// TouchesEdge reports whether r reaches the outermost cells of m.
func (r Region) TouchesEdge(m Mask) bool {
	return !r.Bounds(m).In(image.Rect(1, 1, m.Width-1, m.Height-1))
}

// Set marks or clears the cells of r in m.
func (r Region) Set(m Mask, on bool) {
	for _, i := range r {
		m.Cells[i] = on
	}
}

// FillHoles marks, in place, each enclosed gap of at most maxCells cells.
func FillHoles(m Mask, maxCells int) {
	for _, gap := range Regions(Make(m, func(i int) bool { return !m.Cells[i] })) {
		if len(gap) <= maxCells && !gap.TouchesEdge(m) {
			gap.Set(m, true)
		}
	}
}
