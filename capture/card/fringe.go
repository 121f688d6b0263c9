package card

import (
	"image"
	"slices"

	"livescan/internal/pixel/quantile"
)

// inkMap tells how busy each cell of the card is. Origin is the card pixel at its corner.
type inkMap struct {
	texture
	origin image.Point
	// grain is the energy of bare paper.
	grain float32
}

func (m inkMap) energies(area image.Rectangle) (all []float32) {
	area = area.Sub(m.origin)
	cells := image.Rectangle{area.Min.Div(cellSize), area.Max.Div(cellSize)}.Intersect(image.Rect(0,
		0, m.xx.Width, m.xx.Height))
	for y := cells.Min.Y; y < cells.Max.Y; y++ {
		for x := cells.Min.X; x < cells.Max.X; x++ {
			all = append(all, m.xx.Cells[y*m.xx.Width+x]+m.yy.Cells[y*m.xx.Width+x])
		}
	}
	return all
}

// withFringe widens the clear ridges of a print by the smeared or broken ink that adjoins them, out to bare paper.
// It leaves a side alone where that ink runs on into another print, or farther than a print could.
func (m inkMap) withFringe(ridges image.Rectangle, others []image.Rectangle) image.Rectangle {
	own := m.energies(ridges)
	if len(own) == 0 {
		return ridges
	}
	least := max(fringeEnergy*quantile.Of(own, 0.5), fringeNoiseMargin*m.grain)
	inked := func(strip image.Rectangle) bool {
		cells := m.energies(strip)
		return len(cells) > 0 && quantile.Of(cells, 1-fringeShare) > least
	}
	whole := ridges
	for _, out := range []image.Point{{-1, 0}, {1, 0}, {0, -1}, {0, 1}} {
		for reach := cellSize; reach <= widestFringe; reach += cellSize {
			strip := leadingEdge(ridges.Add(out.Mul(reach)), out)
			if slices.ContainsFunc(others, strip.Overlaps) {
				break
			}
			if !inked(strip) {
				whole = whole.Union(ridges.Add(out.Mul(reach - cellSize)))
				break
			}
		}
	}
	return whole
}

// leadingEdge returns the last row or column of cells of an area, in the direction out.
func leadingEdge(area image.Rectangle, out image.Point) image.Rectangle {
	return area.Intersect(area.Add(image.Pt(out.X*(area.Dx()-cellSize), out.Y*(area.Dy()-cellSize))))
}
