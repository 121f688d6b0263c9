package wavelet

import (
	"slices"

	"livescan/wsq/internal/kernel"
)

// filtering is the synthesis for a bank other than the standard one. Such files are rare, so
// it is plain rather than quick: each region hands its parent one row at a time.
type filtering struct {
	*Tree
	source  Source
	filter  polyphase
	streams [regions]stream
}

// stream is the progress of one region.
type stream struct {
	coded   bool
	emitted int       // rows handed to the parent
	line    []float32 // the latest of them
	loaded  int       // rows taken from the children: low and high ones in turn
	history []float32 // those that the filter can still reach
}

func (st *stream) past(y int) []float32 {
	return st.history[y*len(st.line)%len(st.history):][:len(st.line)]
}

func newFiltering(t *Tree, bank *Bank, source Source) *filtering {
	f := &filtering{Tree: t, source: source, filter: newPolyphase(bank, t.regions[0].Width)}
	for i := range f.streams {
		r, st := &t.regions[i], &f.streams[i]
		for band := r.first; band < r.end && !st.coded; band++ {
			st.coded = source.Coded(band)
		}
		if st.line = make([]float32, r.Width); st.coded && !r.isBand() {
			st.history = make([]float32, r.Width*min(2*(2*f.filter.reach+2), r.Height))
		}
	}
	return f
}

func (f *filtering) fill(pixels []uint8, offset float32) {
	for row := range slices.Chunk(pixels, f.regions[0].Width) {
		for x, level := range f.pull(0) {
			row[x] = kernel.Pixel(level + offset)
		}
	}
}

// pull returns a region's next row, which lasts until the next call.
func (f *filtering) pull(index int) []float32 {
	r, st := &f.regions[index], &f.streams[index]
	switch {
	case !st.coded:
	case r.isBand():
		f.source.Rows(r.first, st.line)
	default:
		f.filterRow(r, st)
	}
	st.emitted++
	return st.line
}

func (f *filtering) filterRow(r *region, st *stream) {
	p, m, parity := &f.filter, st.emitted/2, st.emitted%2
	for ; st.loaded < min(2*(m+p.reach+1), r.Height); st.loaded++ {
		children := &r.children[st.loaded%2]
		p.join(st.past(st.loaded), f.pull(children[low]), f.pull(children[high]))
	}
	clear(st.line)
	for half := range 2 {
		for j := -p.reach; j <= p.reach; j++ {
			index, sign := p.extend(half, m+j, r.Height)
			addScaled(st.line, st.past(2*index+half), sign*p.weights[parity][half][p.reach+j])
		}
	}
}
