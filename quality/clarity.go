package quality

import (
	"image"
	"math"

	"livescan/internal/grid"
	"livescan/internal/ridge"
)

// rateClarity gives each cell a value from 0 to 1 for how well its ridges can be followed.
// Writing, rules and noise are not ridged and get 0.
func rateClarity(m *ridge.Map) grid.Grid[float32] {
	return grid.Make(m.Ridged, func(i int) float32 {
		if !m.Ridged.Cells[i] {
			return 0
		}
		wave := m.Wave.Cells[i]
		amplitude := float64(wave.Amplitude)
		contrast := amplitude / (amplitude + halfContrast)
		regularity := ramp(float64(wave.Rhythm), poorRhythm, goodRhythm)
		flow := ramp(m.Flow.Cells[i].Coherence(), poorCoherence, goodCoherence)
		// Specks, pores and uneven ink widen a cell's levels beyond what its ridges explain.
		purity := ramp(amplitude/(m.Tone.Cells[i].Spread()+grainLevels), 0, goodPurity)
		return float32(contrast * regularity * flow * purity)
	})
}

// focus is lower where cells hold no detail finer than the ridges themselves: no pores and no crisp edges.
// Blurring makes ridges look more regular, and would otherwise raise the score.
func focus(img *image.Gray, m *ridge.Map, cells grid.Region, period float64) float64 {
	curvature, slope := 0, 1
	for _, i := range cells {
		centre := m.Centre(i)
		start := img.PixOffset(centre.X-ridge.CellSize/2+1, centre.Y)
		for at := start; at < start+ridge.CellSize-2; at++ {
			level := int(img.Pix[at])
			dx, dy := int(img.Pix[at+1])-level, int(img.Pix[at+img.Stride])-level
			laplacian := dx + dy + int(img.Pix[at-1]) + int(img.Pix[at-img.Stride]) - 2*level
			curvature, slope = curvature+laplacian*laplacian, slope+dx*dx+dy*dy
		}
	}
	detail := math.Sqrt(float64(curvature)/float64(slope)) * period / (2 * math.Pi) // 1 for a pure sine wave
	return 1 - softPenalty*(1-ramp(detail, 1, crispDetail))
}

// cleanliness is lower the more of the image's marks are not ridges. Smudges and
// writing give a matcher false detail even where they lie beside the print.
func cleanliness(m *ridge.Map) float64 {
	marks, ridges := 1.0, 0.0
	for i := range grid.Marked(m.Touched) {
		if m.Ridged.Cells[i] {
			ridges++
		}
		if !m.Tone.Cells[i].Solid() {
			marks++
		}
	}
	return 1 - clutterPenalty*(1-ramp(ridges/marks, dirtyShare, cleanShare))
}

// ramp rises in a straight line from 0 at low to 1 at high.
func ramp(value, low, high float64) float64 { return min(max((value-low)/(high-low), 0), 1) }
