package card

import (
	"cmp"
	"math"
	"slices"

	"livescan/capture/cardlayout"
)

// segment is a rule of the layout, in inches, as it lies after some quarter turns.
type segment struct {
	direction    int
	at, from, to float64
	heavy        bool
}

func segmentOf(rule cardlayout.Rule, turns int) segment {
	a, b := complex(rule.X[0], rule.Y[0])*quarter(turns), complex(rule.X[1], rule.Y[1])*quarter(turns)
	s := segment{direction: level, heavy: rule.Width > heavyRule}
	if real(a) == real(b) {
		s.direction = upright
	}
	alongA, at := split(a, s.direction)
	alongB, _ := split(b, s.direction)
	s.at, s.from, s.to = at, min(alongA, alongB), max(alongA, alongB)
	return s
}

func segmentsOf(rules []cardlayout.Rule, turns int) []segment {
	segments := make([]segment, len(rules))
	for i, rule := range rules {
		segments[i] = segmentOf(rule, turns)
	}
	return segments
}

// split gives a point's coordinates along and across the rules of one direction.
func split(z complex128, direction int) (along, across float64) {
	if direction == level {
		return real(z), imag(z)
	}
	return imag(z), real(z)
}

// join undoes split.
func join(along, across float64, direction int) complex128 {
	if direction == level {
		return complex(along, across)
	}
	return complex(across, along)
}

func totalLength(rules []cardlayout.Rule) (inches float64) {
	for _, rule := range rules {
		inches += rule.X.Length() + rule.Y.Length()
	}
	return inches
}

// gaps returns where a rule would cross a box if it ran on. These tell a card
// from squared paper, and from itself upside down.
func gaps(layout *cardlayout.Layout) []cardlayout.Rule {
	var found []cardlayout.Rule
	inside := func(at float64, s cardlayout.Span) bool {
		return at > s[0]+2*ruleTolerance && at < s[1]-2*ruleTolerance
	}
	for _, rule := range layout.Grid {
		for _, box := range layout.Boxes {
			if rule.IsLevel() && inside(rule.Y[0], box.Y) {
				found = append(found, cardlayout.Rule{Rect: cardlayout.Rect{X: box.X, Y: rule.Y}})
			} else if !rule.IsLevel() && inside(rule.X[0], box.X) {
				found = append(found, cardlayout.Rule{Rect: cardlayout.Rect{X: rule.X, Y: box.Y}})
			}
		}
	}
	return found
}

// placement lays the layout on a straightened overview: its point z lies at origin + scale*quarter(turns)*z.
type placement struct {
	turns  int
	scale  float64
	origin complex128
	// seen is the inches of grid that show, and score is that less the inches of gap that show a line.
	seen, score float64
}

// sheet is the lines of a straightened overview, in both directions.
type sheet [2]lineSet

// seen returns how many inches of the segments show under p.
func (s sheet) seen(segments []segment, p placement) float64 {
	pixels := 0.0
	for _, seg := range segments {
		along, across := split(p.origin, seg.direction)
		pixels += s[seg.direction].seenNear(across+p.scale*seg.at, along+p.scale*seg.from, along+p.scale*seg.to,
			p.scale*ruleTolerance)
	}
	return pixels / p.scale
}

// seenIfEnough is seen, or 0 as soon as more than spare inches of the segments are missing.
func (s sheet) seenIfEnough(segments []segment, p placement, spare float64) (inches float64) {
	for i, seg := range segments {
		seen := s.seen(segments[i:i+1], p)
		if inches, spare = inches+seen, spare+seen-(seg.to-seg.from); spare < 0 {
			return 0
		}
	}
	return inches
}

// placements returns every way in which the least share of the grid shows, the best first.
func (s sheet) placements(layout *cardlayout.Layout, minScale, least float64) []placement {
	var found []placement
	spare, holes := (1-least)*totalLength(layout.Grid), gaps(layout)
	for turns := range 4 {
		grid, blank := segmentsOf(layout.Grid, turns), segmentsOf(holes, turns)
		// The layout's upright rules give the scale: there are more of them, farther apart.
		columns := (upright + turns) % 2
		for _, fit := range s[columns].fits(places(grid, columns), minScale) {
			for _, row := range grid {
				if row.direction == columns {
					continue
				}
				from, to := fit.offset+fit.scale*row.from, fit.offset+fit.scale*row.to
				for _, l := range s[row.direction].lines {
					if l.seenBetween(from, to) < least*(to-from) { // some row must show that well
						continue
					}
					p := placement{
						turns: turns, scale: fit.scale, origin: join(l.at-fit.scale*row.at, fit.offset, columns),
					}
					if p.seen = s.seenIfEnough(grid, p, spare); p.seen > 0 {
						p.score = p.seen - s.seen(blank, p)
						found = append(found, p)
					}
				}
			}
		}
	}
	return highest(found, len(found), func(p placement) float64 { return p.score })
}

// highest returns at most limit items, the highest first and equal ones in their own order.
// It sorts small keys, since a stable sort of thousands of items takes much longer.
func highest[T any](items []T, limit int, value func(T) float64) []T {
	type key struct {
		value float64
		index int
	}
	keys := make([]key, len(items))
	for i, item := range items {
		keys[i] = key{value(item), i}
	}
	slices.SortFunc(keys, func(a, b key) int {
		if a.value == b.value {
			return a.index - b.index
		}
		return cmp.Compare(b.value, a.value)
	})
	best := make([]T, min(len(items), limit))
	for i := range best {
		best[i] = items[keys[i].index]
	}
	return best
}

// places returns where the segments of one direction lie, in order.
func places(segments []segment, direction int) []float64 {
	var all []float64
	for _, s := range segments {
		if s.direction == direction {
			all = append(all, s.at)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// axisFit maps inches to pixels along one axis.
type axisFit struct{ scale, offset, support float64 }

// fits returns the best ways to put lines at the given places. Each is pinned
// by two places far apart; trying several pairs allows for a hidden rule.
func (s lineSet) fits(places []float64, minScale float64) []axisFit {
	const kept = 200 // labels may leave only two of the rules
	var found []axisFit
	last := len(places) - 1
	for _, pair := range [][2]int{{0, last}, {0, last - 1}, {1, last}} {
		if pair[0] >= pair[1] {
			continue
		}
		for i, a := range s.lines {
			for _, b := range s.lines[i+1:] {
				fit := axisFit{scale: (b.at - a.at) / (places[pair[1]] - places[pair[0]])}
				if fit.scale < minScale {
					continue
				}
				fit.offset = a.at - fit.scale*places[pair[0]]
				for _, place := range places {
					// The root favors a line at every place over a few long ones.
					fit.support += math.Sqrt(s.seenNear(fit.offset+fit.scale*place, 0, math.MaxInt32,
						fit.scale*ruleTolerance))
				}
				found = append(found, fit)
			}
		}
	}
	return highest(found, kept, func(f axisFit) float64 { return f.support })
}

// differsFrom reports whether the two would put different prints in a box.
func (p placement) differsFrom(other placement, layout *cardlayout.Layout) bool {
	const sameWithin = 0.5 // inch
	return p.turns != other.turns || slices.ContainsFunc(layout.Boxes, func(box cardlayout.Box) bool {
		center := complex(box.X.Middle(), box.Y.Middle()) * quarter(p.turns)
		apart := p.origin - other.origin + complex(p.scale-other.scale, 0)*center
		return math.Hypot(real(apart), imag(apart)) > sameWithin*p.scale
	})
}
