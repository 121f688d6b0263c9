package card

import (
	"image"
	"math"
	"slices"

	"livescan/capture/cardlayout"
	"livescan/nistbuild/finger"
)

// Box is the part of a card that is taken as one print, in pixels of the upright card.
type Box struct {
	Position finger.Position
	// Ruled is the box as the form prints it.
	Ruled image.Rectangle
	// Area is what is cut: the ruled box within the size limit, moved to follow a print that strays.
	Area image.Rectangle
	// Empty says that the box holds no print.
	Empty bool
}

// sizeLimit is the largest image that MEFTS and the FBI take at a position.
func sizeLimit(p finger.Position) image.Point {
	switch {
	case p.IsRolled():
		return image.Pt(800, 750)
	case p.IsSlap():
		return image.Pt(1600, 1000)
	}
	return image.Pt(500, 1000)
}

// ruledBoxes returns the layout's boxes in order of position, each side moved to where its rule was measured.
func ruledBoxes(layout *cardlayout.Layout, offsets []float64, pixelsPerInch float64) []Box {
	grid := segmentsOf(layout.Grid, 0)
	side := func(direction int, at float64, along cardlayout.Span) int {
		i := slices.IndexFunc(grid, func(s segment) bool {
			return s.direction == direction && math.Abs(s.at-at) < ruleTolerance && s.from < along.Middle() &&
				along.Middle() < s.to
		})
		if i >= 0 {
			at += offsets[i]
		}
		return round(at * pixelsPerInch)
	}
	var boxes []Box
	for _, p := range finger.TenPrint() {
		b := layout.Box(p)
		boxes = append(boxes, Box{Position: p, Ruled: image.Rect(
			side(upright, b.X[0], b.Y), side(level, b.Y[0], b.X), side(upright, b.X[1], b.Y),
			side(level, b.Y[1], b.X))})
	}
	return boxes
}

// inset returns the ruled box less a share of its size on every side.
func (b Box) inset(share float64) image.Rectangle {
	by := image.Pt(round(share*float64(b.Ruled.Dx())), round(share*float64(b.Ruled.Dy())))
	return image.Rectangle{b.Ruled.Min.Add(by), b.Ruled.Max.Sub(by)}
}

// ink is the part of a patch that belongs to one box.
type ink struct {
	bounds image.Rectangle
	cells  int
}

// allot gives each patch to the box in which it is centered. One that reaches
// the heart of another box, and is too large for one print, is several run together and is parted at the rules.
func allot(patches []patch, boxes []Box) [][]ink {
	owned := make([][]ink, len(boxes))
	for _, p := range patches {
		center := p.center()
		owner := slices.IndexFunc(boxes, func(b Box) bool { return center.In(b.Ruled) })
		shared := slices.ContainsFunc(boxes, func(b Box) bool {
			return !center.In(b.Ruled) && len(p.within(b.inset(heartInset))) >= minPrintCells
		})
		if owner >= 0 && (!shared || boxes[owner].couldHoldAsOne(p)) {
			owned[owner] = append(owned[owner], ink{p.body(), len(p)})
			continue
		}
		for i, b := range boxes {
			if part := p.within(b.Ruled); len(part) > 0 {
				owned[i] = append(owned[i], ink{part.body().Intersect(b.Ruled), len(part)})
			}
		}
	}
	return owned
}

func (b Box) couldHoldAsOne(p patch) bool {
	size, limit := p.body().Size(), sizeLimit(b.Position).Sub(image.Pt(2*minStray, 2*minStray))
	return b.Position.IsRolled() && size.X <= limit.X && size.Y <= limit.Y
}

// printParts returns the pieces of the print among a box's ink, or nothing if that
// is only scraps and strays from next door. Nothing strays into the last row from below.
func (b Box) printParts(inks []ink, leastCells int, lastRow bool) (parts []image.Rectangle) {
	middle := b.inset(centerInset)
	if lastRow {
		middle.Max.Y = b.Ruled.Max.Y
	}
	// Above and below, even a large patch may be the next joint of another finger.
	band := image.Rect(b.Ruled.Min.X, middle.Min.Y, b.Ruled.Max.X, middle.Max.Y)
	belongs := func(i ink) bool {
		center := i.bounds.Min.Add(i.bounds.Max).Div(2)
		return i.cells >= leastCells && center.In(middle) || i.cells >= wholePrintCells && center.In(band)
	}
	largest := 0
	for _, i := range inks {
		if belongs(i) {
			largest = max(largest, i.cells)
		}
	}
	for _, i := range inks {
		// A crease or scar can part a print, and a slap has four.
		if largest > 0 && 4*i.cells >= largest && (b.Position.IsSlap() || belongs(i)) {
			parts = append(parts, i.bounds)
		}
	}
	return parts
}

// reach returns the extent of one box's print, short of any neighbor's: no cut is moved onto another finger.
func reach(own int, parts [][]image.Rectangle, boxes []Box) (bounds image.Rectangle) {
	for _, part := range parts[own] {
		for i, neighbor := range boxes {
			for _, theirs := range parts[i] {
				if i != own {
					part = stopAt(part, theirs.Intersect(neighbor.Ruled), boxes[own].Ruled)
				}
			}
		}
		bounds = bounds.Union(part)
	}
	return bounds
}

// stopAt shortens a print that has left its box, if the obstacle stands across most of its way.
func stopAt(part, obstacle, box image.Rectangle) image.Rectangle {
	shared := part.Intersect(obstacle)
	beside, inLine := 2*shared.Dy() > part.Dy(), 2*shared.Dx() > part.Dx()
	switch {
	case beside && obstacle.Min.X >= box.Max.X:
		part.Max.X = obstacle.Min.X
	case beside && obstacle.Max.X <= box.Min.X:
		part.Min.X = obstacle.Max.X
	case inLine && obstacle.Min.Y >= box.Max.Y:
		part.Max.Y = obstacle.Min.Y
	case inLine && obstacle.Max.Y <= box.Min.Y:
		part.Min.Y = obstacle.Max.Y
	}
	return part
}

// follow returns the area to cut for a print with the given bounds, which are empty if there is none.
func (b Box) follow(bounds image.Rectangle) image.Rectangle {
	if bounds.Empty() {
		bounds = b.Ruled
	}
	limit := sizeLimit(b.Position)
	left, right := window(b.Ruled.Min.X, b.Ruled.Max.X, bounds.Min.X, bounds.Max.X, limit.X)
	top, bottom := window(b.Ruled.Min.Y, b.Ruled.Max.Y, bounds.Min.Y, bounds.Max.Y, limit.Y)
	return image.Rect(left, top, right, bottom)
}

// window works along one axis. It widens the box to take in ink that strays
// past it, as far as limit allows, and then slides it while that loses only paper.
func window(from, to, inkFrom, inkTo, limit int) (int, int) {
	if excess := to - from - limit; excess > 0 {
		from += excess / 2
		to = from + limit
	}
	if stray := from - inkFrom; stray >= minStray {
		spare := max(0, to-inkTo-strayMargin)
		from = max(inkFrom-strayMargin, to-spare-limit)
		to = min(to, from+limit)
	}
	if stray := inkTo - to; stray >= minStray {
		spare := max(0, inkFrom-from-strayMargin)
		to = min(inkTo+strayMargin, from+spare+limit)
		from = max(from, to-limit)
	}
	return from, to
}
