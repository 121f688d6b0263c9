package ridge

import (
	"image"
	"math"

	"livescan/internal/pixel/grid"
)

// Wave describes the gray profile across the ridges at a cell.
type Wave struct {
	// Amplitude is about half the difference in gray levels between ridge and valley.
	Amplitude float32
	// Rhythm is the profile's correlation with itself one ridge further on: near 1 for
	// ridges, near 0 for a single line, which does not repeat.
	Rhythm float32
	// Period is the distance from ridge to ridge in pixels, or 0.
	Period float32
}

// stencil holds the pixel offsets of one direction's profile.
type stencil [profileLength][profileLines]int32

// stencilReach is the furthest that a stencil reads from its center.
const stencilReach = profileLength/2 + lineSpacing

func measureWaves(img *image.Gray, tones grid.Grid[Tone], flows grid.Grid[Flow]) grid.Grid[Wave] {
	waves := grid.New[Wave](tones.Width, tones.Height)
	maxX, maxY := img.Rect.Dx()-1-stencilReach, img.Rect.Dy()-1-stencilReach
	if min(maxX, maxY) < stencilReach {
		return waves
	}
	stencils := makeStencils(img.Stride)
	for i, flow := range flows.Cells {
		if tones.Cells[i].Spread() < minWaveSpread || flow.Coherence() < minWaveFlow {
			continue
		}
		cell := flows.Point(i)
		x := min(max(cell.X*CellSize+halfCell, stencilReach), maxX)
		y := min(max(cell.Y*CellSize+halfCell, stencilReach), maxY)
		waves.Cells[i] = measureWave(img.Pix, y*img.Stride+x, &stencils[nearestDirection(flow)])
	}
	return waves
}

// borders holds the slopes that part the directions in a quarter turn of a Flow.
var borders = func() (slopes [directions / 4]float64) {
	for i := range slopes {
		slopes[i] = math.Tan((float64(i) + 0.5) * 2 * math.Pi / directions)
	}
	return slopes
}()

// nearestDirection rounds Across to a stencil's direction, without the cost of finding the angle.
func nearestDirection(f Flow) (direction int) {
	x, y := math.Abs(float64(f.X)), math.Abs(float64(f.Y))
	for _, slope := range &borders {
		if y > x*slope {
			direction++
		}
	}
	if f.X < 0 {
		direction = directions/2 - direction
	}
	if f.Y < 0 {
		direction = directions - direction
	}
	return direction % directions
}

func makeStencils(stride int) *[directions]stencil {
	var stencils [directions]stencil
	for d := range stencils {
		sin, cos := math.Sincos(math.Pi * float64(d) / directions)
		for i := range profileLength {
			for line := range profileLines {
				across, along := float64(i-profileLength/2), float64((line-profileLines/2)*lineSpacing+1)
				x, y := math.RoundToEven(across*cos-along*sin), math.RoundToEven(across*sin+along*cos)
				stencils[d][i][line] = int32(int(y)*stride + int(x))
			}
		}
	}
	return &stencils
}

func measureWave(pix []uint8, center int, offsets *stencil) Wave {
	var slope slopes
	slope.read(pix, center, offsets)
	var energy int32
	for i, value := range slope.values[:slopeCount] {
		energy += int32(value) * int32(value)
		slope.energy[i+1] = energy
	}
	rhythm, period := slope.firstRepeat()
	// A sine of amplitude a, differenced over half its period, has a mean square of 2a².
	amplitude := math.Sqrt(float64(energy)/slopeCount/2) / profileLines
	return Wave{float32(amplitude), rhythm, period}
}

const (
	slopeCount = profileLength - slopeSpan
	firstLag   = minPeriod - 1
)

// slopes is a differenced profile and the running sum of its squares.
type slopes struct {
	// values ends in zeros.
	values [64]int16
	energy [slopeCount + 1]int32
	// products holds the first few sums of values times themselves shifted, from firstLag on.
	products [20]int32
	known    int
}

func (s *slopes) readPlain(pix []uint8, center int, offsets *stencil) {
	var profile [profileLength]int16
	for i := range offsets {
		// Written out, because a loop this short spends much of its time on counting.
		lines := (*[6]int32)(&offsets[i]) //nolint:unconvert // fails to compile if profileLines changes
		at := func(line int) int16 { return int16(pix[center+int(lines[line])]) }
		profile[i] = at(0) + at(1) + at(2) + at(3) + at(4) + at(5)
	}
	for i := range slopeCount {
		s.values[i] = profile[i+slopeSpan] - profile[i]
	}
}

// firstRepeat returns the height and place of the first positive peak of the autocorrelation.
func (s *slopes) firstRepeat() (rhythm, period float32) {
	before, here := s.correlation(firstLag), s.correlation(minPeriod)
	for lag := minPeriod; lag <= maxPeriod; lag++ {
		after := s.correlation(lag + 1)
		if here > 0 && here > before && here >= after {
			shift := (after - before) / (2 * (2*here - before - after))
			return min(1, here+(after-before)*shift/4), float32(lag) + shift
		}
		before, here = here, after
	}
	return 0, 0
}

// correlation divides by the mean of the two energies, so that a strong line followed by a faint one scores low.
func (s *slopes) correlation(lag int) float32 {
	var sum int32
	if lag-firstLag < s.known {
		sum = s.products[lag-firstLag]
	} else {
		for i, value := range s.values[lag:slopeCount] {
			sum += int32(value) * int32(s.values[i])
		}
	}
	return 2 * float32(sum) / float32(s.energy[slopeCount-lag]+s.energy[slopeCount]-s.energy[lag]+1)
}
