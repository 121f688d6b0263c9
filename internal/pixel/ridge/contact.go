package ridge

import (
	"livescan/internal/pixel/grid"
)

// markRidged keeps the cells with a regular wave among others like them. Letters and noise repeat only here and there.
func markRidged(flows grid.Grid[Flow], waves grid.Grid[Wave]) grid.Mask {
	wavy := grid.Make(waves, func(i int) bool {
		w := waves.Cells[i]
		return w.Rhythm >= minRhythm && w.Amplitude >= minAmplitude && flows.Cells[i].Coherence() >= minCoherence
	})
	company := grid.Density(wavy, 2)
	return grid.Make(wavy, func(i int) bool { return wavy.Cells[i] && company.Cells[i] >= minCompany })
}

// markTouched marks the cells that are about as dark or as varied as the ridges of this
// very image, so that neither a faint print nor gray paper needs a threshold of its own.
func markTouched(tones grid.Grid[Tone], ridged grid.Mask, paper float64) grid.Mask {
	darknessAt := func(i int) float64 { return paper - float64(tones.Cells[i].Mean) }
	spreadAt := func(i int) float64 { return tones.Cells[i].Spread() }
	spread, darkness := float64(fallbackSpread), float64(fallbackDarkness)
	if ridges := grid.All(ridged); len(ridges) >= minRidgeCells {
		spread = ridges.Level(0.5, func(i int) uint8 { return uint8(spreadAt(i)) })
		darkness = paper - 255 + ridges.Level(0.5, func(i int) uint8 { return 255 - tones.Cells[i].Mean })
	}
	spread, darkness = max(touchSpread*spread, minTouchLevels), max(touchDarkness*darkness, minTouchLevels)
	return grid.Make(tones, func(i int) bool {
		return spreadAt(i) >= spread || darknessAt(i) >= darkness || ridged.Cells[i] && spreadAt(i) >= spread/2
	})
}

// removeStrokes leaves the touched areas that are too broad to be writing.
func removeStrokes(touched grid.Mask) grid.Mask {
	closed := grid.Make(touched, func(i int) bool { return touched.Cells[i] })
	grid.FillHoles(closed, poreCells)
	contact := grid.Open(closed, strokeRadius)
	grid.FillHoles(contact, holeCells)
	return contact
}
