package wavelet

import "livescan/wsq/internal/kernel"

// Analysis turns an image into subbands with the standard filter bank.
// Its memory is reused from one image to the next.
type Analysis struct {
	Tree
	// Samples holds each sent subband row by row. Band.Gain scales them to the standard's coefficients.
	Samples [SentBands][]float32

	arena  arena
	split  split
	planes [regions]int
}

// Transform fills Samples from pixels less mean. The image's sides must be at least MinSide.
func (a *Analysis) Transform(pixels []uint8, stride, width, height int, mean float32) {
	a.Reset(width, height)
	a.arena.used = 0
	a.split.carve(&a.arena, width)
	for i := range a.regions {
		if r := &a.regions[i]; r.isLeaf() && r.first < SentBands {
			a.planes[i] = a.arena.takePlane(r.Width, r.Height)
		}
	}
	a.arena.grow()
	s := &a.split
	s.direction, s.samples = &forward, a.arena.samples

	a.analyze(0, func(y int) { kernel.Widen(s.samples[s.across:], pixels[y*stride:], stride, width, mean) })
	for i := range a.regions { // a region comes before its parts
		switch r := &a.regions[i]; {
		case !r.isLeaf() || r.first >= SentBands:
		case r.isBand():
			a.Samples[r.first] = s.samples[a.planes[i]:][:r.Len()]
		default:
			a.analyze(i, func(y int) {
				s.transpose(s.acrossTiles(0, 0), rowTiles(a.planes[i]+y*r.Width, r.Width), r.Width)
			})
		}
	}
}

// analyze fills the planes of a region's leaves. Load puts eight of its rows in the line across.
func (a *Analysis) analyze(index int, load func(y int)) {
	s := &a.split
	s.start(&a.Tree, index)
	for rows := range s.eachStripe {
		for y := range rows.eachEight {
			load(y)
			for level := range s.levels {
				s.liftAcross(level)
			}
			for phase := range s.phases() {
				s.transpose(rowTiles(s.row(phase, y), s.stride), s.acrossTiles(s.levels, phase), s.width(phase))
			}
		}
		for phase := range s.phases() {
			a.analyzeDown(rows, phase)
		}
	}
}

func (a *Analysis) analyzeDown(rows span, phase int) {
	s := &a.split
	last := s.levels - 1
	if last > 0 {
		s.liftDown(s.down(phase, 0, 0), s.down(phase, 0, 0), rows, phase, 0, 0)
		rows = rows.finished(0)
	}
	for first := range 1 << last {
		lows, highs := s.leaves[first][phase], s.leaves[first+1<<last][phase]
		if a.regions[lows].first < SentBands {
			planes := line{[2]int{a.planes[lows], a.planes[highs]}, s.width(phase)}
			s.liftDown(planes, s.down(phase, last, first), rows, phase, last, first)
		}
	}
}
