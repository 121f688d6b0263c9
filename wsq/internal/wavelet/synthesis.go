package wavelet

import "livescan/wsq/internal/kernel"

// Source supplies the subbands' samples.
type Source interface {
	// Coded reports whether the subband can hold anything but zeros.
	Coded(band int) bool
	// Row fills dst with the next row of a coded subband.
	Row(band int, dst []float32)
}

// Synthesis turns subbands into image rows. Its memory is reused from one image to the next.
type Synthesis struct {
	Tree
	source  Source
	lifted  bool      // the bank is the standard one
	filter  polyphase // any other bank
	arena   arena
	output  []float32
	streams [regions]stream
}

// stream is the progress of one region.
type stream struct {
	coded   bool
	emitted int       // rows handed to the parent
	line    []float32 // the children's rows side by side, before they are joined
	loaded  int       // rows taken from the children: low and high ones in turn
	window  window    // the latest of those, for lifting
	history history   // the same for any other bank
}

// Reset prepares for an image whose sides are at least MinSide. The bank must be Valid.
func (s *Synthesis) Reset(width, height int, bank *Bank, source Source) {
	s.Tree.Reset(width, height)
	s.source, s.lifted = source, bank.isStandard()
	if !s.lifted {
		s.filter.reset(bank)
	}
	s.arena.fill(func() {
		s.output = s.arena.take(width)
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
	if !st.coded || r.isBand() {
		return
	}
	st.line = s.arena.take(r.Width)
	if s.lifted {
		st.window.carve(&s.arena, r.Width)
	} else {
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
	s.pull(0, s.output)
	kernel.Narrow(pixels, s.output, mean+0.5)
}

// pull fills dst with a region's next row.
func (s *Synthesis) pull(index int, dst []float32) {
	r, st := &s.regions[index], &s.streams[index]
	switch {
	case !st.coded:
		clear(dst)
	case r.isBand():
		s.source.Row(r.first, dst)
	case s.lifted:
		s.pullLifted(r, st, dst)
	default:
		s.pullFiltered(r, st, dst)
	}
	st.emitted++
}

func (s *Synthesis) pullLifted(r *region, st *stream, dst []float32) {
	finisher := (st.emitted + 3) | 1 // the row whose arrival finishes this one
	for st.loaded <= finisher {
		if st.loaded < r.Height {
			even, odd := s.load(r, st)
			liftLine(even, odd, &inverse, low)
			kernel.Interleave(st.window.row(st.loaded), even, odd)
		}
		if st.loaded%2 == high {
			st.window.lift(st.loaded, r.Height, &inverse)
		}
		st.loaded++
	}
	copy(dst, st.window.row(st.emitted))
}

// load pulls row st.loaded from the two children that hold it.
func (s *Synthesis) load(r *region, st *stream) (lows, highs []float32) {
	lows, highs = halves(st.line)
	s.pull(r.children[st.loaded%2][low], lows)
	s.pull(r.children[st.loaded%2][high], highs)
	return lows, highs
}
