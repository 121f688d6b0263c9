package sequence

import "maps"

// withdrawMovesBetweenHands keeps a move to the other hand only where the rest of the set vouches for it.
//
// Rolls and slaps that disagree about the hand have two explanations: those prints are misplaced, or all are mirror
// images and the others are misplaced. The pixels cannot decide, because a mirrored right hand has the shape of a left
// hand and its loops lean as a left hand's do. Only the number of mistakes that each explanation needs can.
func (c *check) withdrawMovesBetweenHands() {
	const oneSwap = 2
	agreeing, crossing := c.countSides()
	if crossing == 0 || crossing < agreeing || agreeing > 0 && crossing <= oneSwap {
		return
	}
	for p, belongs := range maps.Clone(c.looksLike) {
		if p.IsLeft() != belongs.IsLeft() {
			delete(c.looksLike, p)
			c.report(p, otherHandOrMirrored(p, belongs), 0)
		}
	}
}

// countSides counts the rolls that match a finger of a sound slap of their own hand, and those that match any other.
// Plain thumbs have no shape to show their hand, so they vouch for nothing.
func (c *check) countSides() (agreeing, crossing int) {
	for _, p := range c.rolls(everyRoll) {
		switch slap := c.matches[p].best().image; {
		case !slap.IsSlap():
		case slap.IsLeft() == p.IsLeft() && !c.isJudged(slap) && !c.hasShapeOf(slap, opposite(slap)):
			agreeing++
		default:
			crossing++
		}
	}
	return agreeing, crossing
}
