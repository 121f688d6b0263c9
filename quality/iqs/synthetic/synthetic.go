// Package synthetic draws scanner test targets as a scanner with known faults
// would see them, for training and for proving the tests.
package synthetic

import (
	"cmp"
	"image"
	"math"
	"math/rand/v2"

	"livescan/quality/iqs"
)

const mmPerInch = 25.4

// The reflectances of the Munsell N9 and N3 targets.
const (
	White = 0.79
	Black = 0.066
)

// Scanner is a model of a scanner. It reads reflectance 0 as level 12 and 1 as 250.
type Scanner struct {
	// PPI is its true resolution.
	PPI float64
	// Noise is the standard deviation of its levels, that of rounding them included.
	Noise float64
	// Blur is the standard deviation of its optics, in millimeters.
	Blur float64
	// Gamma bends its response; 0 means 1, a straight line.
	Gamma float64
	Seed  uint64
}

// Level returns the gray level at which the scanner reads a reflectance.
func (s Scanner) Level(reflectance float64) float64 {
	return 12 + 238*math.Pow(max(0, reflectance), cmp.Or(s.Gamma, 1))
}

// MTF returns the true modulation transfer of the scanner's optics.
func (s Scanner) MTF(cyclesPerMM float64) float64 {
	spread := math.Pi * s.Blur * cyclesPerMM
	return math.Exp(-2 * spread * spread)
}

// Draw returns an image with the scanner's noise added to the level at each pixel's center. It states no resolution.
func (s Scanner) Draw(size image.Point, level func(x, y float64) float64) iqs.Scan {
	img := image.NewGray(image.Rectangle{Max: size})
	random := rand.New(rand.NewPCG(s.Seed, math.Float64bits(level(0, 0))))
	noise := math.Sqrt(max(0, s.Noise*s.Noise-1.0/12))
	for i := range img.Pix {
		value := level(float64(i%size.X)+0.5, float64(i/size.X)+0.5) + noise*random.NormFloat64()
		img.Pix[i] = uint8(min(255, max(0, math.Round(value))))
	}
	return iqs.Scan{Gray: img}
}

// Flat returns the scan of an even target.
func (s Scanner) Flat(size image.Point, reflectance float64) iqs.Scan {
	level := s.Level(reflectance)
	return s.Draw(size, func(_, _ float64) float64 { return level })
}

// Bars returns the level at a place, in millimeters, across a Ronchi ruling. With no blur its edges are hard.
func (s Scanner) Bars(mm float64) float64 {
	fromEdge := math.Abs(math.Remainder(mm, 1)) - 0.25
	light := (1 + math.Erf(fromEdge/(math.Sqrt2*s.Blur+1e-12))) / 2
	return s.Level(Black + (White-Black)*light)
}

// Ruling returns the scan of a Ronchi ruling whose bars are turned so many degrees from upright.
func (s Scanner) Ruling(size image.Point, degrees float64) iqs.Scan {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return s.Draw(size, func(x, y float64) float64 { return s.Bars((x*cos + y*sin) * mmPerInch / s.PPI) })
}

// Target returns a sine target with 14 patches and a pattern at each frequency.
func Target(cyclesPerMM ...float64) *iqs.Target {
	const side, perRow, patches, modulation = 8.0, 7, 14, 0.6
	t := &iqs.Target{Width: side * perRow}
	for i := range patches + len(cyclesPerMM) {
		box := iqs.Box{X: side * float64(i%perRow), Y: side * float64(i/perRow), W: side, H: side}
		t.Height = box.Y + side
		if i < patches {
			t.Patches = append(t.Patches, iqs.Patch{Box: box, Reflectance: float64(5+6*i) / 100})
		} else {
			t.Patterns = append(t.Patterns,
				iqs.Pattern{Box: box, CyclesPerMM: cyclesPerMM[i-patches], Modulation: modulation})
		}
	}
	return t
}

// Sine returns the scan of a sine target that is turned so many degrees, with margin
// pixels around it, and the places of its top-left, top-right and bottom-left corners.
// Its patterns are passed through mtf.
func (s Scanner) Sine(t *iqs.Target, degrees, margin float64,
	mtf func(cyclesPerMM float64) float64) (iqs.Scan, iqs.Corners) {
	const surround, patternMean = 0.92, 0.45
	scale := s.PPI / mmPerInch
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	top, left := iqs.Point{X: cos * t.Width * scale, Y: sin * t.Width * scale},
		iqs.Point{X: -sin * t.Height * scale, Y: cos * t.Height * scale}
	origin := iqs.Point{X: margin - min(0, top.X) - min(0, left.X), Y: margin - min(0, top.Y) - min(0, left.Y)}
	size := image.Pt(int(math.Ceil(math.Abs(top.X)+math.Abs(left.X)+2*margin)),
		int(math.Ceil(math.Abs(top.Y)+math.Abs(left.Y)+2*margin)))
	scan := s.Draw(size, func(px, py float64) float64 {
		dx, dy := (px-origin.X)/scale, (py-origin.Y)/scale
		x, y := dx*cos+dy*sin, dy*cos-dx*sin
		holds := func(b iqs.Box) bool { return x >= b.X && x < b.X+b.W && y >= b.Y && y < b.Y+b.H }
		for _, p := range t.Patches {
			if holds(p.Box) {
				return s.Level(p.Reflectance)
			}
		}
		for _, p := range t.Patterns {
			if holds(p.Box) {
				return s.Level(patternMean * (1 +
					p.Modulation*mtf(p.CyclesPerMM)*math.Sin(2*math.Pi*p.CyclesPerMM*(x-p.X))))
			}
		}
		return s.Level(surround)
	})
	return scan, iqs.Corners{origin, {X: origin.X + top.X, Y: origin.Y + top.Y},
		{X: origin.X + left.X, Y: origin.Y + left.Y}}
}
