// Package extract turns the image of one finger into what the matcher compares.
//
// Ridges are treated as a wave. Each cell of a coarse grid holds the wave's
// direction, spacing and phase there; a minutia is a point around which the
// phase gains one whole turn.
//
// The print score has its own, coarser analysis in livescan/internal/pixel/ridge. That
// one measures the contrast and blots that this one must even out and see through.
package extract

import (
	"image"
	"slices"

	"livescan/quality/sequence/internal/tuning"
)

// Cell is the ridge wave at one grid point: near it, brightness follows
// cos(Phase + Wave·offset). Negating both describes the same ridges.
type Cell struct {
	Wave  Vec // across the ridges, in turns a cell
	Phase float32
	// Clarity runs from 0, no ridges, to 1.
	Clarity float32
}

// Field is the grid of cells over one print.
type Field struct {
	Width, Height int
	Cells         []Cell
}

// At returns a cell. Outside the field it is blank.
func (f *Field) At(x, y int) Cell {
	if uint(x) >= uint(f.Width) || uint(y) >= uint(f.Height) {
		return Cell{}
	}
	return f.Cells[y*f.Width+x]
}

// Nearest returns the cell nearest to p.
func (f *Field) Nearest(p Vec) Cell { return f.At(Round(p.X), Round(p.Y)) }

// Print is the ridge field of one finger with its minutiae.
type Print struct {
	Field
	Minutiae []Minutia
}

// Extract reads one finger at 500 ppi. A non-nil show is given each stage's picture.
func Extract(img *image.Gray, show Viewer) *Print {
	small := reduce(img)
	if min(small.Rect.Dx(), small.Rect.Dy()) < 4*tuning.CellSize {
		return &Print{}
	}
	normal := normalize(small)
	show.normalized(normal)
	flow := measureFlow(normal)
	show.plane("2-coherence", flow.coherence, 1)
	periods := measureSpacing(normal, flow)
	show.plane("3-spacing", periods, tuning.FilterPeriods)
	field, strength := readPhase(normal, flow, periods)
	strength = joinNeighbors(field, strength)
	refineWaves(field)
	rateClarity(field, strength)
	show.clarity(field)
	minutiae := findMinutiae(field, strength)
	describe(field, minutiae)
	show.ridges(field, minutiae)
	return &Print{*field, minutiae}
}

// Mirrored returns the print as it would be if its image were flipped left to right.
func (p *Print) Mirrored() *Print {
	flipped := &Print{Field: Field{p.Width, p.Height, make([]Cell, len(p.Cells))}}
	for i, cell := range p.Cells {
		cell.Wave.X = -cell.Wave.X
		x := i % p.Width
		flipped.Cells[i-x+p.Width-1-x] = cell
	}
	for _, m := range p.Minutiae {
		flipped.Minutiae = append(flipped.Minutiae,
			Minutia{At: Vec{float32(p.Width-1) - m.At.X, m.At.Y}, Angle: Wrap(0.5 - m.Angle), Clarity: m.Clarity})
	}
	describe(&flipped.Field, flipped.Minutiae)
	return flipped
}

// Turned returns the print as it would be if its image were turned clockwise by some quarter turns.
func (p *Print) Turned(quarters int) *Print {
	heading := [...]Vec{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}[quarters&3]
	corner := at(p.Width-1, p.Height-1).Turned(heading)
	origin := Vec{max(-corner.X, 0), max(-corner.Y, 0)}
	turned := &Print{Field: Field{p.Width, p.Height, make([]Cell, len(p.Cells))}, Minutiae: slices.Clone(p.Minutiae)}
	if quarters%2 != 0 {
		turned.Width, turned.Height = p.Height, p.Width
	}
	for i, cell := range p.Cells {
		to := at(i%p.Width, i/p.Width).Turned(heading).Add(origin)
		cell.Wave = cell.Wave.Turned(heading)
		turned.Cells[Round(to.Y)*turned.Width+Round(to.X)] = cell
	}
	for i := range turned.Minutiae {
		m := &turned.Minutiae[i] // its descriptor is seen from its own direction, and so stays
		m.At, m.Angle = m.At.Turned(heading).Add(origin), Wrap(m.Angle+float32(quarters)/4)
	}
	return turned
}

// Centre returns the middle of the clear ridges.
func (f *Field) Centre() Vec {
	var sum Vec
	var weight float32
	for y := range f.Height {
		for x, cell := range f.Cells[y*f.Width:][:f.Width] {
			sum, weight = sum.Add(at(x, y).Scale(cell.Clarity)), weight+cell.Clarity
		}
	}
	return sum.Scale(1 / max(weight, 1))
}
