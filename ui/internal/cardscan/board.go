package cardscan

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/capture/card"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
)

const displaySide = 1400

// The frames lie on paper, so their colors do not follow the theme.
var (
	frameColor    = color.NRGBA{0x00, 0x6b, 0x3c, 0xff}
	selectedColor = color.NRGBA{0x00, 0x45, 0xd0, 0xff}
	askingColor   = color.NRGBA{0xb3, 0x26, 0x00, 0xff}
	emptyColor    = color.NRGBA{0x50, 0x50, 0x50, 0xff}
)

// shownArea is the prints, and as much of the header as one might stray into.
func shownArea(c *card.Card) image.Rectangle {
	area := c.Bounds
	area.Min.Y = max(0, c.Header.Max.Y-card.PPI/3)
	return area
}

// board shows the card's prints with a frame around each, to be tapped and dragged.
type board struct {
	widget.BaseWidget
	arranged card.Arrangement
	selected finger.Position

	picture  *canvas.Image
	area     image.Rectangle
	onSelect func()
	// grip is the point of the dragged box that is held, from its corner. It is nil if the drag began
	// outside every box.
	grip     *image.Point
	dragging bool
}

func newBoard(pixels *image.RGBA, area image.Rectangle, arranged card.Arrangement, onSelect func()) *board {
	b := &board{
		arranged: arranged, selected: finger.RightThumb, picture: kit.NewPicture(), area: area, onSelect: onSelect,
	}
	b.picture.Image = pixels
	b.ExtendBaseWidget(b)
	return b
}

// scale is the screen length of one pixel of the card.
func (b *board) scale() float32 {
	return min(b.Size().Width/float32(b.area.Dx()), b.Size().Height/float32(b.area.Dy()))
}

func (b *board) toScreen(p image.Point) fyne.Position {
	return fyne.NewPos(float32(p.X-b.area.Min.X)*b.scale(), float32(p.Y-b.area.Min.Y)*b.scale())
}

func (b *board) toCard(p fyne.Position) image.Point {
	return b.area.Min.Add(image.Pt(int(p.X/b.scale()), int(p.Y/b.scale())))
}

// selectAt keeps the selected box where boxes overlap.
func (b *board) selectAt(at image.Point) bool {
	for _, p := range append([]finger.Position{b.selected}, readingOrder...) {
		if at.In(b.arranged.Box(p).Area) {
			b.selected = p
			b.onSelect()
			return true
		}
	}
	return false
}

// Tapped implements fyne.Tappable.
func (b *board) Tapped(event *fyne.PointEvent) { b.selectAt(b.toCard(event.Position)) }

// Dragged implements fyne.Draggable.
func (b *board) Dragged(event *fyne.DragEvent) {
	if start := b.toCard(event.Position.Subtract(event.Dragged)); !b.dragging && b.selectAt(start) {
		b.grip = new(start.Sub(b.arranged.Box(b.selected).Area.Min))
	}
	if b.dragging = true; b.grip != nil {
		b.arranged.Move(b.selected, b.toCard(event.Position).Sub(*b.grip).Sub(b.arranged.Box(b.selected).Area.Min))
		b.Refresh()
	}
}

// DragEnd implements fyne.Draggable.
func (b *board) DragEnd() { b.dragging, b.grip = false, nil }

// CreateRenderer implements fyne.Widget.
func (b *board) CreateRenderer() fyne.WidgetRenderer {
	r := &boardRenderer{board: b, objects: []fyne.CanvasObject{b.picture}}
	for range b.arranged.Boxes {
		f := frame{&canvas.Rectangle{}, &canvas.Rectangle{},
			&canvas.Text{Color: color.White, TextStyle: fyne.TextStyle{Bold: true}}}
		r.frames, r.objects = append(r.frames, f), append(r.objects, f.outline)
	}
	for _, f := range r.frames { // no outline may hide a number
		r.objects = append(r.objects, f.tag, f.label)
	}
	return r
}

type frame struct {
	outline, tag *canvas.Rectangle
	label        *canvas.Text
}

type boardRenderer struct {
	*board
	frames  []frame
	objects []fyne.CanvasObject
}

func (r *boardRenderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *boardRenderer) MinSize() fyne.Size           { return fyne.NewSize(480, 320) }
func (r *boardRenderer) Destroy()                     {}

func (r *boardRenderer) Layout(fyne.Size) {
	corner := r.toScreen(r.area.Max)
	r.picture.Resize(fyne.NewSize(corner.X, corner.Y))
	r.Refresh()
}

// Refresh leaves the picture alone, which would otherwise be uploaded again at each step of a drag.
func (r *boardRenderer) Refresh() {
	const padding = 4
	for i, box := range r.arranged.Boxes {
		f, from, to := r.frames[i], r.toScreen(box.Area.Min), r.toScreen(box.Area.Max)
		text, tint := r.describe(box)
		f.outline.StrokeWidth = 2
		if box.Position == r.selected {
			f.outline.StrokeWidth = 6
		}
		f.outline.StrokeColor, f.tag.FillColor, f.label.Text, f.label.TextSize = tint, tint, text, theme.TextSize()
		f.outline.Move(from)
		f.outline.Resize(fyne.NewSize(to.X-from.X, to.Y-from.Y))
		f.tag.Move(from)
		f.tag.Resize(f.label.MinSize().AddWidthHeight(2*padding, 0))
		f.label.Move(from.AddXY(padding, 0))
		f.label.Resize(f.label.MinSize())
		f.outline.Refresh()
		f.tag.Refresh()
		f.label.Refresh()
	}
}

func (r *boardRenderer) describe(box card.Box) (string, color.Color) {
	p := box.Position
	switch {
	case r.arranged.NeedsReason(p):
		return kit.T("%d empty: why?", int(p)), askingColor
	case r.arranged.Absences[p] != "":
		return kit.T("%d %s", int(p), r.arranged.Absences[p]), emptyColor
	case box.Empty:
		return kit.T("%d empty", int(p)), emptyColor
	case p == r.selected:
		return kit.T("%d", int(p)), selectedColor
	}
	return kit.T("%d", int(p)), frameColor
}
