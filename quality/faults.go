package quality

import (
	"image"
	"image/color"
	"math"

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
	Unclear        // worn, creased or blotchy, with no cause that the image shows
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
// hatching as well as its color: blue dots for too light, red crosses for too dark, orange stripes for smeared
// or unclear.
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
func (e *examination) markFaults() grid.Grid[Fault] {
	inner, around := grid.Erode(e.skin, rimCells), grid.Blur(e.clarity, 1)
	return grid.Make(e.skin, func(i int) Fault {
		if !inner.Cells[i] || around.Cells[i] >= faultClarity {
			return NoFault
		}
		return e.faultAt(i)
	})
}

func (e *examination) faultAt(i int) Fault {
	m := e.ridges
	mean, valley := onWhite(m, float64(m.Tone.Cells[i].Mean)), onWhite(m, float64(m.Tone.Cells[i].Lightest))
	switch {
	case mean <= darkMean:
		return TooDark
	case mean >= lightMean && valley >= dryValley:
		return TooLight
	case e.grain(i) < smoothGrain*inkOf(m, i):
		return Smeared
	}
	return Unclear
}

// grain returns how rough a cell is in its smoothest direction. A finger that slides wipes out all detail along its
// path, while worn, dotted and faint ridges keep theirs in every direction.
func (e *examination) grain(i int) float64 {
	const step, samples = 2, 16
	img, center := e.Image, e.ridges.Centre(i)
	least := math.MaxInt
	for _, along := range [...]int{step, step * img.Stride, step * (img.Stride + 1), step * (img.Stride - 1)} {
		sum := 0
		for n := range samples {
			at := img.PixOffset(center.X-3+2*(n%4), center.Y-3+2*(n/4))
			bend := int(img.Pix[at-along]) - 2*int(img.Pix[at]) + int(img.Pix[at+along])
			sum += max(bend, -bend)
		}
		least = min(least, sum)
	}
	return onWhite(e.ridges, float64(least)/samples)
}

// streaked reports whether nearly all the lines in cells run one way, as they do once the whole finger has slid:
// only the ridges along its path are left.
func streaked(m *ridge.Map, cells grid.Region) bool {
	var sum ridge.Flow
	total := 0.0
	for _, i := range cells {
		flow := m.Flow.Cells[i]
		sum.X, sum.Y, total = sum.X+flow.X, sum.Y+flow.Y, total+flow.Coherence()
	}
	return sum.Coherence() >= max(streakFlow*float64(len(cells)), streakShare*total)
}
