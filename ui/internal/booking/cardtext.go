package booking

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station/booking"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/form"
	"livescan/ui/internal/kit"
)

// The frame lies on paper, so its color does not follow the theme.
var blockColor = color.NRGBA{0x00, 0x45, 0xd0, 0xff}

// withCardText puts the text of a paper card above the form, enlarged on the block of the field being typed.
func withCardText(shell *kit.Shell, view booking.View, editor *form.Editor) fyne.CanvasObject {
	if view.Header == nil {
		return editor.View
	}
	m := newMagnifier(view.CardText)
	editor.OnField = func(field *profile.Field, item *profile.Item, row int) { m.show(m.text.Find(field, item, row)) }
	kit.Load(shell, func() (image.Image, error) { return png.Decode(bytes.NewReader(view.Header)) }, m.setCard)
	split := container.NewVSplit(container.NewBorder(m.caption, nil, nil, nil, m), editor.View)
	if split.Offset = 0.6; len(view.CardText.Blocks) > 0 {
		split.Offset = 0.45 // one block needs less room than all of them
	}
	return split
}

// magnifier shows one block of a card with what surrounds it, or a whole side.
type magnifier struct {
	widget.BaseWidget
	text booking.CardText
	card image.Image
	// block is that of the field being typed, if it has one. Side is shown whole instead, unless it is empty.
	block, side image.Rectangle
	// shown is the part of the card in the picture.
	shown image.Rectangle

	caption *widget.Label
	picture *canvas.Image
	frame   *canvas.Rectangle
}

func newMagnifier(text booking.CardText) *magnifier {
	m := &magnifier{
		text: text, caption: kit.Line(""), picture: kit.NewPicture(),
		frame: &canvas.Rectangle{StrokeColor: blockColor, StrokeWidth: 3},
	}
	m.ExtendBaseWidget(m)
	return m
}

func (m *magnifier) setCard(card image.Image) {
	if m.card = card; m.text.Front.Empty() { // a draft of an earlier version has only the picture
		m.text.Front = card.Bounds()
	}
	m.show(m.block)
}

func (m *magnifier) show(block image.Rectangle) {
	if m.block, m.side = block, (image.Rectangle{}); block.Empty() {
		m.side = m.text.Front
	}
	m.redraw()
}

// Tapped implements fyne.Tappable. It goes through the whole front, the whole back and the block.
func (m *magnifier) Tapped(*fyne.PointEvent) {
	switch {
	case m.side.Empty():
		m.side = m.text.Front
	case m.side == m.text.Front && !m.text.Back.Empty():
		m.side = m.text.Back
	default:
		m.show(m.block)
		return
	}
	m.redraw()
}

func (m *magnifier) describe() string {
	switch onBack := m.block.Overlaps(m.text.Back); {
	case m.side.Empty() && onBack:
		return kit.T("Back of the card. Tap it to see a whole side.")
	case m.side.Empty():
		return kit.T("Front of the card. Tap it to see a whole side.")
	case m.side != m.text.Front:
		return kit.T("The whole back of the card.")
	case !m.text.Back.Empty():
		return kit.T("The whole front of the card. Tap it to see the back.")
	}
	return kit.T("The whole front of the card.")
}

// surroundings returns the part of the block's side that fills the widget with the block large in its middle.
func (m *magnifier) surroundings() image.Rectangle {
	const margin, mostZoom = 30, 1.5 // pixels of the card, and screen units to one of them
	size, side, wanted := m.Size(), m.text.Side(m.block), m.block.Inset(-margin)
	zoom := min(size.Width/float32(wanted.Dx()), size.Height/float32(wanted.Dy()), mostZoom)
	fill := image.Pt(min(int(size.Width/zoom), side.Dx()), min(int(size.Height/zoom), side.Dy()))
	corner := wanted.Min.Add(wanted.Max).Sub(fill).Div(2)
	corner.X = min(max(corner.X, side.Min.X), side.Max.X-fill.X)
	corner.Y = min(max(corner.Y, side.Min.Y), side.Max.Y-fill.Y)
	return image.Rectangle{corner, corner.Add(fill)}
}

func (m *magnifier) redraw() {
	size := m.Size()
	if m.card == nil || size.Width < 1 || size.Height < 1 {
		return
	}
	m.caption.SetText(m.describe())
	area := m.side
	if area.Empty() {
		area = m.surroundings()
	}
	if area != m.shown {
		pixels := image.NewRGBA(image.Rectangle{Max: area.Size()})
		draw.Draw(pixels, pixels.Rect, m.card, area.Min, draw.Src)
		kit.SetPicture(m.picture, pixels)
		m.shown = area
	}
	zoom := min(size.Width/float32(area.Dx()), size.Height/float32(area.Dy()))
	onScreen := func(p image.Point) fyne.Size { return fyne.NewSize(zoom*float32(p.X), zoom*float32(p.Y)) }
	spare := size.Subtract(onScreen(area.Size()))
	m.picture.Resize(size)
	m.frame.Move(fyne.NewPos(spare.Width/2, spare.Height/2).Add(onScreen(m.block.Min.Sub(area.Min))))
	m.frame.Resize(onScreen(m.block.Size()))
	kit.SetVisible(m.frame, m.block.Overlaps(area))
}

// CreateRenderer implements fyne.Widget.
func (m *magnifier) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.New(magnifierLayout{m}, m.picture, m.frame))
}

type magnifierLayout struct{ m *magnifier }

func (l magnifierLayout) Layout([]fyne.CanvasObject, fyne.Size) { l.m.redraw() }
func (magnifierLayout) MinSize([]fyne.CanvasObject) fyne.Size   { return fyne.NewSize(200, 60) }
