package fingertip

import (
	"math"

	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
)

// markSkin returns the contact area without the black beyond a card's edge and without areas that show no ridges.
func markSkin(m *ridge.Map) grid.Mask {
	beyond := grid.Make(m.Tone, func(i int) bool { return m.Tone.Cells[i].Solid() })
	for _, black := range grid.Regions(beyond) {
		black.Set(beyond, black.TouchesEdge(beyond))
	}
	beyond = grid.Dilate(beyond, 2)
	skin := grid.Make(beyond, func(i int) bool { return m.Contact.Cells[i] && !beyond.Cells[i] })
	for _, area := range grid.Regions(skin) {
		area.Set(skin, float64(area.Count(m.Ridged)) >= minSkinRidges*float64(len(area)))
	}
	return skin
}

// liesInTwoParts reports whether two areas of skin, each large enough for a fingertip, lie side by side.
func liesInTwoParts(skin grid.Mask) bool {
	leftmost, rightmost := skin.Width, 0
	for _, area := range grid.Regions(skin) {
		if len(area) >= 2*minTipCells {
			bounds := area.Bounds(skin)
			middle := (bounds.Min.X + bounds.Max.X) / 2
			leftmost, rightmost = min(leftmost, middle), max(rightmost, middle)
		}
	}
	return (rightmost-leftmost)*ridge.CellSize >= fingerReach
}

// outlineLean returns the main direction of the skin's outline, most of which is the sides of fingers.
func outlineLean(skin grid.Mask) float64 {
	soft := grid.Blur(grid.Density(skin, outlineBlur), 1)
	var cos2, sin2 float64
	const border = outlineBlur + 2 // the image's own edge is no outline
	for y := border; y < soft.Height-border; y++ {
		for x := border; x < soft.Width-border; x++ {
			dx, dy := float64(soft.At(x+1, y)-soft.At(x-1, y)), float64(soft.At(x, y+1)-soft.At(x, y-1))
			cos2 += dx*dx - dy*dy
			sin2 += 2 * dx * dy
		}
	}
	lean := -math.Atan2(sin2, cos2) / 2
	if math.Abs(lean) > maxLean+maxSplay {
		return 0 // short, wide prints: their long sides are not the fingers' sides
	}
	return min(max(lean, -maxLean), maxLean)
}
