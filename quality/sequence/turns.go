package sequence

import (
	"slices"

	"livescan/nistbuild/finger"
	"livescan/quality/sequence/internal/extract"
	"livescan/quality/sequence/internal/tuning"
)

func (c *check) findTurnedSlaps() {
	for _, image := range slaps {
		if quarters := c.set.plains[image].shape.Quarters & 3; quarters != 0 {
			c.reportTurned(image, view(quarters))
		}
	}
}

func (c *check) reportTurned(p finger.Position, how view) {
	c.turned = append(c.turned, p)
	c.report(p, turned(how), 0)
}

// findTurnedPrints judges each roll and plain thumb by the print that it matches, or else by its own flow.
func (c *check) findTurnedPrints() {
	rolls := c.rolls(everyRoll)
	// Where most rolls are surely turned, the others need less proof.
	sure := -1.0
	if n := len(c.rolls(c.looksTurned)); n > tuning.AgreeingFingers && 2*n > len(rolls) {
		sure = 0
	}
	paired := map[*Features]bool{}
	for _, p := range rolls {
		if partner, angle, found := c.partner(p); found {
			paired[partner.features] = true
			c.judgeAngle(p, partner, angle, sure)
		} else if roll := c.set.rolls[p]; roll.Uprightness() < sure {
			c.reportTurned(p, roll.likeliestTurn())
		}
	}
	for _, r := range c.references {
		if !r.image.IsSlap() && !paired[r.features] && r.features.Uprightness() < sure {
			c.reportTurned(r.image, r.features.likeliestTurn())
		}
	}
	if len(c.turned) > tuning.AgreeingFingers && 2*len(c.turned) > len(rolls) {
		for _, p := range c.turned {
			c.report(p, mostTurned(), 0)
		}
	}
	for _, p := range rolls {
		// Turning an image reverses the order of what it shows, so nothing is moved until all is upright.
		c.doNotMove[p] = len(c.turned) > 0
		if slices.Contains(c.turned, c.matches[p].plain.image) {
			c.matches[p].own = 0
		}
	}
	c.references = slices.DeleteFunc(c.references, func(r reference) bool { return slices.Contains(c.turned, r.image) })
}

func (c *check) looksTurned(p finger.Position) bool { return c.set.rolls[p].Uprightness() <= -1 }

// partner returns the plain finger that the roll at p matches, and the angle by which the roll is turned from it.
func (c *check) partner(p finger.Position) (partner reference, angle float32, found bool) {
	roll, m := c.set.rolls[p], c.matches[p]
	switch {
	case m.losesAt(tuning.Certain):
		return m.rival, c.set.compare(pair{m.rival.features, roll, asTaken}).Turn, true
	case m.own >= tuning.Likely:
		return m.plain, c.set.compare(pair{m.plain.features, roll, asTaken}).Turn, true
	}
	for _, r := range c.references {
		if !r.is(p) || min(roll.Uprightness(), r.features.Uprightness()) >= 1 {
			continue
		}
		for v := asTaken + 1; v < flipped; v++ {
			if got := c.set.compare(pair{r.features, roll, v}); got.Score >= tuning.Likely && got.Central {
				return r, extract.Wrap(got.Turn + float32(v)/4), true
			}
		}
	}
	return reference{}, 0, false
}

// judgeAngle decides which, if either, of a roll and the plain finger that it matches is turned.
func (c *check) judgeAngle(p finger.Position, plain reference, angle float32, sure float64) {
	roll := c.set.rolls[p]
	rollUp, plainUp := roll.Uprightness(), plain.features.Uprightness()
	how, angle := view(extract.Round(angle*4)&3), extract.Abs(angle)
	// A slap's fingers were found pointing up, so only a plain thumb can be the turned one.
	isThumb := !plain.image.IsSlap()
	switch {
	case angle <= tuning.Leaning:
		if rollUp+plainUp < 2*sure && max(rollUp, plainUp) < 0 {
			c.reportTurned(p, roll.likeliestTurn())
			if isThumb {
				c.reportTurned(plain.image, roll.likeliestTurn())
			}
		}
	case isThumb && plainUp < rollUp:
		if angle > tuning.Sideways || plainUp < 0 && plain.features.likeliestTurn() == -how&3 {
			c.reportTurned(plain.image, how)
		}
	case angle > tuning.Sideways || rollUp < 0 && roll.likeliestTurn() == how:
		c.reportTurned(p, how)
	}
}
