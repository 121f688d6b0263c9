package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Backdrop is a rounded rectangle whose colors follow the theme.
type Backdrop struct {
	widget.BaseWidget
	Fill, Border fyne.ThemeColorName // either may be empty
	BorderWidth  float32
}

// NewBackdrop returns a backdrop with a thin border.
func NewBackdrop(fill, border fyne.ThemeColorName) *Backdrop {
	b := &Backdrop{Fill: fill, Border: border, BorderWidth: 1}
	b.ExtendBaseWidget(b)
	return b
}

// Set changes the colors and the border's width.
func (b *Backdrop) Set(fill, border fyne.ThemeColorName, width float32) {
	if b.Fill != fill || b.Border != border || b.BorderWidth != width {
		b.Fill, b.Border, b.BorderWidth = fill, border, width
		b.Refresh()
	}
}

// CreateRenderer implements fyne.Widget.
func (b *Backdrop) CreateRenderer() fyne.WidgetRenderer {
	shape := &canvas.Rectangle{CornerRadius: 6}
	r := &backdropRenderer{widget.NewSimpleRenderer(shape), b, shape}
	r.Refresh()
	return r
}

type backdropRenderer struct {
	fyne.WidgetRenderer
	backdrop *Backdrop
	shape    *canvas.Rectangle
}

func (r *backdropRenderer) Refresh() {
	r.shape.FillColor, r.shape.StrokeColor = themed(r.backdrop.Fill), themed(r.backdrop.Border)
	r.shape.StrokeWidth = r.backdrop.BorderWidth
	r.shape.Refresh()
}

func themed(name fyne.ThemeColorName) color.Color {
	if name == "" {
		return color.Transparent
	}
	return theme.Color(name)
}

// Panel sets content on a raised surface.
func Panel(content fyne.CanvasObject) *fyne.Container {
	return container.NewStack(NewBackdrop(ColorPanel, theme.ColorNameSeparator), Inset(6, content))
}

// Inset puts a margin all round content.
func Inset(margin float32, content fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(margin, margin, margin, margin), content)
}

// AtLeast gives content a least width and height.
func AtLeast(width, height float32, content fyne.CanvasObject) *fyne.Container {
	strut := canvas.NewRectangle(color.Transparent)
	strut.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(strut, content)
}

// SetVisible shows or hides object.
func SetVisible(object fyne.CanvasObject, visible bool) {
	if visible == object.Visible() {
		return
	}
	if visible {
		object.Show()
	} else {
		object.Hide()
	}
}

// Tight stacks labels with none of the gap that their own padding leaves between them.
func Tight(lines ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(-1.5*theme.InnerPadding()), lines...)
}
