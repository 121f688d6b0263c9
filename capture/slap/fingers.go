package slap

import (
	"math"
	"slices"

	"livescan/internal/pixel/fingertip"
	"livescan/internal/pixel/ridge"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

func segmentFingers(m *ridge.Map, position finger.Position, absent finger.Absences) Result {
	hand := fingertip.Fingers(m)
	result := Result{Hand: UnknownHand, Angle: degrees(hand.Angle)}
	if len(hand.Tips) == 0 {
		result.Findings = noFingers(position, absent)
		return result
	}
	rightLead := numberings(hand, finger.LeftFour)[0].cost - numberings(hand, finger.RightFour)[0].cost
	looksLike, likeHand := finger.RightFour, RightHand
	if rightLead < 0 {
		looksLike, likeHand = finger.LeftFour, LeftHand
	}
	lead := math.Abs(rightLead)
	if len(hand.Tips) > 2 {
		result.Hand, result.HandConfidence = likeHand, 1/(1+math.Exp(-lead))
	}
	asked := position.IsSlap()
	if !asked {
		position = looksLike
	}

	expected := absent.Present(position)
	positions, certain := number(numberings(hand, position), expected)
	for i, tip := range hand.Tips {
		result.Fingers = append(result.Fingers, newFinger(positions[i], tip))
	}
	result.Certain = certain && (asked || lead >= certainLead)
	if result.Hand != UnknownHand && looksLike != position {
		result.Findings = wrongHand(position, lead, len(hand.Tips) == 4 && allClear(hand))
	}
	result.Findings = append(result.Findings, countFindings(m, hand, positions, expected, certain)...)
	if math.Abs(result.Angle) > maxLean {
		result.Findings = append(result.Findings,
			finding.Warnf(finding.CodePatternArea, "The hand leans too far: point the fingers up."))
	}
	return result
}

// number picks the best numbering that agrees with the expected fingers, unless the hand's shape
// clearly says otherwise.
func number(all []numbering, expected []finger.Position) (positions []finger.Position, certain bool) {
	agreeing := slices.DeleteFunc(slices.Clone(all), func(n numbering) bool {
		return len(without(n.positions, expected)) > 0 && len(without(expected, n.positions)) > 0
	})
	best := agreeing[0]
	if len(best.positions) > 2 && best.cost-all[0].cost >= certainLead {
		return all[0].positions, false
	}
	return best.positions, len(agreeing) == 1 || agreeing[1].cost-best.cost >= numberLead
}

// without returns the positions of list that are not in others.
func without(list, others []finger.Position) []finger.Position {
	return slices.DeleteFunc(slices.Clone(list), func(p finger.Position) bool { return slices.Contains(others, p) })
}

// allClear reports whether each tip is beyond doubt one finger, and neither a smudge nor two run together.
func allClear(hand fingertip.Hand) bool {
	return !slices.ContainsFunc(hand.Tips, func(t fingertip.Tip) bool {
		return t.Ridged < clearRidges || t.Width > widestFinger
	})
}

func noFingers(position finger.Position, absent finger.Absences) finding.List {
	if absent.Explains(position) {
		return nil
	}
	return finding.List{finding.Errorf(finding.CodePatternArea, "No finger is seen: press the fingertips flat.")}
}

func wrongHand(asked finger.Position, lead float64, clearView bool) finding.List {
	sure := lead >= certainLead && clearView
	switch {
	case lead < doubtfulLead:
		return nil
	case sure && asked.IsLeft():
		return finding.List{finding.Errorf(finding.CodeErroneousPrints,
			"Wrong hand: this is a right hand. Take the left hand. If you did, the scanner may be mirroring: "+
				"have it checked.")}
	case sure:
		return finding.List{finding.Errorf(finding.CodeErroneousPrints,
			"Wrong hand: this is a left hand. Take the right hand. If you did, the scanner may be mirroring: "+
				"have it checked.")}
	case asked.IsLeft():
		return finding.List{finding.Warnf(finding.CodeErroneousPrints,
			"This looks like a right hand: check that it is the left.")}
	}
	return finding.List{finding.Warnf(finding.CodeErroneousPrints,
		"This looks like a left hand: check that it is the right.")}
}

// countFindings compares the fingers seen with those expected. A wrong count is an error
// only if every fingertip is clear and no other ridges lie about that might be one more.
func countFindings(m *ridge.Map, hand fingertip.Hand, seen, expected []finger.Position, certain bool) finding.List {
	missing, extra := without(expected, seen), without(seen, expected)
	var f finding.Finding
	switch {
	case len(missing) == 0 && len(extra) == 0:
		return nil
	case len(seen) == len(expected):
		return finding.List{finding.Warnf(finding.CodeErroneousPrints,
			"The %s seems to be the missing one: check which finger is marked.", missing[0].Name())}
	case len(seen) > len(expected):
		f = finding.Warnf(finding.CodeErroneousPrints,
			"The %s is marked missing but seems to be here: check the marks and the hand.",
			extra[0].Name())
	case len(missing) == 1 && certain:
		f = finding.Warnf(finding.CodeErroneousPrints, "The %s is not seen: take it too, or mark it missing.",
			missing[0].Name())
	default:
		f = finding.Warnf(finding.CodeErroneousPrints, "Fingers seen: %d of %d. Take them all, or mark those missing.",
			len(seen), len(expected))
	}
	if allClear(hand) && (len(seen) > len(expected) || hand.StraySkin(m) < strayRidges) {
		f.Severity = finding.Error
	}
	return finding.List{f}
}
