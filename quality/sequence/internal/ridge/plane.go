package ridge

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

// blurred returns p after passes of a [1 2 1] filter both ways, with its edges repeated.
func (p plane) blurred(passes int) plane {
	p.values = slices.Clone(p.values)
	across := newPlane(p.width, p.height)
	for range passes {
		for y := range p.height {
			in, out := p.row(y), across.row(y)
			left, here := in[0], in[0]
			for x, right := range in[1:] {
				out[x] = left + here + here + right
				left, here = here, right
			}
			out[p.width-1] = left + 3*here
		}
		for y := range p.height {
			above, below, out := across.row(max(y-1, 0)), across.row(min(y+1, p.height-1)), p.row(y)
			for x, here := range across.row(y) {
				out[x] = (above[x] + here + here + below[x]) * (1.0 / 16)
			}
		}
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
