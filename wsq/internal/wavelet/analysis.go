package wavelet

import "livescan/wsq/internal/kernel"

// Analysis turns image rows into subbands with the standard filter bank.
// Its memory is reused from one image to the next.
type Analysis struct {
	Tree
	// Samples holds each sent subband row by row once the last image row is
	// pushed. Band.Gain scales them to the standard's coefficients.
	Samples [SentBands][]float32

	arena   arena
	input   []float32
	windows [regions]window
	pushed  [regions]int
}

// Reset prepares for an image whose sides are at least MinSide.
func (a *Analysis) Reset(width, height int) {
	a.Tree.Reset(width, height)
	clear(a.pushed[:])
	a.arena.fill(func() {
		a.input = a.arena.take(width)
		for i := range a.regions {
			switch r := &a.regions[i]; {
			case r.first >= SentBands:
			case r.isBand():
				a.Samples[r.first] = a.arena.take(r.Len())
			default:
				a.windows[i].carve(&a.arena, r.Width)
			}
		}
	})
}

// Push takes the image's next row, less mean.
func (a *Analysis) Push(pixels []uint8, mean float32) {
	kernel.Widen(a.input, pixels, mean)
	a.push(0, a.input)
}

// push gives a region its next row, and passes on the rows that this finishes.
func (a *Analysis) push(index int, row []float32) {
	r, y := &a.regions[index], a.pushed[index]
	if r.first >= SentBands {
		return
	}
	a.pushed[index]++
	if r.isBand() {
		copy(a.Samples[r.first][y*r.Width:], row)
		return
	}
	even, odd := halves(a.windows[index].row(y))
	kernel.Deinterleave(even, odd, row)
	liftLine(even, odd, &forward, high)

	last := y
	if y == r.Height-1 {
		last += 4
	}
	for y += y % 2; y <= last; y += 2 {
		a.windows[index].lift(y, r.Height, &forward)
		for done := max(y-4, 0); done <= min(y-3, r.Height-1); done++ {
			left, right := halves(a.windows[index].row(done))
			a.push(r.children[done%2][low], left)
			a.push(r.children[done%2][high], right)
		}
	}
}

// halves cuts a row into the places of its low and its high samples.
func halves(row []float32) (lows, highs []float32) {
	n := halfLen(len(row), low)
	return row[:n], row[n:]
}
