package firstuse

import (
	"errors"
	"maps"
	"math"
	"slices"

	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence"
)

// Between what passes and what fails, each figure has a band in which nothing is known.
const (
	// toneMargin is by how many gray levels the skin must differ from the bare glass.
	toneMargin = 15
	// Most adults' ridges are this many pixels apart at 500 ppi. None that was measured is outside the second pair.
	leastSpacing, mostSpacing      = 7.7, 11.6
	tooFineSpacing, tooWideSpacing = 6.8, 13.5
	// Their fingertips are this many pixels wide.
	leastWidth, mostWidth = 220, 420
	// Flat and rolled prints of one hand differ in spacing by less than the first factor, and never by the second.
	sameSpacing, otherSpacing = 1.2, 1.4
	ppiTolerance              = 0.01
	// leastUprightness is that of four fingers together.
	leastUprightness = 0.8
	// Each hand must lean its own way by leastRightness, and the two must be sureRightness apart.
	leastRightness, sureRightness = 0.5, 4.5
)

// readings holds the prints of one check.
type readings map[finger.Position]reading

// judge answers the questions about the prints, up to the first that does not pass: a negative or a hand on its side
// would give later ones a wrong answer.
func (r readings) judge() (answers Answers) {
	for _, step := range []struct {
		question Question
		ask      func() (Outcome, error)
	}{{Polarity, r.polarity}, {Scale, r.scale}, {Upright, r.upright}, {Unmirrored, r.hands}, {RollsMatch, r.rolls}} {
		outcome, why := step.ask()
		if answers = append(answers, answer(step.question, outcome, why)); outcome != Passed {
			break
		}
	}
	return answers
}

func answer(q Question, outcome Outcome, why error) Answer {
	if why == nil {
		return Answer{Question: q, Outcome: outcome}
	}
	return Answer{q, outcome, message.Of(why)}
}

var (
	errNegative = errors.New("The scanner gives light ridges on a dark ground, as in a negative.")
	errFaint    = errors.New("A print is too faint or too smudged to judge. Wipe the glass, and do the check again.")
)

func (r readings) some(is func(reading) bool) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(r)), is)
}

func (r readings) polarity() (Outcome, error) {
	if r.some(func(one reading) bool { return one.hasTones && one.Skin-one.Ground >= toneMargin }) {
		return Failed, errNegative
	}
	// A flat thumb may be too small to measure. It has yet to match its roll.
	for _, p := range []finger.Position{finger.RightFour, finger.LeftFour, finger.RightThumb, finger.RightIndex} {
		if !r[p].hasTones || r[p].Ground-r[p].Skin < toneMargin {
			return NotKnown, errFaint
		}
	}
	return Passed, nil
}

func (r readings) scale() (Outcome, error) {
	for _, p := range slices.Sorted(maps.Keys(r)) {
		if ppi := r[p].ppi; !(math.Abs(ppi/imagefile.PrintPPI-1) <= ppiTolerance) {
			return Failed, message.Errorf("The scanner states a resolution of %d ppi, not 500.", int(math.Round(ppi)))
		}
	}
	right, left := r[finger.RightFour], r[finger.LeftFour]
	flat := (right.Spacing + left.Spacing) / 2
	rolled := (r[finger.RightThumb].Spacing + r[finger.RightIndex].Spacing) / 2
	apart := max(flat/rolled, rolled/flat)
	// A hand on its side shows no four widths. The next question says so.
	oddWidth := func(one reading) bool {
		return one.FingerWidth != 0 && !one.analysis.IsTurnedSlap() &&
			(one.FingerWidth < leastWidth || one.FingerWidth > mostWidth)
	}
	switch {
	case flat < tooFineSpacing || flat > tooWideSpacing || apart > otherSpacing:
		return Failed, message.Errorf("Ridges are %.1f pixels apart in the flat prints and %.1f in the rolls. "+
			"An adult's are about 9 apart at 500 ppi.", flat, rolled)
	case flat < leastSpacing || flat > mostSpacing || apart > sameSpacing || r.some(oddWidth):
		return NotKnown, errors.New("The fingers or their ridges are an unusual size. " +
			"Do the check again with another adult's hands.")
	}
	return Passed, nil
}

func (r readings) upright() (Outcome, error) {
	switch {
	case r.some(func(one reading) bool { return one.analysis.IsTurnedSlap() }):
		return Failed, errors.New("The fingers point down or to the side. If they pointed away from you, " +
			"with the scanner facing you, the scanner turns its images.")
	case min(r[finger.RightFour].Uprightness, r[finger.LeftFour].Uprightness) < leastUprightness:
		return NotKnown, errors.New("The ridges do not show which way the fingers point. " +
			"Do the check again, with the whole of each fingertip flat on the glass.")
	}
	return Passed, nil
}

func (r readings) hands() (Outcome, error) {
	right, left := r[finger.RightFour].Rightness, -r[finger.LeftFour].Rightness
	switch {
	case r.compare().Mirrored() || max(right, left) <= -leastRightness && right+left <= -sureRightness:
		return Failed, errors.New("The right hand looks like a left hand, and the left like a right. " +
			"If each hand was the one asked for, the scanner mirrors its images.")
	case min(right, left) < leastRightness || right+left < sureRightness:
		return NotKnown, errors.New("The prints do not show a right hand and a left hand. " +
			"Do the check again, with the fingers straight and together, and each hand as it is asked for.")
	}
	return Passed, nil
}

// compare runs the sequence check.
func (r readings) compare() sequence.Result {
	var set sequence.Set
	for _, one := range r {
		one.analysis.PutInto(&set)
	}
	return set.Check()
}

func (r readings) rolls() (Outcome, error) {
	result := r.compare()
	outcome := Passed
	for _, p := range []finger.Position{finger.RightThumb, finger.RightIndex} {
		if slices.Contains(result.Confirmed, p) && !result.Findings.HasErrors() {
			continue
		}
		// A roll that is plainly another finger is not tried seven more ways, in which it might match by chance.
		unexplained := !slices.Contains(result.Confirmed, p) && result.LooksLike[p] == 0
		if outcome = NotKnown; unexplained && r.matchesReoriented(p) {
			return Failed, message.Errorf("The rolled %s matches its flat print only when one of them is mirrored "+
				"or turned.", p.Name())
		}
	}
	if outcome == NotKnown {
		return NotKnown, errors.New("A roll could not be matched with its flat print. " +
			"Do the check again, with one person's hands and each finger as it is asked for.")
	}
	return Passed, nil
}

// matchesReoriented tells the scanner's fault from a wrong finger: only then does a flip or a turn mend the match.
func (r readings) matchesReoriented(roll finger.Position) bool {
	const firstChange, lastChange = 2, 8 // Exif's codes
	suspects := []finger.Position{roll}
	if _, taken := r[finger.BothThumbs]; taken && roll == finger.RightThumb {
		suspects = append(suspects, finger.BothThumbs) // mirrored, it also exchanges the thumbs
	}
	for orientation := firstChange; orientation <= lastChange; orientation++ {
		for _, p := range suspects {
			trial := readings{}
			for other, one := range r {
				if other == roll || !other.IsRolled() && slices.Contains(other.Fingers(), roll) {
					trial[other] = one
				}
			}
			trial[p] = read(p, gray.Orient(r[p].img, orientation), r[p].ppi)
			if slices.Contains(trial.compare().Confirmed, roll) {
				return true
			}
		}
	}
	return false
}
