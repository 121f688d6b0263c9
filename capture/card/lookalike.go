package card

import (
	"slices"

	"livescan/capture/cardlayout"
)

// lookalikes returns the ruled pages that come with ten-print cards: the layouts' backs, and the palm card.
func lookalikes(layouts []*cardlayout.Layout) (all []form) {
	const fewestPlaces = 3 // in each direction; fewer rules could be any page's
	for _, layout := range layouts {
		back := *layout
		back.Boxes, back.Grid = nil, longRules(layout.Back.Rules)
		if rules := segmentsOf(back.Grid, 0); min(len(places(rules, level)),
			len(places(rules, upright))) >= fewestPlaces {
			all = append(all, form{&back, tenPrintBack})
		}
	}
	return append(all, form{&palmCard, palmFront})
}

// palmCard is the front of the FBI's FD-884, measured on its figure in EBTS 8.001.
var palmCard = cardlayout.Layout{Width: 8, Height: 8, Grid: []cardlayout.Rule{
	ruleAt(0.25, 7.9, 0.53, 0.53), ruleAt(0.25, 7.9, 0.87, 0.87), ruleAt(0.25, 7.9, 2.61, 2.61),
	ruleAt(2.22, 2.22, 0.22, 0.53), ruleAt(5.52, 5.52, 0.22, 0.53), ruleAt(6.8, 6.8, 0.22, 0.53),
	ruleAt(1.67, 1.67, 0.53, 0.87), ruleAt(5, 5, 0.53, 0.87), ruleAt(6.3, 6.3, 0.87, 2.61),
}}

// palmArea is where that card has the palm and no rule.
var palmArea = cardlayout.Rect{X: cardlayout.Span{0.5, 7.5}, Y: cardlayout.Span{3, 7.5}}

func ruleAt(left, right, top, bottom float64) cardlayout.Rule {
	return cardlayout.Rule{Rect: cardlayout.Rect{X: cardlayout.Span{left, right}, Y: cardlayout.Span{top, bottom}}}
}

// matchLookalike places a form without print boxes. Nearly every one of its rules must show.
func (s straightened) matchLookalike(f form, minScale float64) match {
	found := s.sheet.placements(f.Layout, minScale, minLookalikeShare)
	for _, p := range found[:min(len(found), maxContenders)] {
		m := match{form: f, bent: bent{placement: p}, straightened: s, share: p.score / totalLength(f.Grid)}
		missing := 0
		for _, rule := range f.Grid {
			if m.shareOf(rule) < plainShare {
				missing++
			}
		}
		m.known = m.share >= minLookalikeShare && float64(missing) <= mostMissingRules*float64(len(f.Grid)) &&
			(f.face != palmFront || m.isUnruled(palmArea))
		if m.known {
			return m
		}
	}
	return match{}
}

// isUnruled reports whether an area of the form lies on the page, and no line crosses it.
func (m match) isUnruled(area cardlayout.Rect) bool {
	const crossing = 0.7
	a, b := complex(area.X[0], area.Y[0])*quarter(m.turns), complex(area.X[1], area.Y[1])*quarter(m.turns)
	span := func(direction int) (from, to float64) {
		_, first := split(a, direction)
		_, second := split(b, direction)
		return m.pixel(direction, min(first, second)), m.pixel(direction, max(first, second))
	}
	for direction, set := range m.sheet {
		lines := set.lines
		first, last := span(direction)
		from, to := span(1 - direction)
		if first < 0 || last > float64(m.images[direction].Rect.Dy()) || slices.ContainsFunc(lines, func(l line) bool {
			return first < l.at && l.at < last && l.seenBetween(from, to) > crossing*(to-from)
		}) {
			return false
		}
	}
	return true
}
