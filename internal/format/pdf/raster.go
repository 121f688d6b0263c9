package pdf

import (
	"image"
	"math"

	"golang.org/x/image/draw"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/f64"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"

	"livescan/internal/pixel/gray"
)

// Raster draws the page on white at ppi pixels an inch. It is for display.
func (p *Page) Raster(ppi float64) *image.RGBA {
	c := &rasterCanvas{ppi: ppi}
	c.out = image.NewRGBA(c.pixels(Rect{0, 0, p.Size.Width, p.Size.Height}))
	draw.Draw(c.out, c.out.Rect, image.White, image.Point{}, draw.Src)
	p.drawOn(c)
	return c.out
}

type rasterCanvas struct {
	out   *image.RGBA
	ppi   float64
	shape vector.Rasterizer
}

func (c *rasterCanvas) pixels(r Rect) image.Rectangle {
	round := func(inches float64) int { return int(math.Round(inches * c.ppi)) }
	return image.Rect(round(r.X), round(r.Y), round(r.Right()), round(r.Bottom()))
}

func (c *rasterCanvas) text(at Point, text string, f Font) {
	source := typefaces[f.Face]()
	face, err := opentype.NewFace(source.outlines, &opentype.FaceOptions{Size: f.Size, DPI: c.ppi})
	if err != nil {
		return
	}
	writer := font.Drawer{Dst: c.out, Src: image.NewUniform(f.Color.rgba()), Face: face}
	// Each character is placed by the widths that the PDF uses, without kerning.
	for _, r := range text {
		writer.Dot = fixed.Point26_6{X: fixed.Int26_6(at.X * c.ppi * 64), Y: fixed.I(int(math.Round(at.Y * c.ppi)))}
		writer.DrawString(string(r))
		at.X += source.advances[r] * f.Em()
	}
}

func (c *rasterCanvas) polyline(points []Point, pen Pen) {
	for i, to := range points[1:] {
		from := points[i]
		length := math.Hypot(to.X-from.X, to.Y-from.Y)
		if length == 0 {
			continue
		}
		dx, dy := (to.Y-from.Y)/length*pen.Width/2, (from.X-to.X)/length*pen.Width/2
		c.quadrangle([4]Point{{from.X + dx, from.Y + dy}, {to.X + dx, to.Y + dy}, {to.X - dx, to.Y - dy},
			{from.X - dx, from.Y - dy}}, pen.Color)
	}
}

func (c *rasterCanvas) fill(r Rect, color Color) {
	c.quadrangle([4]Point{{r.X, r.Y}, {r.Right(), r.Y}, {r.Right(), r.Bottom()}, {r.X, r.Bottom()}}, color)
}

func (c *rasterCanvas) quadrangle(corners [4]Point, color Color) {
	var bounds image.Rectangle
	for _, at := range corners {
		bounds = bounds.Union(c.pixels(Rect{X: at.X, Y: at.Y}).Inset(-1))
	}
	if bounds = bounds.Intersect(c.out.Rect); bounds.Empty() {
		return
	}
	local := func(at Point) (x, y float32) {
		return float32(at.X*c.ppi - float64(bounds.Min.X)), float32(at.Y*c.ppi - float64(bounds.Min.Y))
	}
	c.shape.Reset(bounds.Dx(), bounds.Dy())
	c.shape.MoveTo(local(corners[3]))
	for _, at := range corners {
		c.shape.LineTo(local(at))
	}
	c.shape.Draw(c.out, bounds, image.NewUniform(color.rgba()), image.Point{})
}

func (c *rasterCanvas) image(img *image.Gray, area, clip Rect) {
	scaleX, scaleY := area.Width*c.ppi/float64(img.Rect.Dx()), area.Height*c.ppi/float64(img.Rect.Dy())
	// Averaging whole blocks first keeps ridges from turning into moiré.
	factor := max(1, min(int(1/max(scaleX, scaleY)), img.Rect.Dx(), img.Rect.Dy()))
	small := gray.Shrink(img, factor)
	place := f64.Aff3{scaleX * float64(factor), 0, area.X * c.ppi, 0, scaleY * float64(factor), area.Y * c.ppi}
	if visible, ok := c.out.SubImage(c.pixels(clip)).(*image.RGBA); ok {
		draw.ApproxBiLinear.Transform(visible, place, small, small.Rect, draw.Src, nil)
	}
}
