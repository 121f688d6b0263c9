package card

import (
	"math"
	"slices"
)

// knot says that the rule at so many inches in the layout was found shift inches farther on.
type knot struct{ at, shift float64 }

// bent is a placement whose rules have each moved to where they show, as a stretched scan or a slipping feeder
// moves them. Everything in it lies as the page does, after the placement's turns.
type bent struct {
	placement
	// knots are in order, for the rules of each direction. A hidden rule has none.
	knots [2][]knot
	// beyond is the stretch that is assumed outside the knots.
	beyond [2]float64
	// cost is what the moves count against the placement, in inches of rule.
	cost float64
}

// pixel returns where the rule of a direction that is at so many inches runs on the overview.
func (b bent) pixel(direction int, at float64) float64 {
	_, origin := split(b.origin, direction)
	return origin + b.scale*(at+b.shift(direction, at))
}

func (b bent) shift(direction int, at float64) float64 {
	knots := b.knots[direction]
	if len(knots) == 0 {
		return 0
	}
	switch next := slices.IndexFunc(knots, func(k knot) bool { return k.at >= at }); next {
	case 0:
		return knots[0].shift + b.beyond[direction]*(at-knots[0].at)
	case -1:
		last := knots[len(knots)-1]
		return last.shift + b.beyond[direction]*(at-last.at)
	default:
		return knots[next].shift + stretchBetween(knots[next-1], knots[next])*(at-knots[next].at)
	}
}

func stretchBetween(a, b knot) float64 { return (b.shift - a.shift) / (b.at - a.at) }

// ends returns the pixels along its line between which a segment lies.
func (b bent) ends(s segment) (from, to float64) {
	return b.pixel(1-s.direction, s.from), b.pixel(1-s.direction, s.to)
}

// seenBent returns how many inches of the segments show under b.
func (s sheet) seenBent(segments []segment, b bent) (inches float64) {
	for _, seg := range segments {
		from, to := b.ends(seg)
		inches += (seg.to - seg.from) / (to - from) *
			s[seg.direction].seenNear(b.pixel(seg.direction, seg.at), from, to, b.scale*ruleTolerance)
	}
	return inches
}

// bend moves the rules of a grid to where they show.
func (s sheet) bend(grid []segment, p placement) bent {
	b := bent{placement: p}
	for direction := range b.knots {
		knots, cost := bestChain(s.stations(grid, direction, b, farthestBend))
		b.knots[direction], b.cost = withoutStrays(knots), b.cost+cost
		if knots = b.knots[direction]; len(knots) > 1 {
			b.beyond[direction] = stretchBetween(knots[0], knots[len(knots)-1])
		}
	}
	return b
}

// station is a line that may be the rule at one place, and the inches of rule that it would account for.
type station struct {
	knot
	worth float64
}

// stations returns the lines within reach inches of each place of the segments, in order of place.
func (s sheet) stations(segments []segment, direction int, b bent, reach float64) (all []station) {
	_, origin := split(b.origin, direction)
	for _, at := range places(segments, direction) {
		for _, l := range s[direction].lines {
			if math.Abs(l.at-b.pixel(direction, at)) > reach*b.scale {
				continue
			}
			var seen, length float64
			for _, seg := range segments {
				if seg.direction == direction && seg.at == at {
					from, to := b.ends(seg)
					counts := l.thin
					if seg.heavy {
						counts = l.heavy
					}
					seen, length = seen+countBetween(counts, from, to), length+to-from
				}
			}
			// A rule that ink half hides is nearly as good as a black line beside it.
			if share := seen / length; share >= minStationShare {
				worth := length / b.scale * (0.6*min(1, share/plainShare) + 0.4*share)
				all = append(all, station{knot{at, (l.at-origin)/b.scale - at}, worth})
			}
		}
	}
	return all
}

// bestChain picks at most one station at each place, for the most rule at the least cost in bending.
func bestChain(stations []station) (knots []knot, cost float64) {
	totals, before := make([]float64, len(stations)), make([]int, len(stations))
	last := -1
	for i, s := range stations {
		totals[i], before[i] = s.worth, -1
		for j, earlier := range stations[:i] {
			if earlier.at == s.at || math.Abs(stretchBetween(earlier.knot, s.knot)) > steepestBend {
				continue
			}
			if total := totals[j] + s.worth - bendCost(s.shift-earlier.shift); total > totals[i] {
				totals[i], before[i] = total, j
			}
		}
		if last < 0 || totals[i] > totals[last] {
			last = i
		}
	}
	for i := last; i >= 0; i = before[i] {
		if knots = append(knots, stations[i].knot); before[i] >= 0 {
			cost += bendCost(stations[i].shift - stations[before[i]].shift)
		}
	}
	slices.Reverse(knots)
	return knots, cost
}

func bendCost(inches float64) float64 {
	return min(math.Abs(inches)/ruleTolerance, 1) + bendCostPerInch*math.Abs(inches)
}

// withoutStrays drops a knot that is out of line by itself, as a label's edge is. A slip moves all that follows it.
func withoutStrays(knots []knot) []knot {
	for i := 1; i < len(knots)-1; i++ {
		before, after := knots[i].shift-knots[i-1].shift, knots[i+1].shift-knots[i].shift
		if before*after < 0 && max(math.Abs(before), math.Abs(after)) > ruleTolerance &&
			math.Abs(before+after) < ruleTolerance {
			knots = slices.Delete(knots, i, i+1)
		}
	}
	return knots
}
