package extract

import (
	"math"
	"sync"

	"livescan/quality/sequence/internal/tuning"
)

const (
	filterSide = 2*tuning.FilterRadius + 1
	// filterWidth adds one tap of zero, so that a row fills a vector register.
	filterWidth = filterSide + 1
	filterUnit  = 1 << 16
)

// filter is a complex Gabor kernel.
type filter [filterSide]struct{ re, im [filterWidth]int16 }

type filterBank [tuning.FilterDirections][tuning.FilterPeriods]filter

var filters = sync.OnceValue(func() *filterBank {
	bank := new(filterBank)
	for direction := range bank {
		across := Unit(float32(direction) / (2 * tuning.FilterDirections))
		window := gaussian(across)
		for period := range bank[direction] {
			bank[direction][period].modulate(&window, across.Scale(frequency(float32(period))))
		}
	}
	return bank
})

var periodStep = math.Log(tuning.LongestPeriod/tuning.ShortestPeriod) / (tuning.FilterPeriods - 1)

// frequency returns the turns a pixel of a filter period, which may lie between two filters.
func frequency(period float32) float32 {
	return float32(math.Exp(-periodStep*float64(period))) / tuning.ShortestPeriod
}

func tapOffset(x, y int) Vec { return at(x-tuning.FilterRadius, y-tuning.FilterRadius) }

// gaussian returns a window, longer along the ridges, scaled so that a clean wave answers with size 1.
func gaussian(across Vec) (window [filterSide * filterSide]float32) {
	var sum float32
	for i := range window {
		p := tapOffset(i%filterSide, i/filterSide).Turned(Vec{across.X, -across.Y})
		p = Vec{p.X / tuning.FilterAcross, p.Y / tuning.FilterAlong}
		window[i] = float32(math.Exp(float64(-p.Dot(p) / 2)))
		sum += window[i]
	}
	for i := range window {
		window[i] *= math.Sqrt2 * filterUnit / sum
	}
	return window
}

func (f *filter) modulate(window *[filterSide * filterSide]float32, wave Vec) {
	for y := range f {
		for x := range filterSide {
			tap := Unit(-wave.Dot(tapOffset(x, y))).Scale(window[y*filterSide+x])
			f[y].re[x], f[y].im[x] = int16(Round(tap.X)), int16(Round(tap.Y))
		}
	}
}

// filtersAcross returns the filters of every period for ridges whose normal is at angle.
func filtersAcross(angle float32) (*[tuning.FilterPeriods]filter, float32) {
	direction := Round(angle * 2 * tuning.FilterDirections)
	if direction == tuning.FilterDirections {
		direction, angle = 0, angle-0.5
	}
	return &filters()[direction], angle
}

// answer returns the filter's response at the middle of a cell.
func (f *filter) answer(n *normalized, x, y int) Vec {
	start := n.cellStart(x, y) + (tuning.CellSize/2-tuning.FilterRadius)*(n.stride+1)
	re, im := correlate(f, n.pixels[start:], n.stride)
	return Vec{float32(re), float32(im)}.Scale(1.0 / (filterUnit * deviationUnit))
}
