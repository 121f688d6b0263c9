package grid

import (
	"iter"
	"slices"
)

// Regions returns the groups of marked cells that touch side to side.
func Regions(m Mask) (regions []Region) {
	for region := range new(FloodFill).Regions(m) {
		regions = append(regions, slices.Clone(region))
	}
	return regions
}

// FloodFill finds regions in memory that it reuses from frame to frame. Its zero value is ready.
type FloodFill struct {
	seen  []bool
	queue Region
}

// Regions yields the groups of marked cells that touch side to side. Each is valid until the next.
func (f *FloodFill) Regions(m Mask) iter.Seq[Region] {
	return func(yield func(Region) bool) {
		f.seen = append(f.seen[:0], make([]bool, len(m.Cells))...)
		for start, marked := range m.Cells {
			if marked && !f.seen[start] && !yield(f.from(m, start)) {
				return
			}
		}
	}
}

func (f *FloodFill) from(m Mask, start int) Region {
	f.queue = slices.Grow(f.queue[:0], len(m.Cells))
	visit := func(i int, inside bool) {
		if inside && m.Cells[i] && !f.seen[i] {
			f.seen[i] = true
			f.queue = append(f.queue, i)
		}
	}
	visit(start, true)
	for next := 0; next < len(f.queue); next++ { //nolint:intrange // the queue grows as it is walked
		i := f.queue[next]
		x := m.Point(i).X
		visit(i-1, x > 0)
		visit(i+1, x < m.Width-1)
		visit(i-m.Width, i >= m.Width)
		visit(i+m.Width, i+m.Width < len(m.Cells))
	}
	return f.queue
}
