package sequence

import (
	"slices"

	"livescan/nistbuild/finger"
	"livescan/quality/sequence/internal/tuning"
)

// mirrorMatches returns the unconfirmed rolls that match a finger of their flipped plain image,
// and how many more of them do so in the reverse order than in their own places.
func (c *check) mirrorMatches(image finger.Position) (rolls []finger.Position, reversed int) {
	fingers := c.set.plains[image].fingers
	for _, p := range c.rolls(func(p finger.Position) bool { return p.Plain() == image && c.isOpen(p) }) {
		if c.matches[p].losesAt(tuning.Certain) {
			continue
		}
		i := slices.IndexFunc(fingers, func(f PlainFinger) bool {
			return c.accusation(pair{f.Features, c.set.rolls[p], flipped}) >= tuning.Certain
		})
		if i < 0 {
			continue
		}
		if rolls = append(rolls, p); fingers[i].Position == p {
			reversed--
		} else {
			reversed++
		}
	}
	return rolls, reversed
}

// matchesFlipped reports whether the roll at p beats a score against some finger of its flipped plain image.
func (c *check) matchesFlipped(p finger.Position, score float32) bool {
	return slices.ContainsFunc(c.set.plains[p.Plain()].fingers, func(f PlainFinger) bool {
		return c.accusation(pair{f.Features, c.set.rolls[p], flipped}) > score
	})
}

// isMirrorOfRolls reports whether a slap is flipped and its rolls are not. Flipping a slap reverses its fingers.
func (c *check) isMirrorOfRolls(image finger.Position) bool {
	rolls, reversed := c.mirrorMatches(image)
	return len(rolls) > c.confirmedAmong(image.Fingers()) &&
		(reversed > 0 || c.hasShapeOf(image, opposite(image)) || reversed == 0 && !c.hasShapeOf(image, image))
}

// findMirrorImages tries each roll that is still unmatched against its flipped plain image.
func (c *check) findMirrorImages() {
	var flippedSlaps, flippedRolls int
	for _, image := range slaps {
		if c.isJudged(image) {
			continue
		}
		if c.isMirrorOfRolls(image) {
			c.report(image, mirroredPlain(image), 0)
			flippedSlaps++
			continue
		}
		rolls, _ := c.mirrorMatches(image)
		for _, p := range rolls {
			c.report(p, mirroredRoll(p), 0)
		}
		flippedRolls += len(rolls)
	}
	// A thumb has no order to show which side is flipped, so the fingers speak for it if they can.
	for _, image := range []finger.Position{finger.PlainRightThumb, finger.PlainLeftThumb} {
		switch rolls, _ := c.mirrorMatches(image); {
		case len(rolls) == 0 || c.isJudged(image):
		case flippedSlaps > 0 && flippedRolls == 0:
			c.report(image, mirroredPlain(image), 0)
		case flippedRolls >= tuning.AgreeingFingers && flippedSlaps == 0:
			c.report(rolls[0], mirroredRoll(rolls[0]), 0)
		default:
			c.report(image, mirroredThumb(rolls[0]), 0)
			c.report(rolls[0], mirroredThumb(rolls[0]), 0)
		}
	}
}
