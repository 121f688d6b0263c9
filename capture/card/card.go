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

	view view
}

// Find looks for a card of one of the layouts, lying any way up. If there is
// none that can be used, it returns nil and an error finding that says why.
func Find(scan Image, layouts ...*cardlayout.Layout) (*Card, finding.List) {
	layout, r, findings := locate(scan.Gray, layouts)
	if layout == nil {
		return nil, findings
	}
	gridPPI := cmplx.Abs(r.step)
	ppi, aboutResolution := resolution(scan.PPI, gridPPI)
	if ppi < PPI*(1-gridError) {
		return nil, aboutResolution
	}
	findings = append(findings, aboutResolution...)
	c := &Card{Layout: layout.Name, ScanPPI: ppi, Angle: cmplx.Phase(r.step) / degree, Findings: findings}
	c.view = uprightView(scan.Gray, layout, r, ppi)
	pixelsPerInch := gridPPI / cmplx.Abs(c.view.step)
	c.Bounds = image.Rect(0, 0, round(layout.Width*pixelsPerInch), round(layout.Height*pixelsPerInch))
	c.Header = image.Rect(0, 0, c.Bounds.Dx(), round(layout.PrintArea().Y[0]*pixelsPerInch))
	c.Boxes = ruledBoxes(layout, r.offsets, pixelsPerInch)
	c.findPrints()
	return c, findings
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

func (c *Card) findPrints() {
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
	for i := range c.Boxes {
		c.Boxes[i].Area, c.Boxes[i].Empty = c.Boxes[i].follow(reach(i, parts, c.Boxes)), len(parts[i]) == 0
	}
}

// Image returns an area of the upright card at 500 ppi.
func (c *Card) Image(area image.Rectangle) *image.Gray { return c.view.render(area, nil) }
