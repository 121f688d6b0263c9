// Package card finds a paper ten-print card in a scan and cuts out its prints.
// It registers on the printed rules, since the paper's edges may not show.
package card

import (
	"image"
	"math"
	"math/cmplx"
	"slices"

	"livescan/capture/cardlayout"
	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/grid"
	"livescan/nistbuild/finding"
)

// PPI is the resolution of the upright card and of its prints.
const PPI = imagefile.PrintPPI

// Card is a card that was found. Its pixels are counted on the upright card at
// 500 ppi. It keeps the scan, so that every print is resampled from that only once.
type Card struct {
	// Layout is the name of the layout whose grid matched.
	Layout string
	// Page is the page of its file, counted from 1, if it came from one.
	Page int
	// ScanPPI is the resolution of the scan.
	ScanPPI float64
	// Angle is how many degrees clockwise from upright the card lay, from -180 to 180.
	Angle float64
	// Bounds is the whole card, and Header the part above the prints, where the text is.
	Bounds, Header image.Rectangle
	// Boxes are those of positions 1 to 14, in order, as they were found.
	Boxes []Box
	// Findings are about the card as a whole.
	Findings finding.List
	// KnownForm says that the text blocks are the layout's too, and not only the grid.
	KnownForm bool
	// Unmirrored says that the form's own asymmetry rules out a mirror image. If not, only the prints can tell.
	Unmirrored bool
	// Back is the card's other side, if the scan shows it.
	Back *Back

	view view
	// levels is how many gray levels the scanner gave the prints.
	levels int
	// neighbors counts the other cards on its page.
	neighbors int
}

// Find looks for a card of one of the layouts, lying any way up. If there is none that can be used, it returns an
// error finding that says why. So it does for a page of several cards; FindAll returns each of those.
func Find(scan Image, layouts ...*cardlayout.Layout) (*Card, finding.List) {
	return examine(scan, layouts).only()
}

// cut makes a card of a sighting, or says why it cannot be used.
func (s search) cut(found sighting) (*Card, finding.List) {
	if found.findings.HasErrors() {
		return nil, found.findings
	}
	layout := found.Layout
	r := found.registration(s.factor).rescaled(found.shape().across/found.scale, found.middle()).
		refine(s.scan.Gray, found.deepened, layout)
	gridPPI := cmplx.Abs(r.step)
	ppi, findings := resolution(s.scan.PPI, gridPPI)
	if ppi < PPI*(1-gridError) {
		return nil, findings
	}
	c := &Card{
		Layout: layout.Name, ScanPPI: ppi, Angle: cmplx.Phase(r.step) / degree,
		KnownForm: found.known, Unmirrored: found.handed, view: uprightView(s.scan.Gray, layout, r, ppi),
	}
	pixelsPerInch := gridPPI / cmplx.Abs(c.view.step)
	c.Bounds = image.Rect(0, 0, round(layout.Width*pixelsPerInch), round(layout.Height*pixelsPerInch))
	c.Header = image.Rect(0, 0, c.Bounds.Dx(), round(layout.PrintArea().Y[0]*pixelsPerInch))
	c.Boxes = ruledBoxes(layout, r.offsets, pixelsPerInch)
	levels := c.view.scannedLevels(c.findPrints())
	if tooFew := levels.check(); tooFew != nil {
		return nil, tooFew
	}
	c.levels, _ = levels.used()
	c.Findings = append(found.checkSides(c.Boxes), findings...)
	return c, c.Findings
}

// uprightView never enlarges, and copies the pixels of a straight 500 ppi scan as they are.
func uprightView(scan *image.Gray, layout *cardlayout.Layout, r registration, ppi float64) view {
	angle := cmplx.Phase(r.step)
	if ppi > PPI*(1+gridError) {
		return view{scan, r.origin, cmplx.Rect(ppi/PPI, angle)}
	}
	turns := round(angle / (math.Pi / 2))
	if math.Abs(angle-float64(turns)*math.Pi/2) > negligibleSkew*degree {
		return view{scan, r.origin, cmplx.Rect(1, angle)}
	}
	// Keep the middle of the prints in place, so that the skew that is left moves none far.
	area := layout.PrintArea()
	origin := r.origin + (r.step-complex(cmplx.Abs(r.step), 0)*quarter(turns))*complex(area.X.Middle(), area.Y.Middle())
	return view{scan, complex(math.Round(real(origin)), math.Round(imag(origin))), quarter(turns)}
}

// findPrints sets what is cut for each box, and returns where the ridges are.
func (c *Card) findPrints() []image.Rectangle {
	const farthestStray = PPI / 2
	var area image.Rectangle
	for _, box := range c.Boxes {
		area = area.Union(box.Ruled)
	}
	searched := area.Inset(-farthestStray).Intersect(c.Bounds)
	texture, parts := measureTexture(c.view.renderHalf(searched)), make([][]image.Rectangle, len(c.Boxes))
	fillEmpty := func(mask grid.Mask, leastCells int) {
		for i, inks := range allot(findPatches(mask, searched.Min), c.Boxes) {
			if box := c.Boxes[i]; parts[i] == nil {
				parts[i] = box.printParts(inks, leastCells, box.Ruled.Max.Y > area.Max.Y-minStray)
			}
		}
	}
	fillEmpty(texture.ridgeMask(minFurrow, noiseMargin, minCoherence), minPrintCells)
	// A faint print that is called missing gets a false AMP code. Fainter ridges must fill more to count.
	if slices.ContainsFunc(parts, func(found []image.Rectangle) bool { return found == nil }) {
		fillEmpty(texture.faintRidgeMask(), minFaintPrintCells)
	}
	inks := inkMap{texture, searched.Min, paperLevel(texture.xx) + paperLevel(texture.yy)}
	for i := range c.Boxes {
		extent := reach(i, parts, c.Boxes)
		if !c.Boxes[i].Position.IsSlap() { // around four fingers there is more writing than fringe
			extent = inks.withFringe(extent, slices.Concat(slices.Delete(slices.Clone(parts), i, i+1)...))
		}
		c.Boxes[i].Area, c.Boxes[i].Empty = c.Boxes[i].follow(extent), len(parts[i]) == 0
	}
	return slices.Concat(parts...)
}

// Image returns an area of the upright card at 500 ppi.
func (c *Card) Image(area image.Rectangle) *image.Gray { return c.view.render(area, nil) }
