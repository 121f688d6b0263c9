package extract

import (
	"slices"
	"sync"

	"livescan/internal/pixel/grid"
)

// plane is one number for each cell.
type plane = grid.Grid[float32]

// blurred is blur on a copy.
func blurred(p plane, passes int) plane {
	p.Cells = slices.Clone(p.Cells)
	return blur(p, passes)
}

// spare holds the working space of blur, which one finger would otherwise take and clear some twenty times.
var spare = sync.Pool{New: func() any { return new([]float32) }}

// blur changes p, of at least two cells each way, by passes of a [1 2 1] filter both ways,
// with its edges repeated. It returns p.
func blur(p plane, passes int) plane {
	space := spare.Get().(*[]float32)
	defer spare.Put(space)
	*space = slices.Grow((*space)[:0], len(p.Cells))
	across, last := plane{Width: p.Width, Height: p.Height, Cells: (*space)[:len(p.Cells)]}, p.Width-1
	for range passes {
		// All rows are smoothed as one run, and then their ends are put right.
		smooth(across.Cells[1:len(p.Cells)-1], p.Cells, p.Cells[1:], p.Cells[2:])
		for y := range p.Height {
			in, out := p.Row(y), across.Row(y)
			out[0], out[last] = (3*in[0]+in[1])*0.25, (in[last-1]+3*in[last])*0.25
		}
		smooth(p.Row(0), across.Row(0), across.Row(0), across.Row(1))
		smooth(p.Cells[p.Width:len(p.Cells)-p.Width], across.Cells, across.Cells[p.Width:],
			across.Cells[2*p.Width:])
		smooth(p.Row(p.Height-1), across.Row(p.Height-2), across.Row(p.Height-1), across.Row(p.Height-1))
	}
	return p
}

// above returns 1 where p exceeds threshold and 0 elsewhere.
func above(p plane, threshold float32) plane {
	mask := grid.New[float32](p.Width, p.Height)
	for i, v := range p.Cells {
		if v > threshold {
			mask.Cells[i] = 1
		}
	}
	return mask
}
