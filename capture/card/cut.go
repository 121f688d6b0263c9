package card

import (
	"fmt"
	"image"
	"math"
	"slices"

	"livescan/capture"
	"livescan/internal/format/imagefile"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality"
)

// Codes of the findings about one box.
const (
	CodeEmptyBox  = "empty-box"
	CodeBlank     = "blank-card"
	CodeCutOff    = "box-cut-off"
	CodeStretched = "stretched"
)

// Print is one print cut from a card, at 500 ppi.
type Print struct {
	Position finger.Position
	Image    *image.Gray
	// Range is the number of gray levels that it has, after any stretch.
	Range int
	// Stretch holds the scan's gray levels that became black and white, if it was stretched.
	Stretch  *capture.Stretch
	Findings finding.List
}

// PNG returns the print as a file. The end points of a stretch are stored with it, as Appendix C asks.
func (p Print) PNG() []byte {
	file := imagefile.EncodePNG(p.Image, PPI)
	if p.Stretch != nil {
		file = imagefile.WithPNGComment(file, fmt.Sprintf("Gray range stretched: A=%d B=%d", p.Stretch.A, p.Stretch.B))
	}
	return imagefile.MarkFromCard(file)
}

// Cut returns the prints of the boxes that are not empty: the card's own
// boxes, or those as an operator has moved them. A faint card is stretched.
func (c *Card) Cut(boxes []Box) []Print {
	var filled []Box
	for _, box := range boxes {
		if !box.Empty {
			filled = append(filled, box)
		}
	}
	prints, ranges := make([]Print, len(filled)), make([]quality.Range, len(filled))
	_ = parallel.For(len(filled), func(i int) error {
		img := c.Image(filled[i].Area)
		ranges[i] = quality.GrayRange(img)
		prints[i] = Print{
			Position: filled[i].Position, Image: img, Range: ranges[i].Levels, Findings: c.checkOnScan(filled[i]),
		}
		return nil
	})
	wanted := wantedRange(ranges)
	_ = parallel.For(len(filled), func(i int) error {
		if span(ranges[i]) < wanted && ranges[i].Levels > 0 {
			c.stretch(&prints[i], filled[i].Area, ranges[i])
		}
		c.discountLevels(&prints[i])
		return nil
	})
	return prints
}

// discountLevels takes off the gray levels that straightening a 500 ppi scan put between the scanner's.
func (c *Card) discountLevels(p *Print) {
	if c.ScanPPI > PPI*(1+gridError) || c.levels == 0 || p.Range <= c.levels {
		return
	}
	if p.Range >= GoodRange && c.levels < GoodRange {
		p.Findings = append(p.Findings, finding.Warnf(finding.CodeLowQuality,
			"The scan has only %d gray levels, where 200 are wanted.", c.levels).At(p.Position))
	}
	p.Range = c.levels
}

func span(r quality.Range) int { return int(r.B) - int(r.A) + 1 }

// wantedRange is the span under which a print is stretched. On a card that
// meets Appendix C as a whole, only a print that would fail by itself is altered.
func wantedRange(ranges []quality.Range) int {
	good := 0
	for _, r := range ranges {
		if span(r) >= GoodRange {
			good++
		}
	}
	if float64(good) < GoodRangeShare*float64(len(ranges)) {
		return GoodRange
	}
	return LeastRange
}

func (c *Card) stretch(p *Print, area image.Rectangle, r quality.Range) {
	b := max(int(r.B), narrowestStretch)
	p.Stretch = &capture.Stretch{A: min(int(r.A), b-narrowestStretch), B: b}
	if c.ScanPPI > PPI*(1+gridError) {
		p.Image = c.view.render(area, p.Stretch)
	} else { // with no finer scan to average, finer steps would be made up
		p.Image = view{p.Image, 0, 1}.render(p.Image.Rect, p.Stretch)
	}
	p.Range = quality.GrayRange(p.Image).Levels
	p.Findings = append(p.Findings, finding.Warnf(CodeStretched,
		"The print is faint, so its gray levels from A = %d to B = %d were stretched to run from black to white. "+
			"Check that its ridges are clear.",
		p.Stretch.A, p.Stretch.B).At(p.Position))
}

// checkOnScan reports a box of which more than the paper's margin lies off the scan.
func (c *Card) checkOnScan(box Box) finding.List {
	const margin = PPI / 4
	inner := box.Area.Inset(margin / 2)
	if inner.Dx() > 4*margin { // a plain thumb's box has no margin to spare
		inner = box.Area.Inset(margin)
	}
	for _, corner := range []image.Point{inner.Min, inner.Max, {inner.Min.X, inner.Max.Y}, {inner.Max.X, inner.Min.Y}} {
		z := c.view.origin + c.view.step*point(corner)
		if !image.Pt(int(math.Floor(real(z))), int(math.Floor(imag(z)))).In(c.view.source.Rect) {
			return finding.List{finding.Warnf(CodeCutOff,
				"Part of the box for the %s lies outside the scan. If any of the print is missing, "+
					"place the whole card on the glass and scan it again.",
				box.Position.Name()).At(box.Position)}
		}
	}
	return nil
}

// AskAboutEmpty asks why each empty box is empty, unless absent fingers explain it.
func (c *Card) AskAboutEmpty(boxes []Box, absent finger.Absences) finding.List {
	if len(absent) == 0 && !slices.ContainsFunc(boxes, func(b Box) bool { return !b.Empty }) {
		return finding.List{finding.Errorf(CodeBlank,
			"The card holds no prints. If they are only very faint, scan it again with less brightness.")}
	}
	var findings finding.List
	for _, box := range boxes {
		if box.Empty && absent[box.Position] == "" && !absent.Explains(box.Position) {
			findings = append(findings, c.checkOnScan(box)...)
			findings = append(findings, finding.Warnf(CodeEmptyBox,
				"The box for the %s holds no print. Give the AMP code in the form: "+
					"XX if amputated, UP if it could not be printed.",
				box.Position.Name()).At(box.Position))
		}
	}
	return findings
}
