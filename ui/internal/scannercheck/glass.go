package scannercheck

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/quality/iqs"
	"livescan/ui/internal/kit"
)

// displayPixels is the longest side at which a scan is shown.
const displayPixels = 900

var (
	outlineInk = image.NewUniform(color.RGBA{R: 0xff, G: 0x80, A: 0xff})
	cornerInk  = image.NewUniform(color.RGBA{G: 0x70, B: 0xff, A: 0xff})
)

// glass shows a scan, and tells where in it the operator points.
type glass struct {
	widget.BaseWidget
	picture *canvas.Image
	// plain is the scan made small, and full its own size.
	plain *image.RGBA
	full  image.Point
	onTap func(iqs.Point)
}

func newGlass(onTap func(iqs.Point)) *glass {
	g := &glass{picture: kit.NewPicture(), onTap: onTap}
	g.ExtendBaseWidget(g)
	g.show(nil, image.Point{})
	return g
}

func (g *glass) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(kit.NewBackdrop(kit.ColorPanel, theme.ColorNameSeparator),
		g.picture))
}

func (g *glass) show(plain *image.RGBA, full image.Point) {
	g.plain, g.full = plain, full
	kit.SetPicture(g.picture, plain)
}

func (g *glass) Tapped(event *fyne.PointEvent) {
	if g.plain == nil {
		return
	}
	width, height := float64(g.Size().Width), float64(g.Size().Height)
	fullX, fullY := float64(g.full.X), float64(g.full.Y)
	scale := max(fullX/width, fullY/height)
	x, y := (float64(event.Position.X)-width/2)*scale+fullX/2, (float64(event.Position.Y)-height/2)*scale+fullY/2
	g.onTap(iqs.Point{X: min(fullX, max(0, x)), Y: min(fullY, max(0, y))})
}

// mark draws the corners that have been given, and where they put the target's parts.
func (g *glass) mark(corners iqs.Corners, outlines [][4]iqs.Point) {
	if g.plain == nil {
		return
	}
	marked := &image.RGBA{Pix: slices.Clone(g.plain.Pix), Stride: g.plain.Stride, Rect: g.plain.Rect}
	scale := float64(marked.Rect.Dx()) / float64(g.full.X)
	dot := func(x, y float64, radius int, ink image.Image) {
		at := image.Pt(int(x*scale), int(y*scale))
		draw.Draw(marked, image.Rectangle{at, at}.Inset(-radius), ink, image.Point{}, draw.Src)
	}
	for _, outline := range outlines {
		for i, from := range outline {
			to := outline[(i+1)%len(outline)]
			steps := min(2*displayPixels, math.Ceil(math.Hypot(to.X-from.X, to.Y-from.Y)*scale))
			for step := range int(steps) {
				part := float64(step) / steps
				dot(from.X+(to.X-from.X)*part, from.Y+(to.Y-from.Y)*part, 1, outlineInk)
			}
		}
	}
	for _, corner := range corners {
		dot(corner.X, corner.Y, 8, cornerInk)
	}
	kit.SetPicture(g.picture, marked)
}
