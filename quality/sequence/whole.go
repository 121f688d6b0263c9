package sequence

import (
	"slices"

	"livescan/nistbuild/finger"
	"livescan/quality/sequence/internal/tuning"
)

// This file holds the explanations for a whole set. They come before those for single fingers, because a mirrored right
// hand looks just like a left hand: moving its prints one by one ends in a set that agrees with itself and is wrong.

// backwards returns the finger that takes p's number when a slap is read from its other side.
func backwards(p finger.Position) finger.Position {
	hand := p.Plain().Fingers()
	return hand[len(hand)-1-slices.Index(hand, p)]
}

// acrossTheCard returns the finger that the roll at p seems to be when a whole card is scanned as its mirror image.
func acrossTheCard(p finger.Position) finger.Position {
	return finger.RightThumb + finger.LeftLittle - p
}

// seeming counts the rolls among these that match best the plain finger that place gives for them.
func (c *check) seeming(rolls []finger.Position, place func(finger.Position) finger.Position) (count int) {
	for _, p := range rolls {
		if m := c.matches[p]; m.losesAt(tuning.Likely) && m.rival.is(place(p)) {
			count++
		}
	}
	return count
}

func (c *check) confirmedAmong(rolls []finger.Position) int {
	return len(c.rolls(func(p finger.Position) bool { return slices.Contains(rolls, p) && c.isConfirmed(p) }))
}

// runsBackwards reports whether the rolls match a slap's fingers from the wrong side rather than the right one.
func (c *check) runsBackwards(image finger.Position) bool {
	return c.seeming(image.Fingers(), backwards) > c.confirmedAmong(image.Fingers())
}

func (c *check) hasShapeOf(image, hand finger.Position) bool {
	return c.set.plains[image].shape.LooksLike == hand
}

// prevails reports whether at least two rolls, and nearly all that match anything, seem to be as place says.
func (c *check) prevails(rolls []finger.Position, place func(finger.Position) finger.Position) bool {
	matching := c.rolls(func(p finger.Position) bool {
		return slices.Contains(rolls, p) && max(c.matches[p].own, c.matches[p].other) >= tuning.Likely
	})
	count := c.seeming(rolls, place)
	return count >= tuning.AgreeingFingers && 4*count > 3*len(matching)
}

// isMirroredSet reports whether the set is a mirror image, or has its hands swapped throughout, which looks the same.
func (c *check) isMirroredSet() bool {
	isOtherHand := func(image finger.Position) bool {
		return !c.isJudged(image) &&
			(c.hasShapeOf(image, opposite(image)) && !c.isMirrorOfRolls(image) ||
				c.prevails(image.Fingers(), backwards))
	}
	// Two rolls across the card are also a swap of the middle fingers.
	return isOtherHand(finger.RightFour) && isOtherHand(finger.LeftFour) || c.prevails(finger.Rolls(), acrossTheCard) &&
		c.seeming(finger.Rolls(), acrossTheCard) > tuning.AgreeingFingers
}

// findMirroredHands is isMirroredSet for one hand, which is all that there is early in a booking.
func (c *check) findMirroredHands() {
	for _, image := range slaps {
		isOther, isBackwards := c.hasShapeOf(image, opposite(image)), c.runsBackwards(image)
		// A slap's own shape, or a hand that is in order, shows that the scanner does not mirror.
		isCleared := c.hasShapeOf(image, image) || c.confirmedAmong(opposite(image).Fingers()) >= tuning.AgreeingFingers
		if c.isJudged(image) || !isOther && (!isBackwards || isCleared) {
			continue
		}
		for _, p := range image.Fingers() {
			c.doNotMove[p] = true
		}
		if isOther && isBackwards {
			for _, p := range append(c.rolls(func(p finger.Position) bool { return p.Plain() == image }), image) {
				c.report(p, mirroredHand(), 0)
			}
		}
	}
}

// findHandsSwapped reports rolls that were taken of the other hand throughout.
func (c *check) findHandsSwapped() {
	fingers := slices.Concat(finger.RightFour.Fingers(), finger.LeftFour.Fingers())
	if c.seeming(fingers, opposite) <= len(fingers)/2 {
		return
	}
	// Thumbs that agree with their plain impressions may then be swapped in both, which nothing can show.
	thumbs := c.rolls(func(p finger.Position) bool { return !p.Plain().IsSlap() && c.isConfirmed(p) })
	for _, p := range c.rolls(c.isOpen) {
		switch {
		case c.seeming([]finger.Position{p}, opposite) == 0 || c.doNotMove[p] || c.doNotMove[opposite(p)]:
		case len(thumbs) > 0:
			c.report(p, handsSwappedButThumbs(), 0)
		default:
			c.report(p, otherHandOrMirrored(p, opposite(p)), 0)
		}
	}
}

// findStrangers reports the rolls that are clear, like their plain fingers, and do not match them.
func (c *check) findStrangers() {
	unlike := c.rolls(func(p finger.Position) bool { return c.failsAgainstOwn(p, comparison.isUnlike) })
	all := finger.Rolls()
	strange := map[finger.Position]bool{}
	for _, group := range [][]finger.Position{all, all[:5], all[5:]} {
		least := tuning.StrangeHand
		if len(group) == len(all) {
			least = tuning.StrangeSet
		}
		failing := slices.DeleteFunc(slices.Clone(unlike), func(p finger.Position) bool {
			return !slices.Contains(group, p)
		})
		if len(failing) >= least && len(failing) > c.confirmedAmong(group) {
			for _, p := range failing {
				strange[p] = true
			}
		}
	}
	for _, p := range unlike {
		switch {
		case strange[p]:
			c.report(p, twoPeople(), 0)
		case c.isSurelyShown(p) && c.failsAgainstOwn(p, comparison.isDifferent):
			c.report(p, differentFinger(p), 0)
		}
	}
}

// failsAgainstOwn reports whether the roll at p is still unexplained, and fails with each plain finger that may be it.
func (c *check) failsAgainstOwn(p finger.Position, fails func(comparison) bool) bool {
	if !c.isOpen(p) || c.isJudged(p.Plain()) {
		return false
	}
	compared := false
	for _, r := range c.references {
		if r.is(p) {
			if compared = true; !fails(c.set.compare(pair{r.features, c.set.rolls[p], asTaken})) {
				return false
			}
		}
	}
	return compared
}

// isSurelyShown reports whether the plain finger that is taken for p can be trusted to be its fingertip.
// Where a tip has left no print, the joint below may be counted in its place.
func (c *check) isSurelyShown(p finger.Position) bool {
	plain := c.set.plains[p.Plain()]
	mayBeJoint := func(r reference) bool {
		return r.is(p) && r.image.IsSlap() && r.features.pattern.Arch < tuning.FingertipArch
	}
	return (plain.certain || len(plain.fingers) == len(p.Plain().Fingers())) &&
		!slices.ContainsFunc(c.references, mayBeJoint)
}
