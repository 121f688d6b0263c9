// Package ridge finds where an image holds friction ridges, which way they run
// and how clear they are. The print score and slap segmentation both stand on it.
package ridge

import (
	"image"

	"livescan/internal/pixel/grid"
)

// Map describes a 500 ppi image of dark ridges on a light ground, cell by cell.
type Map struct {
	// Bounds are those of the image. Pixels beyond the last whole cell belong to no cell.
	Bounds image.Rectangle
	// Paper is the gray level of the background.
	Paper float64
	Tone  grid.Grid[Tone]
	Flow  grid.Grid[Flow]
	Wave  grid.Grid[Wave]
	// Ridged marks regular ridges. Touched marks anything but background, writing included.
	// Contact marks the skin: smudged and faint parts included, writing and rules left out.
	Ridged, Touched, Contact grid.Mask
}

// analyze runs every stage on img.
func analyze(img *image.Gray) *Map {
	m := &Map{Bounds: img.Rect}
	tone, gradients := measureCells(img)
	m.Tone = tone
	m.Paper = paperLevel(tone)
	m.Flow = smoothFlow(gradients)
	m.Wave = measureWaves(img, tone, m.Flow)
	m.Ridged = markRidged(m.Flow, m.Wave)
	m.Touched = markTouched(tone, m.Ridged, m.Paper)
	m.Contact = removeStrokes(m.Touched)
	return m
}

// Pixels returns the part of the image that a rectangle of cells covers.
func (m *Map) Pixels(cells image.Rectangle) image.Rectangle {
	return image.Rectangle{cells.Min.Mul(CellSize), cells.Max.Mul(CellSize)}.Add(m.Bounds.Min)
}

// Centre returns the pixel in the middle of cell i.
func (m *Map) Centre(i int) image.Point {
	return m.Tone.Point(i).Mul(CellSize).Add(m.Bounds.Min).Add(image.Pt(CellSize/2, CellSize/2))
}
