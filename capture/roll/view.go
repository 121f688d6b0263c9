package roll

import (
	"image"

	"livescan/capture/internal/contact"
)

const (
	cell = contact.Cell
	// fullDepth is how many cells inside its rim a contact is fully pressed and can be trusted.
	fullDepth = 5
	rim       = 2
)

// view is a frame with the depth of its contact, cell by cell.
type view struct {
	image      *image.Gray
	cols, rows int
	// depths is 0 on the bare platen, 1 on a speck, rim at the edge of a contact and more inside.
	depths []uint8
}

// show points v at frame, whose contact is found.
func (v *view) show(frame *image.Gray, found *contact.Map) {
	v.image, v.cols, v.rows = frame, found.Cols, found.Rows
	if v.depths == nil {
		v.depths = make([]uint8, v.cols*v.rows)
	}
	found.Depths(v.depths, fullDepth)
	for i, speck := range found.Specks {
		if speck || found.Touched[i] {
			v.depths[i]++
		}
	}
}

// keep makes v a copy of other that outlives other's frame.
func (v *view) keep(other *view) {
	size := other.image.Rect.Size()
	if v.image == nil {
		v.image = image.NewGray(image.Rectangle{Max: size})
	}
	for y := range size.Y {
		copy(v.image.Pix[y*size.X:][:size.X], other.image.Pix[y*other.image.Stride:])
	}
	v.cols, v.rows = other.cols, other.rows
	v.depths = append(v.depths[:0], other.depths...)
}

// depthRow returns the depths of the cells that hold pixel row y.
func (v *view) depthRow(y int) []uint8 {
	return v.depths[min(y/cell, v.rows-1)*v.cols:][:v.cols]
}
