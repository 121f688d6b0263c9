// Package pdf draws pages, and gives them as a PDF file or as pixels for a
// preview. Lengths are inches from the page's top-left corner, x to the right
// and y down; type sizes are points.
package pdf

import (
	"image"
	"image/color"
)

const pointsPerInch = 72

// Size is a page's width and height.
type Size struct{ Width, Height float64 }

// The office paper sizes.
var (
	Letter = Size{8.5, 11}
	A4     = Size{210 / 25.4, 297 / 25.4}
)

// Point is a place on a page.
type Point struct{ X, Y float64 }

// Rect is an upright rectangle whose top-left corner is X, Y.
type Rect struct{ X, Y, Width, Height float64 }

// Right returns the x of the right edge.
func (r Rect) Right() float64 { return r.X + r.Width }

// Bottom returns the y of the lower edge.
func (r Rect) Bottom() float64 { return r.Y + r.Height }

// Color is opaque. The zero value is black.
type Color struct{ R, G, B uint8 }

// Gray returns a level from 0, black, to 255, white.
func Gray(level uint8) Color { return Color{level, level, level} }

func (c Color) rgba() color.RGBA { return color.RGBA{c.R, c.G, c.B, 255} }

// Pen is how a line is drawn.
type Pen struct {
	Width float64
	Color Color
}

// canvas is what a page is drawn on: a PDF page or pixels.
type canvas interface {
	text(at Point, text string, font Font)
	polyline(points []Point, pen Pen)
	fill(area Rect, tint Color)
	image(img *image.Gray, area, clip Rect)
}

// Document is a list of pages. Once drawn, it can be used from several goroutines.
type Document struct {
	Title string
	Pages []*Page
}

// AddPage appends a blank page.
func (d *Document) AddPage(size Size) *Page {
	page := &Page{Size: size}
	d.Pages = append(d.Pages, page)
	return page
}

// Page records what is drawn on it. Later marks cover earlier ones.
type Page struct {
	Size Size
	// Origin is added to every place from now on.
	Origin Point
	marks  []func(canvas)
}

func (p *Page) point(at Point) Point { return Point{at.X + p.Origin.X, at.Y + p.Origin.Y} }

func (p *Page) rect(r Rect) Rect { return Rect{r.X + p.Origin.X, r.Y + p.Origin.Y, r.Width, r.Height} }

// Text writes one line, starting at x on the baseline y. See Font.Spell for
// what becomes of characters that the font lacks.
func (p *Page) Text(x, y float64, text string, font Font) {
	at := p.point(Point{x, y})
	if text = font.Spell(text); text != "" {
		p.marks = append(p.marks, func(c canvas) { c.text(at, text, font) })
	}
}

// TextCentered writes one line with its middle at x.
func (p *Page) TextCentered(x, y float64, text string, font Font) {
	p.Text(x-font.Width(text)/2, y, text, font)
}

// TextRight writes one line that ends at x.
func (p *Page) TextRight(x, y float64, text string, font Font) {
	p.Text(x-font.Width(text), y, text, font)
}

// Line draws a straight line with flat ends.
func (p *Page) Line(x0, y0, x1, y1 float64, pen Pen) { p.Polyline([]Point{{x0, y0}, {x1, y1}}, pen) }

// Polyline joins points by straight lines.
func (p *Page) Polyline(points []Point, pen Pen) {
	if len(points) < 2 {
		return
	}
	placed := make([]Point, len(points))
	for i, at := range points {
		placed[i] = p.point(at)
	}
	p.marks = append(p.marks, func(c canvas) { c.polyline(placed, pen) })
}

// Frame draws the outline of r.
func (p *Page) Frame(r Rect, pen Pen) {
	p.Polyline([]Point{{r.X - pen.Width/2, r.Y}, {r.Right(), r.Y}, {r.Right(), r.Bottom()}, {r.X, r.Bottom()},
		{r.X, r.Y}}, pen)
}

// Fill paints r.
func (p *Page) Fill(r Rect, tint Color) {
	r = p.rect(r)
	p.marks = append(p.marks, func(c canvas) { c.fill(r, tint) })
}

// Image makes img cover area. A PDF file holds its pixels unchanged. The page
// keeps img, which must not change afterward.
func (p *Page) Image(img *image.Gray, area Rect) { p.ClippedImage(img, area, area) }

// ClippedImage is Image, showing only what lies within clip.
func (p *Page) ClippedImage(img *image.Gray, area, clip Rect) {
	if img.Rect.Empty() {
		return
	}
	area, clip = p.rect(area), p.rect(clip)
	p.marks = append(p.marks, func(c canvas) { c.image(img, area, clip) })
}

func (p *Page) drawOn(c canvas) {
	for _, mark := range p.marks {
		mark(c)
	}
}
