package kernel

// Margin is the room, in samples, on each side of a Line.
const Margin = 3 * wideLanes

// reach is how far the 9/7 filters look to either side.
const reach = 4

// Mirrored is how many samples Synthesize writes beyond each end of its two halves.
const Mirrored = reach / 2

// Spacing returns how far after the start of a Line of n samples the next may
// start. Their margins then overlap, and the kernels still spare the samples of both.
func Spacing(n int) int { return (n + reach + wideLanes - 1) &^ (wideLanes - 1) }

// Line is a row of samples between two margins. The margins hold the
// mirrored ends, and let the twins work on whole vectors with no special cases.
type Line []float32

// Samples returns the line without its margins.
func (l Line) Samples() []float32 { return l[Margin : len(l)-Margin] }

// Len returns the number of samples.
func (l Line) Len() int { return len(l) - 2*Margin }

// Analyze runs four lifting steps along the two or more samples of src, the
// first on the odd ones. The even results go to lows and the odd ones to highs.
// It writes to the margins of all three.
func Analyze(lows, highs, src Line, c *[4]float32) {
	n := src.Len()
	for j := 1; j <= reach; j++ { // outward, so that a short line reflects more than once
		src[Margin-j], src[Margin+n-1+j] = src[Margin+j], src[Margin+n-1-j]
	}
	lows, highs = lows[:(n+1)/2+2*Margin], highs[:n/2+2*Margin]
	switch {
	case Vector && Wide:
		analyzeAVX512(lows, highs, src, c)
	case Vector:
		analyzeAVX2(lows, highs, src, c)
	default:
		analyzePlain(lows, highs, src, c)
	}
}

// cascade carries four lifting steps along a line. Each pair that enters, a
// sample for the first step and the one after it, pushes a finished pair out.
type cascade struct{ x0, x1, x2, x3 float32 } // the latest sample after 0, 1, 2 and 3 steps

// next returns the new state. Its x3, and the sample before that, are finished.
func (s cascade) next(first, second, c0, c1, c2, c3 float32) (_ cascade, before float32) {
	x1 := first + float32(c0*(s.x0+second))
	x2 := s.x0 + float32(c1*(s.x1+x1))
	x3 := s.x1 + float32(c2*(s.x2+x2))
	return cascade{second, x1, x2, x3}, s.x2 + float32(c3*(s.x3+x3))
}

func analyzePlain(lows, highs, src Line, c *[4]float32) {
	c0, c1, c2, c3 := c[0], c[1], c[2], c[3]
	s := cascade{x0: src[Margin-reach]}
	for i := Margin - reach + 1; i < Margin+reach-1; i += 2 {
		s, _ = s.next(src[i], src[i+1], c0, c1, c2, c3)
	}
	even := lows.Samples()
	odd, ahead := highs[Margin:][:len(even)], src[Margin+reach-1:]
	for i := range even {
		s, even[i] = s.next(ahead[2*i], ahead[2*i+1], c0, c1, c2, c3)
		odd[i] = s.x3
	}
}

// Synthesize interleaves lows and highs into dst and runs four lifting steps
// along it, the first on its even samples. It writes to the margins of all three.
func Synthesize(dst, lows, highs Line, c *[4]float32) {
	n := dst.Len()
	lows, highs = lows[:(n+1)/2+2*Margin], highs[:n/2+2*Margin]
	// The half that holds the last sample reflects about it; the other repeats its own last one.
	last, other := highs, lows
	if n%2 == 1 {
		last, other = lows, highs
	}
	lastEnd, otherEnd := len(last)-Margin-1, len(other)-Margin-1
	for j := 1; j <= Mirrored; j++ {
		highs[Margin-j], other[otherEnd+j] = highs[Margin+j-1], other[otherEnd-j+1]
		lows[Margin-j], last[lastEnd+j] = lows[Margin+j], last[lastEnd-j]
	}
	switch {
	case Vector && Wide:
		synthesizeAVX512(dst, lows, highs, c)
	case Vector:
		synthesizeAVX2(dst, lows, highs, c)
	default:
		synthesizePlain(dst, lows, highs, c)
	}
}

func synthesizePlain(dst, lows, highs Line, c *[4]float32) {
	const delay = reach / 2 // pairs
	c0, c1, c2, c3 := c[0], c[1], c[2], c[3]
	var s cascade
	for i := Margin - delay; i < Margin+delay; i++ {
		s, _ = s.next(lows[i], highs[i], c0, c1, c2, c3)
	}
	even := lows[Margin+delay:][:lows.Len()]
	odd, out := highs[Margin+delay:][:len(even)], dst[Margin:]
	for i := range even {
		out[2*i] = s.x3
		s, out[2*i+1] = s.next(even[i], odd[i], c0, c1, c2, c3)
	}
}
