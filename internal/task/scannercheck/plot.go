package scannercheck

import (
	"fmt"

	"livescan/internal/format/pdf"
)

// Inks. A failure also differs in shape, so that it shows on a black-and-white print.
var (
	measuredInk = pdf.Color{R: 0x15, G: 0x53, B: 0xb5}
	failedInk   = pdf.Color{R: 0xb3, G: 0x20, B: 0x1c}
	limitPen    = pdf.Pen{Width: 0.012, Color: pdf.Gray(70)}
	gridPen     = pdf.Pen{Width: 0.006, Color: pdf.Gray(220)}
	measuredPen = pdf.Pen{Width: 0.016, Color: measuredInk}
	failedPen   = pdf.Pen{Width: 0.02, Color: failedInk}
	labelFont   = pdf.Font{Size: 9}
)

// axis is a range of values with a tick at every step.
type axis struct {
	low, high, step float64
	title           string
}

func (a axis) share(value float64) float64 { return min(1, max(0, (value-a.low)/(a.high-a.low))) }

// ticks returns the values that are labeled.
func (a axis) ticks() []float64 {
	const most = 30
	var values []float64
	for i := 0.0; i < most && a.low+i*a.step <= a.high+a.step/1000; i++ {
		values = append(values, a.low+i*a.step)
	}
	return values
}

// plot is a pair of axes on a page.
type plot struct {
	page *pdf.Page
	area pdf.Rect
	x, y axis
}

// newPlot draws the axes and their labels within r.
func newPlot(page *pdf.Page, r pdf.Rect, x, y axis) plot {
	p := plot{page, pdf.Rect{X: r.X + 0.4, Y: r.Y + 0.25, Width: r.Width - 0.55, Height: r.Height - 0.65}, x, y}
	for _, value := range x.ticks() {
		at := p.at(value, y.low)
		page.Line(at.X, p.area.Y, at.X, at.Y, gridPen)
		page.TextCentered(at.X, at.Y+0.16, fmt.Sprintf("%.3g", value), labelFont)
	}
	for _, value := range y.ticks() {
		at := p.at(x.low, value)
		page.Line(at.X, at.Y, p.area.Right(), at.Y, gridPen)
		page.TextRight(at.X-0.06, at.Y+0.04, fmt.Sprintf("%.3g", value), labelFont)
	}
	page.Frame(p.area, pdf.Pen{Width: 0.006, Color: pdf.Gray(120)})
	page.Text(p.area.X, r.Y+0.17, y.title, labelFont)
	page.TextCentered(p.area.X+p.area.Width/2, r.Bottom()-0.06, x.title, labelFont)
	return p
}

// at returns the place of a pair of values, kept within the axes.
func (p plot) at(x, y float64) pdf.Point {
	return pdf.Point{X: p.area.X + p.x.share(x)*p.area.Width, Y: p.area.Bottom() - p.y.share(y)*p.area.Height}
}

// level draws a limit across the plot.
func (p plot) level(y float64) {
	p.page.Polyline([]pdf.Point{p.at(p.x.low, y), p.at(p.x.high, y)}, limitPen)
}

// mark draws a square for a figure that passes, and a cross for one that fails.
func (p plot) mark(at pdf.Point, ok bool) {
	const square, cross = 0.03, 0.055
	if ok {
		p.page.Fill(pdf.Rect{X: at.X - square, Y: at.Y - square, Width: 2 * square, Height: 2 * square}, measuredInk)
		return
	}
	p.page.Line(at.X-cross, at.Y-cross, at.X+cross, at.Y+cross, failedPen)
	p.page.Line(at.X-cross, at.Y+cross, at.X+cross, at.Y-cross, failedPen)
}
