package roll

import (
	"slices"

	"livescan/internal/finding"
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
	solidShare = 0.35 // of the largest contact: less is the finger landing or leaving
	liftShare  = 0.2  // of the contact before and after: less is a lift

	// Jitter of one pixel each way moves a frame up to 2.8 from its neighbour,
	// so a slip of 10 shows as 7.2 or more.
	suddenSlip = 6.0 // from one frame to the next
	slowSlip   = 9.0 // between any two frames
	matchShare = 0.7 // of the roll's median correlation: less is a smear or a twist

	rollBack = 16.0

	// In inches: the width of the print, and how far the contact moves across it.
	minWidth  = 0.6
	fullWidth = 0.92
	minTravel = 0.12

	taperShare  = 0.75 // of the largest contact
	platenShare = 0.8  // of the frame's width: there was no room for more
)

func noFinger() finding.Finding {
	return finding.Errorf(CodeNoFinger, "No finger touched the platen. Roll the finger from nail to nail.")
}

// solid returns the steps from the first firm contact to the last.
func solid(steps []step) []step {
	largest := 0
	for _, s := range steps {
		largest = max(largest, s.Area)
	}
	firm := func(s step) bool { return s.Area > 0 && float64(s.Area) >= solidShare*float64(largest) }
	first := slices.IndexFunc(steps, firm)
	if first < 0 {
		return nil
	}
	last := len(steps) - 1
	for !firm(steps[last]) {
		last--
	}
	return steps[first : last+1]
}

func faults(steps []step) finding.List {
	if len(steps) < 2 {
		return nil
	}
	var found finding.List
	if lifted(steps) {
		found = append(found, finding.Errorf(CodeLift, "The finger left the platen during the roll. Keep it down from nail to nail."))
	} else if skipped(steps) {
		found = append(found, finding.Errorf(CodeLift, "The finger jumped, and part of the print is missing. Keep it down and roll more slowly."))
	}
	if slipped(steps) {
		found = append(found, finding.Errorf(CodeSlip, "The finger slipped during the roll. Roll it again without sliding or twisting it."))
	}
	if right, left := travel(steps); min(right, left) >= rollBack {
		found = append(found, finding.Errorf(CodeRollBack, "The finger rolled back. Roll it once, in one direction only."))
	}
	return found
}

// lifted reports whether the contact all but vanished and came back.
func lifted(steps []step) bool {
	after := make([]int, len(steps)+1)
	for i, s := range slices.Backward(steps) {
		after[i] = max(after[i+1], s.Area)
	}
	before := 0
	for i, s := range steps {
		if float64(s.Area) < liftShare*float64(min(before, after[i])) {
			return true
		}
		before = max(before, s.Area)
	}
	return false
}

// skipped reports whether a contact shares no ground with the one before.
func skipped(steps []step) bool {
	return slices.ContainsFunc(steps[1:], func(s step) bool { return !s.compared })
}

func slipped(steps []step) bool {
	var matches []float64
	last := steps[0].offset
	for i, s := range steps {
		if i == 0 || !s.compared {
			continue
		}
		far := func(earlier step) bool { return earlier.Area > 0 && earlier.offset.distance(s.offset) >= slowSlip }
		if s.offset.distance(last) >= suddenSlip || slices.ContainsFunc(steps[:i], far) {
			return true
		}
		matches, last = append(matches, s.match), s.offset
	}
	slices.Sort(matches)
	return len(matches) > 0 && matches[0] < max(minMatch, matchShare*matches[len(matches)/2])
}

// travel returns the furthest that the contact went to the right and to the
// left. It moves only as far as both its centre and its leading edge do: a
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

// narrowness judges whether the roll went from nail to nail. Fingers differ, so
// one of middling width passes if the contact tapers at either end, as it does on a finger's side.
func narrowness(steps []step, frameWidth int, ppi float64) finding.List {
	covered, largest := steps[0].Box, 0
	for _, s := range steps {
		covered, largest = covered.Union(s.Box), max(largest, s.Area)
	}
	width := float64(covered.Dx())
	tapers := float64(min(steps[0].Area, steps[len(steps)-1].Area)) < taperShare*float64(largest)
	wide := width >= fullWidth*ppi || width >= minWidth*ppi && (tapers || width >= platenShare*float64(frameWidth))
	if right, left := travel(steps); wide && max(right, left) >= minTravel*ppi {
		return nil
	}
	return finding.List{finding.Errorf(CodeNarrow, "The roll is too narrow. Start on one edge of the nail and roll to the other.")}
}
