package roll

import (
	"cmp"
	"math"
	"slices"

	"livescan/nistbuild/finding"
)

// The codes of a roll's findings.
const (
	CodeNoFinger = "no-finger"
	CodeSlip     = "slip"
	CodeLift     = "lift"
	CodeRollBack = "roll-back"
	CodeNarrow   = "narrow-roll"
)

// Distances are in pixels at 500 ppi.
const (
	solidShare = 0.35 // of the heaviest contact: less is the finger landing or leaving
	strayShare = 0.7  // of the heaviest contact: less is a stray mark,
	strayGap   = 150  // if it lies this far from the print
	liftShare  = 0.2  // of the contact before and after: less is a lift

	// Jitter of one pixel each way moves a frame up to 2.8 from its neighbor,
	// so a slip of 10 shows as 7.2 or more.
	suddenSlip = 6.0  // from one frame to the next
	slowSlip   = 9.0  // between any two frames
	matchShare = 0.7  // of the roll's median correlation: less is a smear or a twist
	clearShare = 0.55 // of the best contrast: less is a faint frame

	rollBack = 16.0

	// In inches: the width of the print, and how far the contact moves across it.
	minWidth   = 0.6
	usualWidth = 0.78
	fullWidth  = 0.92
	minTravel  = 0.12

	// Of the largest contact: that on a finger's side, and that on its middle.
	taperShare = 0.7
	fullShare  = 0.92
	// Of the frame's width: a print that fills it, and a gap that leaves no room to roll on.
	platenShare = 0.8
	edgeShare   = 0.15
)

func noFinger() finding.Finding {
	return finding.Errorf(CodeNoFinger, "No finger touched the platen. Roll the finger from nail to nail.")
}

// span returns the steps from the first contact to the last that has at least
// share of the heaviest one's weight. A lesser mark far from the print is not the rolling finger.
func span(steps []step, share float64) []step {
	peak := 0
	for i, s := range steps {
		if s.weight() > steps[peak].weight() {
			peak = i
		}
	}
	if len(steps) == 0 || steps[peak].weight() == 0 {
		return nil
	}
	furthest := func(direction int) int {
		last, reach := peak, steps[peak].Box.Inset(-strayGap)
		for i := peak; i >= 0 && i < len(steps); i += direction {
			size := steps[i].weight() / steps[peak].weight()
			if size >= strayShare || size >= share && steps[i].Box.Overlaps(reach) {
				last, reach = i, reach.Union(steps[i].Box.Inset(-strayGap))
			}
		}
		return last
	}
	return steps[furthest(-1) : furthest(1)+1]
}

func faults(steps []step) finding.List {
	if len(steps) < 2 {
		return nil
	}
	var found finding.List
	if lifted(steps) {
		found = append(found,
			finding.Errorf(CodeLift, "The finger left the platen during the roll. Keep it down from nail to nail."))
	} else if skipped(steps) {
		found = append(found,
			finding.Errorf(CodeLift,
				"The finger jumped, and part of the print is missing. Keep it down and roll more slowly."))
	}
	if slipped(steps) || twisted(steps) {
		found = append(found,
			finding.Errorf(CodeSlip,
				"The finger slipped during the roll. Roll it again without sliding or twisting it."))
	}
	if right, left := travel(steps); min(right, left) >= rollBack {
		found = append(found,
			finding.Errorf(CodeRollBack, "The finger rolled back. Roll it once, in one direction only."))
	}
	return found
}

// lifted reports whether the contact vanished and came back, or all but vanished
// and came back on the same ground. One that dwindles as it moves on is crossing a gap in the ridges.
func lifted(steps []step) bool {
	for i, s := range steps {
		dwarfs := func(other step) bool { return float64(s.Area) < liftShare*float64(other.Area) }
		before, after := i, slices.IndexFunc(steps[i:], dwarfs)
		for before >= 0 && !dwarfs(steps[before]) {
			before--
		}
		if before < 0 || after < 0 {
			continue
		}
		from, to := steps[before], steps[i+after]
		if s.Area == 0 || math.Abs(to.X-from.X) < float64(max(from.Box.Dx(), to.Box.Dx())) {
			return true
		}
	}
	return false
}

// skipped reports whether a contact shares no ground with the one before.
func skipped(steps []step) bool {
	return slices.ContainsFunc(steps[1:], func(s step) bool { return !s.compared })
}

func slipped(steps []step) bool {
	last := steps[0].offset
	for i, s := range steps {
		if i == 0 || !s.compared {
			continue
		}
		far := func(earlier step) bool {
			return earlier.Area > 0 && earlier.offset.Minus(s.offset).Length() >= slowSlip
		}
		if s.match < minMatch || s.offset.Minus(last).Length() >= suddenSlip || slices.ContainsFunc(steps[:i], far) {
			return true
		}
		last = s.offset
	}
	return false
}

// twisted reports whether two frames agree far less than the others do. Faint frames are left out:
// noise alone does that to them.
func twisted(steps []step) bool {
	clearest := slices.MaxFunc(steps, func(a, b step) int { return cmp.Compare(a.Contrast, b.Contrast) }).Contrast
	var matches []float64
	for i, s := range steps[1:] {
		if s.compared && min(s.Contrast, steps[i].Contrast) >= clearShare*clearest {
			matches = append(matches, s.match)
		}
	}
	slices.Sort(matches)
	return len(matches) > 0 && matches[0] < matchShare*matches[len(matches)/2]
}

// travel returns the furthest that the contact went to the right and to the
// left. It moves only as far as both its center and its leading edge do: a
// contact that grows or shrinks on the spot does not travel.
func travel(steps []step) (right, left float64) {
	for i, to := range steps {
		for _, from := range steps[:i] {
			if from.Area > 0 && to.Area > 0 {
				right = max(right, min(to.X-from.X, float64(to.Box.Max.X-from.Box.Max.X)))
				left = max(left, min(from.X-to.X, float64(from.Box.Min.X-to.Box.Min.X)))
			}
		}
	}
	return right, left
}

// narrowness judges whether the roll went from nail to nail.
func narrowness(steps []step, frameWidth int, ppi float64) finding.List {
	if right, left := travel(steps); max(right, left) >= minTravel*ppi && wideEnough(steps, frameWidth, ppi) {
		return nil
	}
	return finding.List{finding.Errorf(CodeNarrow,
		"The roll is too narrow. Start on one edge of the nail and roll to the other.")}
}

// wideEnough allows for small fingers: between the least width and the full
// one, it goes by whether the contact tapers at the ends, as it does on a finger's side.
func wideEnough(steps []step, frameWidth int, ppi float64) bool {
	covered, largest := steps[0].Box, 0
	for _, s := range steps {
		covered, largest = covered.Union(s.Box), max(largest, s.Area)
	}
	small, big := steps[0], steps[len(steps)-1]
	if small.Area > big.Area {
		small, big = big, small
	}
	width, room := float64(covered.Dx()), float64(min(big.Box.Min.X, frameWidth-big.Box.Max.X))
	tapers := float64(small.Area) < taperShare*float64(largest)
	stopsShort := float64(big.Area) > fullShare*float64(largest) && room > edgeShare*float64(frameWidth)
	switch {
	case width < minWidth*ppi:
		return false
	case width >= fullWidth*ppi || width >= platenShare*float64(frameWidth):
		return true
	case tapers:
		return !stopsShort
	}
	return width >= usualWidth*ppi
}
