package ridge

import (
	"image"
	"math"

	"livescan/internal/pixel/grid"
)

// Pictures returns what each stage found as an image that lies over the original, under a stable name.
func (m *Map) Pictures() map[string]*image.Gray {
	const fullAmplitude = 100
	return map[string]*image.Gray{
		"tone":      m.Picture(func(i int) float64 { return float64(m.Tone.Cells[i].Mean) / 255 }),
		"direction": m.Picture(func(i int) float64 { return m.Flow.Cells[i].Across()/math.Pi + 0.5 }),
		"coherence": m.Picture(func(i int) float64 { return m.Flow.Cells[i].Coherence() }),
		"amplitude": m.Picture(func(i int) float64 { return float64(m.Wave.Cells[i].Amplitude) / fullAmplitude }),
		"rhythm":    m.Picture(func(i int) float64 { return float64(m.Wave.Cells[i].Rhythm) }),
		"ridged":    m.MaskPicture(m.Ridged),
		"touched":   m.MaskPicture(m.Touched),
		"contact":   m.MaskPicture(m.Contact),
	}
}

// Picture paints each cell from black (0) to white (1).
func (m *Map) Picture(value func(i int) float64) *image.Gray {
	picture := image.NewGray(m.Bounds)
	for i := range m.Tone.Cells {
		level, corner := uint8(255*min(max(value(i), 0), 1)), m.Tone.Point(i).Mul(CellSize)
		for y := range CellSize {
			for x := range CellSize {
				picture.Pix[(corner.Y+y)*picture.Stride+corner.X+x] = level
			}
		}
	}
	return picture
}

// MaskPicture paints the marked cells white.
func (m *Map) MaskPicture(mask grid.Mask) *image.Gray {
	return m.Picture(func(i int) float64 {
		if mask.Cells[i] {
			return 1
		}
		return 0
	})
}
