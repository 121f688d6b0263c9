package quality

import (
	"image"

	"livescan/internal/pixel/fingertip"
	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
	"livescan/nistbuild/finger"
)

// kind is the sort of impression.
type kind int

const (
	plain kind = iota
	rolled
	slap // four fingers or two thumbs
)

// examination holds the result of each stage for one image.
type examination struct {
	Print
	ridges  *ridge.Map
	content image.Rectangle // the image without its padding
	kind    kind
	pads    []pad
	skin    grid.Mask // the cells of all pads
	grays   Range
	clarity grid.Grid[float32]
	faults  grid.Grid[Fault]
	clean   float64 // 1 where no smudges or writing lie around the print
	score   int
}

// pad is the print of one finger.
type pad struct {
	Finger
	cells grid.Region
	measures
}

// findPads tells the kind of impression and returns the prints in it that are to be judged.
func findPads(m *ridge.Map, p Print) (kind, []pad) {
	var pads []pad
	switch {
	case len(p.Fingers) > 0:
		return slap, padsInBoxes(m, p.Fingers)
	case p.Position == finger.BothThumbs:
		pads = padsOf(fingertip.Thumbs(m))
	case p.Position.IsSlap():
		pads = padsOf(fingertip.Fingers(m))
	case p.Position == 0 && m.Bounds.Dx() >= minSlapWidth:
		if pads = padsOf(fingertip.Fingers(m)); inOnePiece(m, pads) {
			pads = nil
		}
	}
	if len(pads) > 0 {
		return slap, pads
	}
	cells := mainArea(m, m.Contact)
	if len(cells) == 0 {
		return plain, nil
	}
	only := pad{Finger: Finger{p.Position, m.Pixels(cells.Bounds(m.Contact))}, cells: cells}
	if p.Position.IsRolled() || p.Position == 0 && breadth(m, cells) >= minRollWidth {
		return rolled, []pad{only}
	}
	return plain, []pad{only}
}

func padsOf(hand fingertip.Hand) []pad {
	pads := make([]pad, len(hand.Tips))
	for i, tip := range hand.Tips {
		pads[i] = pad{Finger: Finger{Box: tip.Box}, cells: tip.Cells}
	}
	return pads
}

// inOnePiece reports whether the pads are no more than parts of one broad print, as a roll on a large platen is.
func inOnePiece(m *ridge.Map, pads []pad) bool {
	whole := mainArea(m, m.Contact).Mask(m.Contact)
	for _, p := range pads {
		if p.cells.Count(whole) == 0 {
			return false
		}
	}
	return len(pads) <= 2
}

func padsInBoxes(m *ridge.Map, fingers []Finger) []pad {
	pads := make([]pad, len(fingers))
	for n, f := range fingers {
		inside := grid.Make(m.Contact, func(i int) bool { return m.Contact.Cells[i] && m.Centre(i).In(f.Box) })
		pads[n] = pad{Finger: f, cells: mainArea(m, inside)}
	}
	return pads
}

// mainArea returns the area of contact with the most ridges, which leaves out
// blots and the edge of a neighboring print. Size decides where none has ridges.
func mainArea(m *ridge.Map, contact grid.Mask) grid.Region {
	var best grid.Region
	bestWeight := 0.0
	for _, area := range grid.Regions(contact) {
		if weight := float64(area.Count(m.Ridged)) + blotWeight*float64(len(area)); weight > bestWeight {
			best, bestWeight = area, weight
		}
	}
	return best
}

func skinOf(m *ridge.Map, pads []pad) grid.Mask {
	skin := grid.New[bool](m.Contact.Width, m.Contact.Height)
	for _, p := range pads {
		p.cells.Set(skin, true)
	}
	return skin
}

// breadth returns the width in pixels of the broader rows of cells.
func breadth(m *ridge.Map, cells grid.Region) float64 {
	rows := make([]float64, m.Contact.Height)
	for _, i := range cells {
		rows[m.Contact.Point(i).Y] += ridge.CellSize
	}
	return cells.Quantile(breadthQuantile, func(i int) float64 { return rows[m.Contact.Point(i).Y] })
}
