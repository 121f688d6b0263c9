package extract

import (
	"slices"

	"livescan/internal/pixel/grid"
)

// plane is one number for each cell.
type plane = grid.Grid[float32]

// blurred returns p, of at least two cells each way, after passes of a [1 2 1] filter both ways,
// with its edges repeated.
func blurred(p plane, passes int) plane {
	p.Cells = slices.Clone(p.Cells)
	across, last := grid.New[float32](p.Width, p.Height), p.Width-1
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
