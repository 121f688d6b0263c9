package extract

import "slices"

// plane is one number for each cell.
type plane struct {
	width, height int
	values        []float32
}

func newPlane(width, height int) plane {
	return plane{width, height, make([]float32, width*height)}
}

func (p plane) row(y int) []float32 { return p.values[y*p.width:][:p.width] }

// blurred returns p, of at least two cells each way, after passes of a [1 2 1] filter both ways,
// with its edges repeated.
func (p plane) blurred(passes int) plane {
	p.values = slices.Clone(p.values)
	across, last := newPlane(p.width, p.height), p.width-1
	for range passes {
		// All rows are smoothed as one run, and then their ends are put right.
		smooth(across.values[1:len(p.values)-1], p.values, p.values[1:], p.values[2:])
		for y := range p.height {
			in, out := p.row(y), across.row(y)
			out[0], out[last] = (3*in[0]+in[1])*0.25, (in[last-1]+3*in[last])*0.25
		}
		smooth(p.row(0), across.row(0), across.row(0), across.row(1))
		smooth(p.values[p.width:len(p.values)-p.width], across.values, across.values[p.width:],
			across.values[2*p.width:])
		smooth(p.row(p.height-1), across.row(p.height-2), across.row(p.height-1), across.row(p.height-1))
	}
	return p
}

// above returns 1 where p exceeds threshold and 0 elsewhere.
func (p plane) above(threshold float32) plane {
	mask := newPlane(p.width, p.height)
	for i, v := range p.values {
		if v > threshold {
			mask.values[i] = 1
		}
	}
	return mask
}
