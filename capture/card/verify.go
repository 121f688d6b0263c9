package card

import (
	"image"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"livescan/capture/cardlayout"
	"livescan/nistbuild/finding"
)

// judge returns the first reason not to cut a sighting, or nothing.
func (s search) judge(found sighting, leastLead float64) finding.List {
	switch {
	case found.Layout == nil:
		return notACard()
	case found.face == tenPrintBack:
		return backFound()
	case found.face == palmFront:
		return palmCardFound()
	}
	if crooked := found.checkPerspective(); crooked != nil {
		return crooked
	}
	if found.face == mirroredFront {
		return finding.List{finding.Errorf(CodeMirrored,
			"The scan is a mirror image of the card, which would reverse every print and swap the hands. "+
				"Switch off the scanner's mirror or film setting and scan it again.")}
	}
	misshapen := found.checkShape(s.scan.PPI / float64(s.factor))
	switch {
	case found.known, misshapen != nil && found.shown >= minBentGridShare:
		return misshapen
	case found.lead < leastLead && found.runsOffPage(s.overview.Rect):
		return finding.List{finding.Errorf(CodeOrientation,
			"Too little of the card is on the scan to be sure which box is which finger. "+
				"Scan the whole card, including the bottom row of boxes.")}
	case found.lead < leastLead, misshapen != nil, slices.ContainsFunc(found.Grid, found.hidesCrossRule):
		return unknownForm()
	}
	return nil
}

// checkPerspective looks at the lines within the card alone, since the next card may lie at another angle.
func (found sighting) checkPerspective() finding.List {
	const reach = 3 * degree // rules that fan out more than this match no grid
	o := found.outline()
	p := perspectiveOf(o.marksWithin(found.marks), o.bounds(), cmplx.Phase(found.view.step), reach)
	return p.check(found.scale * found.Width)
}

// check reports a card, so many pixels wide, whose rules are not parallel and square.
func (p perspective) check(width float64) finding.List {
	switch {
	case p.taper(width) > maxTaper:
		return finding.List{finding.Errorf(CodePhotograph,
			"This is a photograph, not a scan: the card's lines are not parallel, so its prints are out of shape. "+
				"Scan the card on a flatbed or through a feeder.")}
	case p.shear() > maxShear:
		return finding.List{finding.Errorf(CodeScale,
			"The card's lines are not square, as when paper drifts in a feeder or is photographed, so its prints are "+
				"out of shape. Scan it again on the glass.")}
	}
	return nil
}

// runsOffPage reports whether the middle of any box lies outside the overview.
func (m match) runsOffPage(overview image.Rectangle) bool {
	r := m.registration(1)
	return slices.ContainsFunc(m.Boxes, func(box cardlayout.Box) bool {
		z := r.origin + r.step*complex(box.X.Middle(), box.Y.Middle())
		return !image.Pt(round(real(z)), round(imag(z))).In(overview)
	})
}

func (m match) hides(rule cardlayout.Rule) bool {
	return rule.Width <= heavyRule && m.shareOf(rule) < minRuleShare
}

// hidesCrossRule tells a form with other rows, which can still show most of the grid.
// Ink or a label may hide the side of one box, but hardly a rule that crosses the card.
func (m match) hidesCrossRule(rule cardlayout.Rule) bool {
	return rule.X.Length() > m.Width/2 && m.hides(rule)
}

// checkSides warns of boxes that may not be where the layout has them. On a
// known form, a hidden side of a box that holds a print is only under a retake label.
func (m match) checkSides(boxes []Box) finding.List {
	var doubtful []string
	for _, box := range boxes {
		if (box.Empty || !m.known) && slices.ContainsFunc(ruledSides(m.Layout, m.Box(box.Position)), m.hides) {
			doubtful = append(doubtful, strconv.Itoa(int(box.Position)))
		}
	}
	if doubtful == nil {
		return nil
	}
	return finding.List{finding.Warnf(CodeOtherForm,
		"A line beside these boxes does not show where the form has it: %s. Check that each holds one whole print.",
		strings.Join(doubtful, ", "))}
}

// ruledSides returns the parts of the grid that are a box's left and right sides.
func ruledSides(layout *cardlayout.Layout, box cardlayout.Rect) (sides []cardlayout.Rule) {
	for _, rule := range layout.Grid {
		beside := min(math.Abs(rule.X[0]-box.X[0]), math.Abs(rule.X[0]-box.X[1])) < ruleTolerance
		if rule.Y = (cardlayout.Span{max(rule.Y[0], box.Y[0]), min(rule.Y[1], box.Y[1])}); beside &&
			rule.X.Length() == 0 && rule.Y.Length() > box.Y.Length()/2 {
			sides = append(sides, rule)
		}
	}
	return sides
}
