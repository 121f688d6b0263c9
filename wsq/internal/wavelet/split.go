package wavelet

import "livescan/wsq/internal/kernel"

const (
	// stripeRows are filtered down at a time, which keeps the work in the cache.
	stripeRows = 32
	// A stripe has at least leastRows, so that the last holds all that is mirrored beyond it.
	leastRows = 12
	// margin is the room before and after a stripe or a line across, in its rows: two levels' worth of both mirrored
	// rows and those that come out before the first.
	margin = 4 * reach
	// maxPhases is how many parts two levels make of a line.
	maxPhases = 4
)

// split is the working space that splits a region twice along each axis, into 16 leaves, or once into 4.
// Both levels lift in place, so along each axis a leaf's samples are those of one phase: every fourth, or second.
//
// The kernel filters down columns. To filter across, rows are turned eight at a time into one column of vectors.
type split struct {
	*direction
	samples []float32
	shape   Band
	levels  int
	// leaves holds region indices, by vertical and then horizontal phase.
	leaves [maxPhases][maxPhases]int

	across, acrossState int
	// stripes holds some rows of each horizontal phase, and top is the first of them.
	stripes     [maxPhases]int
	stride, top int
	// downState is by horizontal phase, and then for level 0 and for each line of level 1.
	downState [maxPhases][3]int
}

// carve takes the space for the widest region, which serves the others too.
func (s *split) carve(a *arena, width int) {
	s.across = a.take((width+margin+maxPhases*kernel.Lanes)*kernel.Lanes) + margin*kernel.Lanes
	s.acrossState = a.take(kernel.StateRows * kernel.Lanes)
	stride := strideFor((width + maxPhases - 1) / maxPhases)
	for phase := range s.stripes {
		s.stripes[phase] = a.take((margin + stripeRows + leastRows + margin) * stride)
		for i := range s.downState[phase] {
			s.downState[phase][i] = a.take(kernel.StateRows * stride)
		}
	}
}

// strideFor is an odd number of cache lines, so that the rows of a column do not crowd each other out.
func strideFor(width int) int { return ((width+cacheLine-1)/cacheLine | 1) * cacheLine }

// start turns to a region that is not a subband.
func (s *split) start(t *Tree, index int) {
	s.shape = t.regions[index].Band
	s.levels, s.leaves = t.leaves(index)
	s.stride = strideFor(s.width(0))
}

func (s *split) phases() int { return 1 << s.levels }

func (s *split) width(phase int) int { return span{n: s.shape.Width}.phase(s.levels, phase).n }

// eachStripe yields the region's rows a stripe at a time.
func (s *split) eachStripe(yield func(span) bool) {
	rows := span{0, s.opening, s.shape.Height}
	for ; rows.from < rows.n; rows.from, rows.to = rows.to, rows.to+stripeRows {
		if rows.to+leastRows > rows.n {
			rows.to = rows.n
		}
		if s.top = rows.from; !yield(rows) {
			return
		}
	}
}

// eachEight yields the first of every eight rows. The last eight may overlap those before.
func (s span) eachEight(yield func(int) bool) {
	for y := s.from; y < s.to; y += kernel.Lanes {
		if !yield(min(y, max(s.to-kernel.Lanes, 0))) {
			return
		}
	}
}

// row returns the place of a row of the present stripe, or of its margins.
func (s *split) row(phase, y int) int { return s.stripes[phase] + (margin+y-s.top)*s.stride }

// down returns one of the lines that a level filters in a horizontal phase.
func (s *split) down(phase, level, first int) line {
	return interleaved(s.row(phase, first), s.stride<<level)
}

func (s *split) liftDown(dst, src line, rows span, phase, level, first int) {
	s.lift(s.samples, dst, src, rows.phase(level, first), s.width(phase), s.downState[phase][level+first])
}

func (s *split) liftAcross(level int) {
	for first := range 1 << level {
		n := span{n: s.shape.Width}.phase(level, first).n
		s.liftWhole(s.samples, s.across+first*kernel.Lanes, kernel.Lanes<<level, n, s.acrossState)
	}
}

// acrossTiles returns every vector of the line across, from first on, or every second or fourth at a deeper level.
func (s *split) acrossTiles(level, first int) kernel.Tiles {
	stride := kernel.Lanes << level
	return kernel.Tiles{At: s.across + first*kernel.Lanes, Step: kernel.Lanes * stride, Stride: stride}
}

func rowTiles(at, stride int) kernel.Tiles {
	return kernel.Tiles{At: at, Step: kernel.Lanes, Stride: stride}
}

func (s *split) transpose(dst, src kernel.Tiles, width int) {
	kernel.Transpose(s.samples, dst, src, kernel.Padded(width)/kernel.Lanes)
}
