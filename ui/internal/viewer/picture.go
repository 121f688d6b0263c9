package viewer

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/ui/internal/kit"
)

// picture shows an image that can be zoomed and panned by mouse or keyboard.
type picture struct {
	widget.BaseWidget
	lens   lens
	raster *canvas.Raster
	frame  *kit.Backdrop
	// onZoom is called when the scale may have changed.
	onZoom func()
}

// pictureMargin leaves room for the frame that shows the focus.
const pictureMargin = 3

func newPicture(onZoom func()) *picture {
	p := &picture{frame: kit.NewBackdrop(kit.ColorPanel, theme.ColorNameSeparator), onZoom: onZoom}
	p.raster = canvas.NewRaster(func(width, height int) image.Image {
		if p.lens.levels == nil || width < 1 || height < 1 {
			return image.NewRGBA(image.Rect(0, 0, 1, 1))
		}
		return p.lens.render(image.Pt(width, height))
	})
	p.raster.ScaleMode = canvas.ImageScalePixels
	p.ExtendBaseWidget(p)
	return p
}

// CreateRenderer implements fyne.Widget.
func (p *picture) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(p.frame, kit.Inset(pictureMargin, p.raster)))
}

// Resize implements fyne.CanvasObject.
func (p *picture) Resize(size fyne.Size) {
	if size == p.Size() {
		return
	}
	p.BaseWidget.Resize(size)
	p.change(func(*lens) {})
}

// density returns the screen pixels in one of Fyne's units.
func (p *picture) density() float64 {
	const span = 1000
	screen := fyne.CurrentApp().Driver().CanvasForObject(p)
	if screen == nil {
		return 1
	}
	x, _ := screen.PixelCoordinateForPosition(fyne.NewPos(span, 0))
	return float64(x) / span
}

// show fits an image to the view; nil empties it.
func (p *picture) show(levels pyramid) {
	p.lens = lens{levels: levels}
	p.change(func(l *lens) { l.pan(0, 0) })
}

func (p *picture) change(change func(*lens)) {
	if p.lens.levels != nil {
		size, density := p.Size().SubtractWidthHeight(2*pictureMargin, 2*pictureMargin), p.density()
		p.lens.view = image.Pt(int(float64(size.Width)*density), int(float64(size.Height)*density))
		change(&p.lens)
	}
	p.raster.Refresh()
	p.onZoom()
}

func (p *picture) zoomTo(zoom float64) { p.change(func(l *lens) { l.zoomAbout(zoom, 0, 0) }) }

func (p *picture) zoom(in bool) { p.change(func(l *lens) { l.zoomAbout(l.step(in), 0, 0) }) }

// Scrolled implements fyne.Scrollable: the wheel zooms about the pointer.
func (p *picture) Scrolled(event *fyne.ScrollEvent) {
	if event.Scrolled.DY == 0 {
		return
	}
	offset, density := event.Position.SubtractXY(p.Size().Width/2, p.Size().Height/2), p.density()
	p.change(func(l *lens) {
		l.zoomAbout(l.step(event.Scrolled.DY > 0), float64(offset.X)*density, float64(offset.Y)*density)
	})
}

// Dragged implements fyne.Draggable.
func (p *picture) Dragged(event *fyne.DragEvent) {
	density := p.density()
	p.change(func(l *lens) { l.pan(-float64(event.Dragged.DX)*density, -float64(event.Dragged.DY)*density) })
}

// DragEnd implements fyne.Draggable.
func (*picture) DragEnd() {}

// Tapped implements fyne.Tappable.
func (p *picture) Tapped(*fyne.PointEvent) { takeFocus(p) }

// FocusGained implements fyne.Focusable.
func (p *picture) FocusGained() { showFocus(p.frame, true) }

// FocusLost implements fyne.Focusable.
func (p *picture) FocusLost() { showFocus(p.frame, false) }

// TypedRune implements fyne.Focusable.
func (p *picture) TypedRune(typed rune) {
	switch typed {
	case '+', '=':
		p.zoom(true)
	case '-':
		p.zoom(false)
	case '1':
		p.zoomTo(1)
	case '0':
		p.zoomTo(0)
	}
}

// TypedKey implements fyne.Focusable.
func (p *picture) TypedKey(key *fyne.KeyEvent) {
	const step = 80
	way, isArrow := map[fyne.KeyName][2]float64{
		fyne.KeyLeft: {-step, 0}, fyne.KeyRight: {step, 0}, fyne.KeyUp: {0, -step}, fyne.KeyDown: {0, step},
	}[key.Name]
	if !isArrow {
		kit.PassKey(p, key)
		return
	}
	p.change(func(l *lens) { l.pan(way[0], way[1]) })
}
