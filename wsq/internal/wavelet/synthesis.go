package wavelet

import "livescan/wsq/internal/kernel"

// Source supplies the subbands' samples.
type Source interface {
	// Coded reports whether the subband can hold anything but zeros.
	Coded(band int) bool
	// Rows fills dst with the next whole rows of a coded subband.
	Rows(band int, dst []float32)
}

// Synthesis turns subbands into an image. Its memory is reused from one image to the next.
type Synthesis struct {
	Tree
	source Source
	arena  arena
	split  split
	// planes holds the leaves that are split again, whole. Subbands pass through arriving, a stripe at a time.
	planes   [regions]int
	arriving [2]int
}

// Scale returns the factor by which a Source must multiply a subband's coefficients.
func (t *Tree) Scale(band int, bank *Bank) float64 {
	if bank.isStandard() {
		return 1 / t.Bands[band].Gain()
	}
	return 1
}

// Transform fills pixels with the image for which the Tree was reset, with mean added, rounded and clamped.
// Its sides must be at least MinSide, and the bank Valid.
func (sy *Synthesis) Transform(pixels []uint8, bank *Bank, source Source, mean float32) {
	width, offset := sy.regions[0].Width, mean+0.5
	if !bank.isStandard() {
		newFiltering(&sy.Tree, bank, source).fill(pixels, offset)
		return
	}
	sy.carve()
	s := &sy.split
	s.direction, s.samples, sy.source = &inverse, sy.arena.samples, source
	for i := len(sy.regions) - 1; i > 0; i-- { // a region's parts come after it
		if r := &sy.regions[i]; r.isLeaf() && !r.isBand() {
			sy.synthesize(i, func(y int) {
				s.transpose(rowTiles(sy.planes[i]+y*r.Width, r.Width), s.acrossTiles(0, 0), r.Width)
			})
		}
	}
	sy.synthesize(0, func(y int) { kernel.Narrow(pixels[y*width:], width, width, s.samples[s.across:], offset) })
}

func (sy *Synthesis) carve() {
	width := sy.regions[0].Width
	sy.arena.used = 0
	sy.split.carve(&sy.arena, width)
	for half := range sy.arriving {
		sy.arriving[half] = sy.arena.takePlane((width+maxPhases-1)/maxPhases, (stripeRows+leastRows)/2)
	}
	for i := range sy.regions {
		if r := &sy.regions[i]; r.isLeaf() && !r.isBand() {
			sy.planes[i] = sy.arena.takePlane(r.Width, r.Height)
		}
	}
	sy.arena.grow()
}

// synthesize joins a region's leaves. Store takes eight of its rows from the line across.
func (sy *Synthesis) synthesize(index int, store func(y int)) {
	s := &sy.split
	s.start(&sy.Tree, index)
	for rows := range s.eachStripe {
		var finished span
		for phase := range s.phases() {
			finished = sy.synthesizeDown(rows, phase)
		}
		for y := range finished.eachEight {
			for phase := range s.phases() {
				s.transpose(s.acrossTiles(s.levels, phase), rowTiles(s.row(phase, y), s.stride), s.width(phase))
			}
			for level := s.levels - 1; level >= 0; level-- {
				s.liftAcross(level)
			}
			store(y)
		}
	}
}

func (sy *Synthesis) synthesizeDown(rows span, phase int) (finished span) {
	s := &sy.split
	last := s.levels - 1
	for first := range 1 << last {
		dst, lows, highs := s.down(phase, last, first), s.leaves[first][phase], s.leaves[first+1<<last][phase]
		if sy.isBlank(lows) && sy.isBlank(highs) { // as the finest quarter always is
			blank := rows.finished(last).phase(last, first)
			for y := blank.from; y < blank.to; y++ {
				clear(s.samples[dst.row(y):][:s.width(phase)])
			}
			continue
		}
		halves := [2]int{
			sy.fetch(lows, low, rows.phase(s.levels, first)),
			sy.fetch(highs, high, rows.phase(s.levels, first+1<<last)),
		}
		s.liftDown(dst, line{halves, s.width(phase)}, rows, phase, last, first)
	}
	if rows = rows.finished(last); last > 0 {
		s.liftDown(s.down(phase, 0, 0), s.down(phase, 0, 0), rows, phase, 0, 0)
		rows = rows.finished(0)
	}
	return rows
}

func (sy *Synthesis) isBlank(index int) bool {
	r := &sy.regions[index]
	return r.isBand() && !sy.source.Coded(r.first)
}

// fetch makes some rows of a leaf ready, and returns the place that its row 0 would have.
func (sy *Synthesis) fetch(index, half int, rows span) int {
	r := &sy.regions[index]
	if !r.isBand() {
		return sy.planes[index]
	}
	samples := sy.arena.samples[sy.arriving[half]:][:(rows.to-rows.from)*r.Width]
	if sy.isBlank(index) {
		clear(samples)
	} else {
		sy.source.Rows(r.first, samples)
	}
	return sy.arriving[half] - rows.from*r.Width
}
