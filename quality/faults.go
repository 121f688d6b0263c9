package quality

import (
	"image"
	"image/color"

	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
)

// Fault says why the ridges in a part of a print cannot be followed.
type Fault uint8

// The faults. Clear ridges and background have none.
const (
	NoFault  Fault = iota
	TooLight       // dry skin, too little ink or pressure
	TooDark        // wet skin, too much ink or pressure
	Smeared        // the finger moved
)

// FaultMap is a coarse map of a print's bad areas.
type FaultMap struct {
	bounds image.Rectangle
	cells  grid.Grid[Fault]
}

// At returns the fault at a pixel of the print.
func (f FaultMap) At(x, y int) Fault {
	if !image.Pt(x, y).In(f.bounds) {
		return NoFault
	}
	return f.cells.At((x-f.bounds.Min.X)/ridge.CellSize, (y-f.bounds.Min.Y)/ridge.CellSize)
}

// Overlay returns a transparent image the size of the print with the bad areas hatched. Each fault has its own
// hatching as well as its color: blue dots for too light, red crosses for too dark, orange stripes for smeared.
func (f FaultMap) Overlay() *image.NRGBA {
	overlay := image.NewNRGBA(f.bounds)
	for i, fault := range f.cells.Cells {
		if fault == NoFault {
			continue
		}
		corner := f.cells.Point(i).Mul(ridge.CellSize).Add(f.bounds.Min)
		for y := range ridge.CellSize {
			for x := range ridge.CellSize {
				overlay.SetNRGBA(corner.X+x, corner.Y+y, fault.paint(x, y))
			}
		}
	}
	return overlay
}

// paint returns the color at (x, y) within a cell.
func (f Fault) paint(x, y int) color.NRGBA {
	const pen, tint, solid = 3, 60, 230
	var paint color.NRGBA
	var hatched bool
	switch f {
	case TooLight:
		paint, hatched = color.NRGBA{0, 90, 255, tint}, x < 2*pen && y < 2*pen
	case TooDark:
		paint, hatched = color.NRGBA{255, 40, 40, tint}, x < pen || y < pen
	default:
		paint, hatched = color.NRGBA{255, 150, 0, tint}, (x+y)%ridge.CellSize <= pen
	}
	if hatched {
		paint.A = solid
	}
	return paint
}

// markFaults names the cause wherever a patch of skin is unclear. The rim of a print always is, and is left out.
func markFaults(m *ridge.Map, skin grid.Mask, clarity grid.Grid[float32]) grid.Grid[Fault] {
	inner, around := grid.Erode(skin, rimCells), grid.Blur(clarity, 1)
	return grid.Make(skin, func(i int) Fault {
		if !inner.Cells[i] || around.Cells[i] >= faultClarity {
			return NoFault
		}
		return faultOf(onWhite(m, m.Tone.Cells[i].Mean), onWhite(m, m.Tone.Cells[i].Lightest))
	})
}

// onWhite returns the level as it would be on white paper.
func onWhite(m *ridge.Map, level uint8) float64 { return float64(level) * 255 / max(m.Paper, dimPaper) }

func faultOf(mean, lightest float64) Fault {
	switch {
	case mean <= darkMean:
		return TooDark
	case mean >= lightMean, mean >= dryMean && lightest >= dryValley:
		return TooLight
	}
	return Smeared
}
