package wavelet

import "livescan/wsq/internal/kernel"

// Source supplies the subbands' samples.
type Source interface {
	// Coded reports whether the subband can hold anything but zeros.
	Coded(band int) bool
	// Rows fills dst with the next whole rows of a coded subband.
	Rows(band int, dst []float32)
}

// Synthesis turns subbands into image rows. Its memory is reused from one image to the next.
type Synthesis struct {
	Tree
	source  Source
	lifted  bool      // the bank is the standard one
	filter  polyphase // any other bank
	arena   arena
	streams [regions]stream
}

// stream is the progress of one region.
type stream struct {
	coded   bool
	emitted int         // rows handed to the parent
	line    kernel.Line // the row handed over, unless that is one of the window's
	loaded  int         // rows taken from the children: low and high ones in turn
	window  window      // the latest of those, for lifting
	batch   batch       // of a subband
	history history     // the same for any other bank
}

// Reset prepares for an image whose sides are at least MinSide. The bank must be Valid.
func (s *Synthesis) Reset(width, height int, bank *Bank, source Source) {
	s.Tree.Reset(width, height)
	s.source, s.lifted = source, bank.isStandard()
	if !s.lifted {
		s.filter.reset(bank)
	}
	s.arena.fill(func() {
		if !s.lifted {
			s.filter.carve(&s.arena, width)
		}
		for i := range s.regions {
			s.resetStream(&s.streams[i], &s.regions[i])
		}
	})
}

func (s *Synthesis) resetStream(st *stream, r *region) {
	*st = stream{}
	for band := r.first; band < r.end && !st.coded; band++ {
		st.coded = s.source.Coded(band)
	}
	if st.coded && r.isBand() {
		st.batch.carve(&s.arena, r.Band)
		return
	}
	st.line = s.arena.line(r.Width)
	switch {
	case !st.coded:
		clear(st.line)
	case s.lifted:
		st.window.carve(&s.arena, r.Width)
	default:
		st.history.carve(&s.arena, r.Band, s.filter.reach)
	}
}

// Scale returns the factor by which the source must multiply the subband's coefficients.
func (s *Synthesis) Scale(band int) float64 {
	if s.lifted {
		return 1 / s.Bands[band].Gain()
	}
	return 1
}

// Pull writes the image's next row, with mean added, rounded and clamped.
func (s *Synthesis) Pull(pixels []uint8, mean float32) {
	kernel.Narrow(pixels, s.pull(0).Samples(), mean+0.5)
}

// pull returns a region's next row. Its samples must not be changed, and last until the next call.
func (s *Synthesis) pull(index int) kernel.Line {
	r, st := &s.regions[index], &s.streams[index]
	y := st.emitted
	st.emitted++
	switch {
	case !st.coded:
	case r.isBand():
		return st.batch.next(s.source, r.first, r.Width, r.Height-y)
	case s.lifted:
		s.liftThrough(r, st, y)
		return st.window.line(y)
	default:
		s.filterRow(r, st, y)
	}
	return st.line
}

// liftThrough loads and lifts rows until row y of the window is finished.
func (s *Synthesis) liftThrough(r *region, st *stream, y int) {
	for finisher := (y + 3) | 1; st.loaded <= finisher; st.loaded++ {
		if st.loaded < r.Height {
			children := &r.children[st.loaded&1]
			kernel.Synthesize(st.window.line(st.loaded), s.pull(children[low]), s.pull(children[high]), &inverse)
		}
		if st.loaded&1 == high {
			st.window.lift(st.loaded, r.Height, &inverse)
		}
	}
}
