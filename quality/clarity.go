package quality

import (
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
		return float32(contrast * regularity * flow)
	})
}

// ramp rises in a straight line from 0 at low to 1 at high.
func ramp(value, low, high float64) float64 { return min(max((value-low)/(high-low), 0), 1) }
