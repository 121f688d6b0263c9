package card

import (
	"math"
	"slices"

	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finding"
)

// shape is how a card's scale varies over the scan.
type shape struct {
	// across and down are the overview's pixels to an inch of the upright card.
	across, down float64
	// slip is the most inches by which one row or column is out of step with the rest.
	slip float64
}

// shape measures the match. A known header lengthens the base, and so allows a closer limit.
func (m match) shape() shape {
	var s shape
	var stretches [2]float64
	rules := m.Grid
	if m.known {
		rules = slices.Concat(rules, slices.DeleteFunc(longRules(m.Front.Rules), isShort))
	}
	for direction := range stretches {
		knots, _ := bestChain(m.sheet.stations(segmentsOf(rules, m.turns), direction, m.bent, ruleTolerance))
		stretches[direction] = medianStretch(knots)
		s.slip = max(s.slip, outOfStep(m.knots[direction], stretches[direction]))
		if m.known {
			s.slip = max(s.slip, m.overrun(direction, stretches[direction]))
		}
	}
	// A small slip passes in part for a stretch, so it is measured against the other axis too.
	if limit, _ := m.shapeLimits(); math.Abs(stretches[level]-stretches[upright]) <= limit {
		s.slip = max(s.slip, outOfStep(m.knots[level], stretches[upright]),
			outOfStep(m.knots[upright], stretches[level]))
	}
	s.across, s.down = m.scale*(1+stretches[(upright+m.turns)%2]), m.scale*(1+stretches[(level+m.turns)%2])
	return s
}

// outOfStep returns the most inches by which two neighboring knots depart from an even stretch.
func outOfStep(knots []knot, stretch float64) (most float64) {
	for i := 1; i < len(knots); i++ {
		most = max(most, math.Abs(knots[i].shift-knots[i-1].shift-stretch*(knots[i].at-knots[i-1].at)))
	}
	return most
}

// medianStretch is the middle one of the stretches between knots far apart, which one wrong knot does not move.
func medianStretch(knots []knot) float64 {
	var stretches []float64
	for i, b := range knots {
		for _, a := range knots[:i] {
			if b.at-a.at >= 0.4*(knots[len(knots)-1].at-knots[0].at) {
				stretches = append(stretches, stretchBetween(a, b))
			}
		}
	}
	if stretches == nil {
		return 0
	}
	slices.Sort(stretches)
	return (stretches[len(stretches)/2] + stretches[(len(stretches)-1)/2]) / 2
}

// overrun returns how far two of the grid's rules run on past the card's edge in the same way.
// The outer boxes have no rule on that side, so only this shows a slip within them.
func (m match) overrun(direction int, stretch float64) (most float64) {
	b := m.bent
	b.beyond[direction] = stretch
	_, far := split(complex(m.Width, m.Height)*quarter(m.turns), direction)
	for _, side := range []float64{-1, 1} {
		edge := side * max(0, side*far)
		start := b.pixel(direction, edge-side*shortestRule)
		var overruns []float64
		for _, rule := range segmentsOf(m.Grid, m.turns) {
			if rule.direction == direction || min(math.Abs(rule.from-edge), math.Abs(rule.to-edge)) >= shortestRule {
				continue
			}
			run := m.runsOn(rule.direction, b.pixel(rule.direction, rule.at), start, int(side))/m.scale - shortestRule
			if run < farthestBend { // any longer line is the next card's
				overruns = append(overruns, run)
			}
		}
		slices.Sort(overruns)
		for i := 1; i < len(overruns); i++ {
			if overruns[i]-overruns[i-1] < ruleTolerance {
				most = max(most, overruns[i-1])
			}
		}
	}
	return most
}

// runsOn returns for how many pixels the line at a row goes on unbroken from start, in the direction of side.
func (s straightened) runsOn(direction int, at, start float64, side int) float64 {
	const longestBreak = 3
	img, row, length := s.images[direction], int(at), 0
	if row < heavyReach || row >= img.Rect.Dy()-heavyReach {
		return 0
	}
	for i := 0; i <= length+longestBreak; i++ {
		x := int(start) + side*i
		if x < 0 || x >= img.Rect.Dx() {
			break
		}
		level := func(dy int) int { return int(gray.Row(img, row+dy)[x]) }
		if min(level(-heavyReach), level(heavyReach))-min(level(-1), level(0), level(1)) >= clearContrast {
			length = i
		}
	}
	return float64(length)
}

// shapeLimits returns the share by which the axes may differ, and the inches by which a row may be out of step.
func (m match) shapeLimits() (uneven, slip float64) {
	if m.known {
		return knownFormError, knownFormSlip
	}
	return formError, formSlip
}

// checkShape reports a card whose scale is not the same everywhere and both ways.
// Stated is the overview's resolution according to the file, or 0.
func (m match) checkShape(stated float64) finding.List {
	s := m.shape()
	limit, slipLimit := m.shapeLimits()
	uneven := max(s.across, s.down)/min(s.across, s.down) - 1
	switch {
	case !m.known && (uneven > mostStretch || s.slip > mostSlip) && (uneven > limit || s.slip > slipLimit):
		return finding.List{finding.Errorf(CodeOtherForm,
			"This form is unknown, or else the scan is badly stretched: its boxes have the shape of no card layout. "+
				"To add a form, put a layout file in the station's layouts folder, as the manual's page "+
				"\"Card layouts\" explains.")}
	case s.slip > slipLimit:
		return finding.List{finding.Errorf(CodeScale,
			"Part of the card is stretched or squeezed, as when paper slips in a feeder, and so are its prints. "+
				"Scan it again, on the glass if you can.")}
	case uneven > limit:
		if math.Abs(min(s.across, s.down)/stated-1) > steepestBend {
			stated = min(s.across, s.down)
		}
		return finding.List{finding.Errorf(CodeScale,
			"The card's boxes are %.0f%% of their proper width and %.0f%% of their proper height, so its prints are "+
				"out of shape too. Scan the original card again, on the glass if you can.",
			100*s.across/stated, 100*s.down/stated)}
	}
	return nil
}
