package slap

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"livescan/internal/pixel/fingertip"
	"livescan/internal/pixel/geom"
	"livescan/nistbuild/finger"
)

// numbering gives each fingertip, from left to right, a position, and says how badly that fits a hand.
type numbering struct {
	positions []finger.Position
	cost      float64
}

// numberings returns every way to number the tips as fingers of one slap, the best first.
func numberings(hand fingertip.Hand, slap finger.Position) []numbering {
	var all []numbering
	for set := range uint(1 << 4) {
		if bits.OnesCount(set) != len(hand.Tips) {
			continue
		}
		var digits []int // 0 is the index finger
		for digit := range 4 {
			if set&(1<<digit) != 0 {
				digits = append(digits, digit)
			}
		}
		if slap.IsLeft() {
			slices.Reverse(digits)
		}
		n := numbering{cost: spacingCost(hand, digits) + dropCost(hand, digits) + widthCost(hand, digits)}
		for _, digit := range digits {
			n.positions = append(n.positions, slap.Fingers()[digit])
		}
		all = append(all, n)
	}
	slices.SortStableFunc(all, func(a, b numbering) int { return cmp.Compare(a.cost, b.cost) })
	return all
}

// spacingCost compares the gaps between the fingers with a hand's.
func spacingCost(hand fingertip.Hand, digits []int) float64 {
	right, _ := fingertip.Axes(hand.Angle)
	cost := 0.0
	for i := 1; i < len(digits); i++ {
		gap := max(1, hand.Tips[i].Centre.Minus(hand.Tips[i-1].Centre).Dot(right))
		cost += surprise(math.Log(gap/math.Abs(usualPlace[digits[i]]-usualPlace[digits[i-1]])) / gapSpread)
	}
	return cost
}

// dropCost compares the heights of the fingertips with a hand's, at the lean that suits them best.
func dropCost(hand fingertip.Hand, digits []int) float64 {
	best := math.Inf(1)
	for tilt := -3.0; tilt <= 3; tilt += 0.25 {
		_, down := fingertip.Axes(hand.Angle + tilt*tiltSpread)
		var misfits [4]float64
		var mean, total float64
		for i, digit := range digits {
			misfits[i] = topOf(hand.Tips[i]).Dot(down) - usualDrop[digit]
			weight := 1 / (dropSpread[digit] * dropSpread[digit])
			mean, total = mean+weight*misfits[i], total+weight
		}
		cost := tilt * tilt / 2
		for i, digit := range digits {
			cost += surprise((misfits[i] - mean/total) / dropSpread[digit])
		}
		best = min(best, cost)
	}
	return best
}

// topOf returns the end of the finger, which for a clipped one lies outside the image.
func topOf(tip fingertip.Tip) geom.Vector {
	_, down := fingertip.Axes(tip.Angle)
	length := tip.Length
	if tip.Clipped {
		length = max(length, usualAspect*tip.Width)
	}
	return tip.Centre.Step(down, tip.Length/2-length)
}

// widthCost compares the fingers' widths with a hand's, whatever its size.
func widthCost(hand fingertip.Hand, digits []int) float64 {
	var misfits [4]float64
	var mean, cost float64
	for i, digit := range digits {
		misfits[i] = math.Log(hand.Tips[i].Width / usualWidth[digit])
		mean += misfits[i] / float64(len(digits))
	}
	for i := range digits {
		cost += surprise((misfits[i] - mean) / widthSpread)
	}
	return cost
}

// surprise is the cost of a measure that lies z standard deviations from its usual value.
func surprise(z float64) float64 { return (outlierFrom + 1) / 2.0 * math.Log1p(z*z/outlierFrom) }
