package contact

import (
	"image"

	"livescan/internal/pixel/quantile"
)

// edgeShare of a contact's area lies outside each side of its Box, so that a stray mark does not move the side.
const edgeShare = 0.02

// Shape sums up a contact, in pixels.
type Shape struct {
	Area int
	// X and Y are the center of the area.
	X, Y float64
	// Box holds the bulk of the contact.
	Box image.Rectangle
	// Depth is how far the contact's mean level lies from the background, and
	// Contrast the median standard deviation of its cells.
	Depth, Contrast float64
}

// Shape returns the summary of the touched cells, or the zero Shape if there is none.
func (m *Map) Shape() Shape {
	if m.Cells == 0 {
		return Shape{}
	}
	cols, rows := make([]int, m.Cols), make([]int, m.Rows)
	var spreads [256]int
	var sumX, sumY, sumLevel int
	for row := range m.Rows {
		for col, touched := range m.Touched[row*m.Cols:][:m.Cols] {
			if touched {
				cols[col]++
				rows[row]++
				sumX, sumY = sumX+col, sumY+row
				sumLevel += int(m.Mean[row*m.Cols+col])
				spreads[m.Spread[row*m.Cols+col]]++
			}
		}
	}
	n := float64(m.Cells)
	return Shape{
		Area: m.Cells * Cell * Cell,
		X:    (float64(sumX)/n + 0.5) * Cell,
		Y:    (float64(sumY)/n + 0.5) * Cell,
		Box: image.Rect(
			quantile.OfHistogram(cols, edgeShare)*Cell, quantile.OfHistogram(rows, edgeShare)*Cell,
			(quantile.OfHistogram(cols, 1-edgeShare)+1)*Cell, (quantile.OfHistogram(rows, 1-edgeShare)+1)*Cell),
		Depth:    float64(abs(m.Background*m.Cells-sumLevel)) / n,
		Contrast: float64(quantile.OfHistogram(spreads[:], 0.5)),
	}
}

// Depths writes to depths, for each cell, how many cells deep it lies inside
// the contact, up to limit: 0 outside, 1 on the rim. The frame's border is no rim.
func (m *Map) Depths(depths []uint8, limit uint8) {
	for i, touched := range m.Touched {
		depths[i] = 0
		if touched {
			depths[i] = limit
		}
	}
	for row := range m.Rows {
		line := depths[row*m.Cols:][:m.Cols]
		for col := 1; col < m.Cols; col++ {
			line[col] = min(line[col], line[col-1]+1)
		}
		for col := m.Cols - 2; col >= 0; col-- {
			line[col] = min(line[col], line[col+1]+1)
		}
	}
	for i := m.Cols; i < len(depths); i++ {
		depths[i] = min(depths[i], depths[i-m.Cols]+1)
	}
	for i := len(depths) - m.Cols - 1; i >= 0; i-- {
		depths[i] = min(depths[i], depths[i+m.Cols]+1)
	}
}
