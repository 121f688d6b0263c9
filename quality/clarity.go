package quality

import (
	"image"
	"math"

	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
)

// rateClarity gives each cell a value from 0 to 1 for how well its ridges can be followed.
// Writing, rules and noise are not ridged and get 0.
func rateClarity(m *ridge.Map) grid.Grid[float32] {
	return grid.Make(m.Ridged, func(i int) float32 {
		if !m.Ridged.Cells[i] {
			return 0
		}
		wave := m.Wave.Cells[i]
		// Contrast is taken against the ink that is there: pale ridges with clean valleys are as easy to follow as
		// black ones, and valleys that fill with ink or sweat are not.
		contrast := onWhite(m, float64(wave.Amplitude)) / (inkOf(m, i) + faintInk)
		regularity := ramp(float64(wave.Rhythm), poorRhythm, goodRhythm)
		flow := ramp(m.Flow.Cells[i].Coherence(), 0, goodCoherence)
		return float32(min(contrast/fullContrast, 1) * regularity * flow)
	})
}

// inkOf returns how much darker than the paper a cell is, as it would be on white paper.
func inkOf(m *ridge.Map, i int) float64 {
	return onWhite(m, max(m.Paper-float64(m.Tone.Cells[i].Mean), 0))
}

// onWhite returns a level, or a difference of levels, as it would be on white paper.
func onWhite(m *ridge.Map, level float64) float64 { return level * 255 / max(m.Paper, dimPaper) }

// focus is lower where cells hold no detail finer than the ridges themselves: no pores and no crisp edges.
// Blurring makes ridges look more regular, and would otherwise raise the score.
func focus(img *image.Gray, m *ridge.Map, cells grid.Region, period float64) float64 {
	return 1 - softPenalty*(1-ramp(fineDetail(img, m, cells)*period/(2*math.Pi), 1, crispDetail))
}

// fineDetail returns the image's curvature over its slope, which for a sine wave is its frequency in radians a pixel.
// Noise is taken out of both. It is measured as the curvature of the curvature, which ridges hardly have.
func fineDetail(img *image.Gray, m *ridge.Map, cells grid.Region) float64 {
	type span = [ridge.CellSize]uint8
	bend := func(row *span, x int) int { return int(row[x-1]) - 2*int(row[x]) + int(row[x+1]) }
	var curvature, slope, noise int
	for _, i := range cells {
		center := m.Centre(i)
		start := img.PixOffset(center.X-ridge.CellSize/2, center.Y)
		above, row, below := (*span)(img.Pix[start-img.Stride:]), (*span)(img.Pix[start:]),
			(*span)(img.Pix[start+img.Stride:])
		for x := 1; x < ridge.CellSize-1; x++ {
			dx, dy := int(row[x+1])-int(row[x]), int(below[x])-int(row[x])
			laplacian := bend(row, x) + dy + int(above[x]) - int(row[x])
			speck := bend(above, x) - 2*bend(row, x) + bend(below, x)
			curvature, slope, noise = curvature+laplacian*laplacian, slope+dx*dx+dy*dy, noise+speck*speck
		}
	}
	// The three sums hold 20, 4 and 36 times the variance of white noise.
	return math.Sqrt(float64(max(curvature-noise*20/36, 0)) / float64(max(slope-noise*4/36, 1)))
}

// cleanliness is lower the more marks without ridges lie around the print. Smudges and writing give a matcher
// false detail. In a slap the lower joints are no such marks, however faint they are.
func (e *examination) cleanliness() float64 {
	m, own := e.ridges, e.skin
	if e.kind == slap {
		own = m.Contact
	}
	skin, marks := 1.0, 0.0
	for i, tone := range m.Tone.Cells {
		switch {
		case own.Cells[i]:
			skin++
		case m.Touched.Cells[i] && !m.Ridged.Cells[i] && !tone.Solid():
			marks++
		}
	}
	return 1 - clutterPenalty*ramp(marks/skin, 0, fullClutter)
}

// ramp rises in a straight line from 0 at low to 1 at high.
func ramp(value, low, high float64) float64 { return min(max((value-low)/(high-low), 0), 1) }
