package card

import (
	"image"
	"maps"
	"slices"

	"livescan/nistbuild/finger"
)

// Arrangement is a card's boxes as an operator corrects them, with the reasons for the empty ones.
type Arrangement struct {
	// Boxes are those of positions 1 to 14, in order.
	Boxes    []Box
	Absences finger.Absences

	bounds image.Rectangle
}

// Arrange returns the boxes as they were found, with the absences known so far.
func (c *Card) Arrange(absent finger.Absences) Arrangement {
	a := Arrangement{slices.Clone(c.Boxes), finger.Absences{}, c.Bounds}
	maps.Copy(a.Absences, absent)
	return a
}

// Box returns the box of a position from 1 to 14.
func (a Arrangement) Box(p finger.Position) Box { return a.Boxes[p-1] }

// Move shifts a box as far as the card's edge allows.
func (a Arrangement) Move(p finger.Position, by image.Point) {
	area := &a.Boxes[p-1].Area
	room := a.bounds.Union(*area)
	*area = area.Add(image.Pt(
		min(max(by.X, room.Min.X-area.Min.X), room.Max.X-area.Max.X),
		min(max(by.Y, room.Min.Y-area.Min.Y), room.Max.Y-area.Max.Y),
	))
}

// Partners returns the positions that p can be swapped with: the others of its kind.
func Partners(p finger.Position) []finger.Position {
	return slices.DeleteFunc(finger.TenPrint(), func(other finger.Position) bool {
		return other == p || sizeLimit(other) != sizeLimit(p)
	})
}

// Swap gives each of two partners the other's print. The reason for an empty box goes with the box.
func (a Arrangement) Swap(p, q finger.Position) {
	if !slices.Contains(Partners(p), q) {
		return
	}
	a.Boxes[p-1], a.Boxes[q-1] = a.Boxes[q-1], a.Boxes[p-1]
	a.Boxes[p-1].Position, a.Boxes[q-1].Position = p, q
	a.Absences[p], a.Absences[q] = a.Absences[q], a.Absences[p]
	maps.DeleteFunc(a.Absences, func(_ finger.Position, why finger.Absence) bool { return why == "" })
}

// SwapRolledRows mends a card on which each hand was rolled in the other's row.
func (a Arrangement) SwapRolledRows() {
	for p := finger.RightThumb; p <= finger.RightLittle; p++ {
		a.Swap(p, p+finger.LeftThumb-finger.RightThumb)
	}
}

// MarkEmpty leaves a box out. Only a rolled finger takes a reason.
func (a Arrangement) MarkEmpty(p finger.Position, why finger.Absence) {
	a.Boxes[p-1].Empty = true
	if p.IsRolled() && why != "" {
		a.Absences[p] = why
	}
}

// MarkPrinted takes a box's content as a print after all.
func (a Arrangement) MarkPrinted(p finger.Position) {
	a.Boxes[p-1].Empty = false
	delete(a.Absences, p)
}

// NeedsReason reports whether p is a rolled finger whose box is empty with no AMP code.
func (a Arrangement) NeedsReason(p finger.Position) bool {
	return p.IsRolled() && a.Box(p).Empty && a.Absences[p] == ""
}
