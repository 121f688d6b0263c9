package sequence

import (
	"math"
	"slices"

	"livescan/nistbuild/finger"
	"livescan/quality/sequence/internal/extract"
	"livescan/quality/sequence/internal/tuning"
)

func (c *check) findTurnedSlaps() {
	for _, image := range slaps {
		if quarters := c.set.plains[image].shape.Quarters & 3; quarters != 0 && !c.matchesUprightRolls(image) {
			c.reportTurned(image, view(quarters))
		}
	}
}

// matchesUprightRolls reports whether the rolls prove a slap upright, whatever its shape.
func (c *check) matchesUprightRolls(image finger.Position) bool {
	return len(c.rolls(func(p finger.Position) bool {
		return p.Plain() == image && c.set.rolls[p].Uprightness() > 0 && c.shows(image, p)
	})) > tuning.AgreeingFingers
}

func (c *check) reportTurned(p finger.Position, how view) {
	if !slices.Contains(c.turned, p) {
		c.turned = append(c.turned, p)
	}
	c.report(p, turned(how), 0)
}

// findTurnedPrints judges each roll and plain thumb by the print that it matches, or else by its own flow.
func (c *check) findTurnedPrints() {
	rolls := c.rolls(everyRoll)
	n := len(c.rolls(c.looksTurned))
	mostly := n > tuning.AgreeingFingers && 2*n > len(rolls)
	// Where most rolls are surely turned, it is for the others to prove that they are not.
	sure := -1.0
	if mostly {
		sure = tuning.BeyondDoubt
	}
	paired := map[*Features]bool{}
	for _, p := range rolls {
		if partner, angle, found := c.partner(p); found {
			paired[partner.features] = true
			angle = extract.Wrap(angle - float32(c.set.plains[partner.image].shape.Lean)/360)
			if extract.Abs(angle) > tuning.Leaning {
				c.judgeAngle(p, partner, angle)
			} else if areBothTurned(c.set.rolls[p], partner, mostly) {
				c.reportTurned(p, c.set.rolls[p].likeliestTurn())
				c.reportTurned(partner.image, c.set.rolls[p].likeliestTurn())
			}
		} else if roll := c.set.rolls[p]; roll.Uprightness() < sure {
			c.reportTurned(p, roll.likeliestTurn())
		}
	}
	for _, r := range c.references {
		if !r.image.IsSlap() && !paired[r.features] && r.features.Uprightness() < sure {
			c.reportTurned(r.image, r.features.likeliestTurn())
		}
	}
	if len(c.turned) > 2*tuning.AgreeingFingers && 2*len(c.turned) > len(rolls) {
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
		if !r.is(p) || roll.Uprightness() >= tuning.BeyondDoubt &&
			(r.image.IsSlap() || r.features.Uprightness() >= tuning.BeyondDoubt) {
			continue
		}
		for v := asTaken + 1; v < flipped; v++ {
			// A whorl is a little like itself upside down, whether it is mirrored or only dragged out of shape.
			if got := c.set.compare(pair{r.features, roll, v}); got.Score >= tuning.Likely &&
				got.Partial > c.set.compare(pair{r.features, roll, asTaken}).Partial &&
				!c.matchesFlipped(p, got.Score) {
				return r, extract.Wrap(got.Turn + float32(v)/4), true
			}
		}
	}
	return reference{}, 0, false
}

// areBothTurned judges a roll and the plain finger that it matches, which lie the same way.
func areBothTurned(roll *Features, plain reference, mostlyTurned bool) bool {
	a, b := roll.Uprightness(), plain.features.Uprightness()
	if mostlyTurned {
		return a+b < 1
	}
	return !plain.image.IsSlap() && a+b < -2 && max(a, b) < 0
}

// judgeAngle decides which of a roll and the plain finger that it matches at an angle is turned.
func (c *check) judgeAngle(p finger.Position, plain reference, angle float32) {
	roll := c.set.rolls[p]
	how := view(extract.Round(angle*4) & 3)
	rollLead, plainLead := roll.lead(how), float32(math.Inf(-1))
	// The lean of a slap is known, so only a plain thumb can be the turned one, or explain a small angle.
	onlyLeans := rollLead < -tuning.BeyondDoubt*roll.sureLead()
	if !plain.image.IsSlap() {
		plainLead = plain.features.lead(-how & 3)
		onlyLeans = max(rollLead, plainLead) <= 0
	}
	margin := roll.sureLead() + plain.features.sureLead()
	switch {
	case extract.Abs(angle) <= tuning.Sideways && onlyLeans:
	case rollLead > plainLead+margin:
		c.reportTurned(p, how)
	case plainLead > rollLead+margin:
		c.reportTurned(plain.image, how)
	default:
		c.turned = append(c.turned, p, plain.image)
		c.report(p, turnedThumb(p), 0)
		c.report(plain.image, turnedThumb(p), 0)
	}
}
