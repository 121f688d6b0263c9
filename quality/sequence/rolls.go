package sequence

import (
	"slices"

	"livescan/nistbuild/finger"
	"livescan/quality/sequence/internal/tuning"
)

// rollMatch is how one roll compares with the plain fingers.
type rollMatch struct {
	own, other float32
	// plain is the plain finger that scored own, and rival the one that scored other.
	plain, rival reference
}

func (m rollMatch) losesAt(threshold float32) bool {
	return m.other >= threshold && m.other >= m.own*tuning.Margin
}

// best returns the plain finger that the roll matches best, or none if it matches none.
func (m rollMatch) best() reference {
	switch {
	case max(m.own, m.other) < tuning.Likely:
		return reference{}
	case m.own >= m.other:
		return m.plain
	}
	return m.rival
}

// matchRolls scores each roll against its own plain finger and, unless that settles it, the others.
func (c *check) matchRolls() {
	for _, p := range c.rolls(c.isOpen) {
		m := &c.matches[p]
		for _, r := range c.references {
			if r.is(p) && c.score(r.features, p) > m.own {
				m.own, m.plain = c.score(r.features, p), r
			}
		}
		if m.own >= tuning.Certain {
			continue
		}
		var rivals []reference
		var pairs []pair
		for _, r := range c.references {
			if !r.is(p) && len(r.mayBe) > 0 {
				rivals, pairs = append(rivals, r), append(pairs, pair{probe: r.features, gallery: c.set.rolls[p]})
			}
		}
		c.set.compareAll(pairs)
		for i, r := range rivals {
			if score := c.accusation(pairs[i]); score > m.other {
				m.other, m.rival = score, r
			}
		}
	}
}

func (c *check) findMisplacedRolls() {
	misplaced := c.rolls(func(p finger.Position) bool {
		return !c.isJudged(p) && (c.losesClearly(p) || c.isHalfOfSwap(p))
	})
	for _, p := range misplaced {
		mayBe := c.matches[p].rival.mayBe
		switch {
		case c.matches[p].rival.doubtful || c.doNotMove[p] || c.doNotMove[mayBe[0]]:
			c.report(p, anotherFinger(p), 0)
		case c.mayBePlainThumbsFault(p):
			// No move is offered: moving the wrong pair would hide the swap for good.
			c.report(p, wrongThumb(p), 0)
			c.report(opposite(p).Plain(), doubtfulPlainThumb(opposite(p).Plain()), 0)
		default:
			c.report(p, wrongFinger(p, mayBe[0]), mayBe[0])
		}
	}
}

// mayBePlainThumbsFault reports whether the roll at p matches the other plain thumb, and
// nothing shows which is wrong: neither the other rolled thumb nor the rest of the hand.
func (c *check) mayBePlainThumbsFault(p finger.Position) bool {
	isOtherHands := func(q finger.Position) bool {
		return c.matches[q].rival.is(opposite(q)) && c.matches[q].losesAt(tuning.Likely)
	}
	if p.Plain().IsSlap() || !c.matches[p].rival.is(opposite(p)) || c.isConfirmed(opposite(p)) {
		return false
	}
	sameHand := c.rolls(func(q finger.Position) bool { return q != p && q.IsLeft() == p.IsLeft() && isOtherHands(q) })
	return len(sameHand) < tuning.AgreeingFingers
}

// losesClearly reports whether the roll at p is surely another plain finger.
// If that finger's own roll is in place, the two rolls must be alike as well.
func (c *check) losesClearly(p finger.Position) bool {
	m := c.matches[p]
	return m.losesAt(tuning.Certain) && slices.ContainsFunc(m.rival.mayBe, func(q finger.Position) bool {
		return c.matches[q].own < tuning.Certain || c.likeness(p, q) >= tuning.Likely
	})
}

// isHalfOfSwap reports whether the roll at p and another each match the other's plain
// finger best. That is so rare by chance that the two scores may be added.
func (c *check) isHalfOfSwap(p finger.Position) bool {
	m := c.matches[p]
	return slices.ContainsFunc(m.rival.mayBe, func(q finger.Position) bool {
		n := c.matches[q]
		return n.rival.is(p) && m.other > max(m.own, tuning.Possible) && n.other > max(n.own, tuning.Possible) &&
			rollMatch{own: m.own + n.own, other: m.other + n.other}.losesAt(tuning.CertainSwap)
	})
}

// findRollsTakenTwice compares each roll that no plain finger vouches for with the other rolls.
func (c *check) findRollsTakenTwice() {
	for _, p := range c.rolls(c.isOpen) {
		twin, best := finger.Position(0), float32(0)
		for _, q := range c.rolls(func(q finger.Position) bool { return q != p }) {
			if score := c.likeness(p, q); score > best {
				twin, best = q, score
			}
		}
		switch {
		case best < tuning.CertainTwin || c.looksLike[twin] == p:
		case c.isConfirmed(twin):
			c.report(p, wrongFinger(p, twin), twin)
		default:
			c.report(p, rolledTwice(p, twin), 0)
		}
	}
}

func (c *check) warnOfTheRest() {
	for _, p := range c.rolls(c.isOpen) {
		switch m := c.matches[p]; {
		case c.isJudged(p.Plain()): // its error says what to do
		case m.losesAt(tuning.Likely) && !m.rival.doubtful:
			c.report(p, mayBeAnother(p, m.rival.mayBe[0]), 0)
		case slices.ContainsFunc(c.references, func(r reference) bool { return r.is(p) }):
			c.report(p, notConfirmed(p), 0)
		default:
			c.report(p, nothingToCompare(p), 0)
		}
	}
}
