package cardtest

import (
	"image"
	"math"

	"livescan/capture/cardlayout"
	"livescan/internal/pixel/gray"
)

// Ruled draws rules of a layout on bare paper, with a margin of a quarter inch.
func Ruled(layout *cardlayout.Layout, perInch float64, rules []cardlayout.Rule) *image.Gray {
	const margin = 0.25
	at := func(inches float64) int { return int(math.Round((margin + inches) * perInch)) }
	s := sheet{gray.Filled(at(layout.Width+margin), at(layout.Height+margin), paper)}
	for _, r := range rules {
		half := max(r.Width, cardlayout.ThinRule) / 2
		s.fill(image.Rect(at(r.X[0]-half), at(r.Y[0]-half), at(r.X[1]+half), at(r.Y[1]+half)), BlueInk)
	}
	return s.Gray
}
