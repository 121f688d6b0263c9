package scannercheck

import (
	"cmp"
	"image"
	"math"
	"slices"

	"livescan/internal/format/pdf"
	"livescan/quality/iqs"
)

// figureSize is in inches.
var figureSize = pdf.Size{Width: 4.6, Height: 3.1}

// figure draws a result's plot or map, with its labels passed through say.
type figure struct {
	page *pdf.Page
	area pdf.Rect
	say  func(string) string
}

// drawerOf returns what draws the result's figure, or nil if it has none.
func drawerOf(r iqs.Result) func(figure) {
	switch {
	case r.Sharpness != nil:
		return func(f figure) { f.mtf(r.Sharpness) }
	case r.Response != nil:
		return func(f figure) { f.linearity(r.Response) }
	case r.Evenness != nil && r.Width > 0 && r.Height > 0:
		return func(f figure) { f.failureMap(r.Evenness) }
	case r.Ranges != nil:
		return func(f figure) { f.ranges(r.Ranges) }
	}
	return nil
}

// HasFigure reports whether the result has a plot or map.
func HasFigure(r iqs.Result) bool { return drawerOf(r) != nil }

// Figure returns the result's plot or map for a screen, or nil if it has none. Its labels are passed through translate.
func Figure(r iqs.Result, translate func(string) string) *image.RGBA {
	const ppi = 150
	draw := drawerOf(r)
	if draw == nil {
		return nil
	}
	page := new(pdf.Document).AddPage(figureSize)
	draw(figure{page, pdf.Rect{Width: figureSize.Width, Height: figureSize.Height}, translate})
	return page.Raster(ppi)
}

func (f figure) mtf(s *iqs.Sharpness) {
	points := slices.SortedFunc(slices.Values(s.MTF), func(a, b iqs.MTFPoint) int {
		return cmp.Compare(a.CyclesPerMM, b.CyclesPerMM)
	})
	highest := 1.0
	for _, floor := range s.Floors {
		highest = max(highest, floor.CyclesPerMM)
	}
	step := math.Ceil(highest / 10)
	p := newPlot(f.page, f.area, axis{0, highest + step/2, step, f.say("Cycles per millimeter")},
		axis{0, 1.2, 0.2, f.say("MTF: it must lie between the gray lines")})
	var floors, curve []pdf.Point
	for _, floor := range s.Floors {
		floors = append(floors, p.at(floor.CyclesPerMM, floor.Floor))
	}
	points = slices.DeleteFunc(points, func(point iqs.MTFPoint) bool { return point.CyclesPerMM > p.x.high })
	for _, point := range points {
		curve = append(curve, p.at(point.CyclesPerMM, point.Value))
	}
	p.level(s.Ceiling)
	f.page.Polyline(floors, limitPen)
	f.page.Polyline(curve, measuredPen)
	for i, point := range points {
		p.mark(curve[i], point.OK)
	}
}

// linearity draws the fit, and under it the deviations, which are too small to judge on the fit itself.
func (f figure) linearity(r *iqs.Response) {
	upper, lower := f.area, f.area
	upper.Height, lower.Height = 0.58*f.area.Height, 0.46*f.area.Height
	lower.Y = f.area.Bottom() - lower.Height
	reach := 5 * math.Ceil(max(r.MaxDeviation, r.DeviationLimit)/5+0.2)
	fit := newPlot(f.page, upper, axis{0, 1, 0.2, ""}, axis{0, 256, 64, f.say("Gray level, and the fitted line")})
	misses := newPlot(f.page, lower, axis{0, 1, 0.2, f.say("Reflectance")},
		axis{-reach, reach, reach, f.say("Deviation: it must lie between the gray lines")})
	onLine := func(level float64) pdf.Point {
		reflectance := min(1, max(0, (level-r.Intercept)/max(1, r.Slope)))
		return fit.at(reflectance, r.Intercept+r.Slope*reflectance)
	}
	f.page.Polyline([]pdf.Point{onLine(fit.y.low), onLine(fit.y.high)}, limitPen)
	misses.level(r.DeviationLimit)
	misses.level(-r.DeviationLimit)
	for _, patch := range r.Patches {
		ok := math.Abs(patch.Deviation) <= r.DeviationLimit
		fit.mark(fit.at(patch.Reflectance, patch.Level), ok)
		misses.mark(misses.at(patch.Reflectance, patch.Deviation), ok)
	}
}

// failureMap draws the scanner's field for each card, and frames the places that failed.
func (f figure) failureMap(e *iqs.Evenness) {
	const gap, caption, leastSpot = 0.15, 0.3, 0.04
	width := (f.area.Width - 3*gap) / 2
	scale := min(width/float64(e.Width), (f.area.Height-2*caption-gap)/float64(e.Height))
	var field pdf.Rect
	for i, card := range []struct{ target, title string }{{"white", "White card"}, {"black", "Black card"}} {
		field = pdf.Rect{
			X: f.area.X + gap + float64(i)*(width+gap), Y: f.area.Y + caption, Width: scale * float64(e.Width),
			Height: scale * float64(e.Height),
		}
		f.page.Text(field.X, field.Y-0.08, f.say(card.title), labelFont)
		f.page.Fill(field, pdf.Gray(uint8(245-35*i)))
		f.page.Frame(field, limitPen)
		spots := slices.DeleteFunc(slices.Clone(e.Spots), func(s iqs.Spot) bool { return s.Target != card.target })
		if len(spots) == 0 {
			f.page.TextCentered(field.X+field.Width/2, field.Y+field.Height/2, f.say("Nothing failed"), labelFont)
		}
		for _, s := range spots {
			w, h := max(leastSpot, scale*float64(s.W)), max(leastSpot, scale*float64(s.H))
			place := pdf.Rect{
				X: field.X + scale*(float64(s.X)+float64(s.W)/2) - w/2,
				Y: field.Y + scale*(float64(s.Y)+float64(s.H)/2) - h/2, Width: w, Height: h,
			}
			f.page.Frame(place, failedPen)
		}
	}
	if len(e.Spots) > 0 {
		f.page.Text(f.area.X+gap, field.Bottom()+0.22,
			f.say("Bar: a line that differs. Dot: a pixel. Two squares: areas that differ."), labelFont)
	}
}

// ranges draws the prints from the poorest on. Each limit is a corner that the curve must stay above.
func (f figure) ranges(r *iqs.Ranges) {
	p := newPlot(f.page, f.area, axis{0, 100, 20, f.say("Percent of the prints, poorest first")},
		axis{0, 256, 64, f.say("Gray levels: they must lie above the gray lines")})
	var curve []pdf.Point
	for i, levels := range r.Levels {
		width := 100 / float64(len(r.Levels))
		curve = append(curve, p.at(float64(i)*width, float64(levels)), p.at(float64(i+1)*width, float64(levels)))
	}
	f.page.Polyline(curve, measuredPen)
	for _, s := range r.Shares {
		corner := p.at(100*(1-s.Needed), float64(s.Levels))
		f.page.Polyline([]pdf.Point{corner, p.at(100, float64(s.Levels))}, limitPen)
		if s.Share < s.Needed {
			p.mark(corner, false)
		}
	}
}
