package extract

import (
	"image"
	"image/color"

	"livescan/internal/pixel/grid"
	"livescan/quality/sequence/internal/tuning"
)

// Viewer receives the picture of each stage under a stable name. A nil Viewer costs nothing.
type Viewer func(stage string, picture image.Image)

func level(share float32) uint8 { return uint8(255 * min(max(share, 0), 1)) }

func (show Viewer) normalized(n *normalized) {
	if show == nil {
		return
	}
	picture := image.NewGray(image.Rect(0, 0, n.stride, len(n.pixels)/n.stride))
	for i, v := range n.pixels {
		picture.Pix[i] = level(0.5 + float32(v)/(4*deviationUnit))
	}
	show("1-relief", picture.SubImage(picture.Rect.Inset(margin)))
}

func (show Viewer) plane(stage string, p plane, white float32) {
	if show == nil {
		return
	}
	picture := image.NewGray(image.Rect(0, 0, p.Width, p.Height))
	for i, v := range p.Cells {
		picture.Pix[i] = level(v / white)
	}
	show(stage, picture)
}

func (show Viewer) clarity(f *Field) {
	if show == nil {
		return
	}
	clarity := grid.New[float32](f.Width, f.Height)
	for i, cell := range f.Cells {
		clarity.Cells[i] = cell.Clarity
	}
	show.plane("4-clarity", clarity, 1)
}

// ridges redraws the print at 500 ppi from its field alone, with a red pin at each minutia.
func (show Viewer) ridges(f *Field, minutiae []Minutia) {
	if show == nil {
		return
	}
	const zoom = tuning.CellSize * tuning.Shrink
	picture := image.NewRGBA(image.Rect(0, 0, f.Width*zoom, f.Height*zoom))
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			p := at(x-zoom/2, y-zoom/2).Scale(1.0 / zoom)
			cell, offset := f.Nearest(p), p.Sub(at(Round(p.X), Round(p.Y)))
			picture.Set(x, y, color.Gray{Y: level(1 - cell.Clarity*(1-Unit(cell.Phase+cell.Wave.Dot(offset)).X)/2)})
		}
	}
	for _, m := range minutiae {
		for along := range 2 * zoom {
			p := m.At.Add(Vec{0.5, 0.5}).Scale(zoom).Add(Unit(m.Angle).Scale(float32(along)))
			side := max(5-along, 2)
			for i := range side * side {
				picture.Set(Round(p.X)+i%side-side/2, Round(p.Y)+i/side-side/2, color.RGBA{R: 255, A: 255})
			}
		}
	}
	show("5-ridges", picture)
}
