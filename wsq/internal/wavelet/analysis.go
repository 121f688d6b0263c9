package wavelet

import "livescan/wsq/internal/kernel"

// Analysis turns image rows into subbands with the standard filter bank.
// Its memory is reused from one image to the next.
type Analysis struct {
	Tree
	// Samples holds each sent subband row by row once the last image row is
	// pushed. Band.Gain scales them to the standard's coefficients.
	Samples [SentBands][]float32

	arena    arena
	input    kernel.Line
	windows  [regions]window
	pushed   [regions]int
	unfilled [regions][]float32 // the rest of a subband's Samples
}

// Reset prepares for an image whose sides are at least MinSide.
func (a *Analysis) Reset(width, height int) {
	a.Tree.Reset(width, height)
	clear(a.pushed[:])
	a.arena.fill(func() {
		a.input = a.arena.line(width)
		for i := range a.regions {
			switch r := &a.regions[i]; {
			case r.first >= SentBands:
			case r.isBand():
				a.Samples[r.first] = a.arena.take(r.Len())
				a.unfilled[i] = a.Samples[r.first]
			default:
				a.windows[i].carve(&a.arena, highsStart(r.Width)+halfLen(r.Width, high))
			}
		}
	})
}

// Push takes the image's next row, less mean.
func (a *Analysis) Push(pixels []uint8, mean float32) {
	kernel.Widen(a.input.Samples(), pixels, mean)
	a.split(0, a.input)
}

// pass gives a region its next row.
func (a *Analysis) pass(index int, row kernel.Line) {
	if rest := a.unfilled[index]; len(rest) > 0 {
		kernel.Spill(rest, row.Samples())
		a.unfilled[index] = rest[row.Len():]
	} else if a.regions[index].first < SentBands {
		a.split(index, row)
	}
}

// split filters a region's next row, and passes on the rows that this finishes.
func (a *Analysis) split(index int, row kernel.Line) {
	r, y := &a.regions[index], a.pushed[index]
	a.pushed[index]++
	lows, highs := halves(a.windows[index].line(y), r.Width)
	kernel.Analyze(lows, highs, row, &forward)

	last := y
	if y == r.Height-1 {
		last += 4
	}
	for y += y % 2; y <= last; y += 2 {
		a.windows[index].lift(y, r.Height, &forward)
		for done := max(y-4, 0); done <= min(y-3, r.Height-1); done++ {
			lows, highs = halves(a.windows[index].line(done), r.Width)
			a.pass(r.children[done%2][low], lows)
			a.pass(r.children[done%2][high], highs)
		}
	}
}

// A line of the window holds both halves of a row, so that one call lifts them vertically.
func highsStart(width int) int { return kernel.Spacing(halfLen(width, low)) }

func halves(line kernel.Line, width int) (lows, highs kernel.Line) {
	return line[:halfLen(width, low)+2*kernel.Margin], line[highsStart(width):]
}
