package card

import (
	"image"
	"math"
	"math/cmplx"
	"slices"

	"livescan/capture/cardlayout"
	"livescan/internal/sys/parallel"
)

// match is a form's best placement on one straightened overview. With no form, nothing matched.
type match struct {
	form
	bent
	straightened
	// shown is how much of the grid shows, and share is that less what shows where the form has no rule.
	shown, share float64
	// lead is by how many inches of rule it beats any other placement.
	lead float64
	// known says that the rules outside the grid are this form's too, and handed that they are not its mirror image's.
	known, handed bool
	// header is how much of those rules shows, on a known form.
	header float64
}

// straightened is an overview that was turned back by one skew, with its lines.
type straightened struct {
	sheet  sheet
	images [2]*image.Gray
	view   view
}

func straightenedAt(overview *image.Gray, skew float64) straightened {
	straight, v := straighten(overview, skew)
	s := straightened{images: bothWays(straight), view: v}
	_ = parallel.For(len(s.sheet), func(direction int) error {
		s.sheet[direction] = findLines(s.images[direction])
		return nil
	})
	return s
}

// registration returns where the match lies on a scan that is factor times the size of the overview.
func (m match) registration(factor int) registration {
	area, enlarge := m.middle()*quarter(m.turns), complex(float64(factor), 0)
	origin := m.origin + complex(m.scale, 0)*complex(m.shift(upright, real(area)), m.shift(level, imag(area)))
	return registration{
		origin: enlarge * (m.view.origin + m.view.step*origin),
		step:   enlarge * m.view.step * complex(m.scale, 0) * quarter(m.turns),
	}
}

// middle returns the center of the prints, or of a form that has none.
func (f form) middle() complex128 {
	if f.Boxes == nil {
		return complex(f.Width/2, f.Height/2)
	}
	area := f.PrintArea()
	return complex(area.X.Middle(), area.Y.Middle())
}

// bestMatch returns the form that shows best, the earlier of equals.
func (s straightened) bestMatch(layouts []*cardlayout.Layout, minScale float64) match {
	best := match{straightened: s, share: minGridShare}
	for _, family := range families(layouts) {
		m := s.matchFront(family, minScale)
		if m.known {
			return m
		}
		if m.share > best.share {
			best = m
		}
	}
	for _, f := range lookalikes(layouts) {
		if m := s.matchLookalike(f, minScale); m.known && m.share > best.share {
			best = m
		}
	}
	return best
}

// matchFront places a family's grid. Where labels or ink hide the rules that tell which way is up, the header tells.
func (s straightened) matchFront(family []form, minScale float64) (best match) {
	layout := family[0].Layout
	found := s.sheet.placements(layout, minScale, nearMissShare)
	var tried []placement
	for _, p := range found {
		if slices.ContainsFunc(tried, func(earlier placement) bool { return !p.differsFrom(earlier, layout) }) {
			continue
		}
		for _, f := range family {
			own := p
			own.origin -= complex(p.scale, 0) * quarter(p.turns) * f.offsetFrom(family[0])
			if m := s.matchAt(f, own); m.beats(best) {
				best = m
			}
		}
		if tried = append(tried, p); best.known || len(tried) == maxContenders {
			break
		}
	}
	if best.Layout == nil {
		return best
	}
	best.lead = best.score
	if rival := slices.IndexFunc(found, func(p placement) bool {
		return p.differsFrom(best.placement, layout) && p.overlaps(best.placement, family[0])
	}); rival >= 0 {
		best.lead -= found[rival].score
	}
	return best
}

func (m match) beats(other match) bool {
	const clearly = 0.02 // so that of two forms with one grid, the first is taken
	if m.known || other.known {
		return m.header > other.header
	}
	// A mirrored grid alone proves nothing, since it may be another form's.
	return m.face == tenPrintFront && m.share > other.share+clearly
}

// overlaps tells another reading of one card from the card beside it.
func (p placement) overlaps(other placement, f form) bool {
	center := func(p placement) complex128 { return p.origin + complex(p.scale, 0)*quarter(p.turns)*f.middle() }
	area := f.PrintArea()
	return cmplx.Abs(center(p)-center(other)) < other.scale*min(area.X.Length(), area.Y.Length())
}

// matchAt bends a front's grid from a placement, and looks for its header.
func (s straightened) matchAt(f form, p placement) match {
	grid := segmentsOf(f.Grid, p.turns)
	m := match{form: f, bent: s.sheet.bend(grid, p), straightened: s}
	m.shown = m.shareOf(f.Grid...)
	m.share = m.shown - (s.sheet.seenBent(segmentsOf(gaps(f.Layout), p.turns), m.bent)+m.cost/2)/totalLength(f.Grid)
	if m.share < minKnownGridShare {
		return m
	}
	best := m
	// A stretch of the grid may go on through the header, or be a slip that ends with the grid.
	for _, beyond := range [][2]float64{{}, m.beyond} {
		m.beyond, m.known = beyond, true
		own, mirrored := m.headerShares(f.Layout), m.headerShares(reflected(f.Layout))
		m.header, m.handed = own[level]+own[upright], own[upright]-mirrored[upright] >= handedMargin
		if min(own[level], own[upright]) >= minHeaderShare && m.header > best.header &&
			(m.handed || f.face == tenPrintFront) {
			best = m
		}
	}
	return best
}

// headerShares returns how much of a layout's front rules shows, in each direction of the upright card.
func (m match) headerShares(layout *cardlayout.Layout) (shares [2]float64) {
	var rules [2][]cardlayout.Rule
	for _, rule := range longRules(layout.Front.Rules) {
		direction := segmentOf(rule, 0).direction
		rules[direction] = append(rules[direction], rule)
	}
	for direction, some := range rules {
		shares[direction] = m.shareOf(some...)
	}
	return shares
}

// shareOf returns how much of the rules shows, from 0 to 1.
func (m match) shareOf(rules ...cardlayout.Rule) float64 {
	return m.sheet.seenBent(segmentsOf(rules, m.turns), m.bent) / math.Max(totalLength(rules), shortestRule)
}
