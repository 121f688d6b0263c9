package sequence

import (
	"slices"

	"livescan/nistbuild/finger"
	"livescan/quality/sequence/internal/tuning"
)

var (
	plainPositions = []finger.Position{finger.PlainRightThumb, finger.PlainLeftThumb, finger.RightFour, finger.LeftFour}
	slaps          = plainPositions[2:]
)

// findPlainsTakenTwice catches one thumb, or one hand, pressed for both sides.
// The rolls say which image is wrong; until they do, both are.
func (c *check) findPlainsTakenTwice() {
	for _, right := range []finger.Position{finger.PlainRightThumb, finger.RightFour} {
		left := opposite(right)
		if c.isJudged(right) || c.isJudged(left) || !c.showSameFingers(right, left) {
			continue
		}
		switch isRight, isLeft := c.matchesOwnHand(right), c.matchesOwnHand(left); {
		case isRight && !isLeft:
			c.report(left, plainOfOtherHand(left), right)
		case isLeft && !isRight:
			c.report(right, plainOfOtherHand(right), left)
		default:
			c.report(right, plainTakenTwice(right), 0)
			c.report(left, plainTakenTwice(left), 0)
		}
	}
}

func (c *check) showSameFingers(right, left finger.Position) bool {
	rights, lefts := c.set.plains[right].fingers, c.set.plains[left].fingers
	shared := 0
	for _, a := range rights {
		if slices.ContainsFunc(lefts, func(b PlainFinger) bool {
			return c.accusation(pair{probe: a.Features, gallery: b.Features}) >= tuning.Certain
		}) {
			shared++
		}
	}
	return shared > 0 && shared >= min(len(rights), len(lefts), tuning.AgreeingFingers)
}

func (c *check) matchesOwnHand(image finger.Position) bool {
	return slices.ContainsFunc(image.Fingers(), func(p finger.Position) bool { return c.shows(image, p) })
}

// shows reports whether any finger of a plain image matches the roll at p.
func (c *check) shows(image, p finger.Position) bool {
	return slices.ContainsFunc(c.set.plains[image].fingers, func(f PlainFinger) bool {
		return c.score(f.Features, p) >= tuning.Likely
	})
}

// rollsShown counts the rolls, wherever they lie, that match a finger of a plain image.
func (c *check) rollsShown(image finger.Position) int {
	return len(c.rolls(func(p finger.Position) bool { return c.shows(image, p) }))
}

// numberPlainFingers decides which finger each plain finger is.
func (c *check) numberPlainFingers() {
	for _, image := range plainPositions {
		if c.isJudged(image) {
			continue
		}
		fingers, readings := c.set.plains[image].fingers, c.read(image)
		wellFounded := c.support(fingers, readings[0]) >= c.support(fingers, given(fingers))+tuning.AgreeingFingers
		for i, f := range fingers {
			r := reference{features: f.Features, image: image}
			for _, reading := range readings {
				if reading[i] != 0 && !r.is(reading[i]) {
					r.mayBe = append(r.mayBe, reading[i])
				}
			}
			r.doubtful = len(r.mayBe) > 1 || !r.is(f.Position) && !wellFounded
			c.references = append(c.references, r)
		}
	}
}

// read returns the numberings of a plain image that fit the rolls best.
func (c *check) read(image finger.Position) []numbering {
	plain := c.set.plains[image]
	readings := []numbering{given(plain.fingers)}
	if !plain.certain {
		readings = c.plausibleNumberings(image)
	}
	readings, support := c.bestOf(plain.fingers, readings)
	if support+tuning.AgreeingFingers > len(plain.fingers) {
		return readings
	}
	// The other hand lies the other way round on the platen. That tells
	// a slap of the wrong hand from rolls of the wrong hand, or shuffled ones.
	otherHand := opposite(image).Fingers()
	slices.Reverse(otherHand)
	swapped, better := c.bestOf(plain.fingers, numberings(len(plain.fingers), otherHand))
	if better >= support+tuning.AgreeingFingers && 2*better > c.rollsShown(image) {
		c.report(image, plainOfOtherHand(image), opposite(image))
		return swapped
	}
	miscut, better := c.bestOf(plain.fingers, withOneStray(len(plain.fingers), image.Fingers()))
	if better >= support+tuning.AgreeingFingers && c.explainsHand(image, miscut[0]) {
		return miscut
	}
	return readings
}

// plausibleNumberings returns the ways to number a slap that may be short of any finger. A roll that
// matches the slap at all speaks for its finger being there, so that a swap is not explained away.
func (c *check) plausibleNumberings(image finger.Position) []numbering {
	fingers := c.set.plains[image].fingers
	all := numberings(len(fingers), image.Fingers())
	if len(all) == 1 {
		return all
	}
	best, _ := highest(all, func(n numbering) int {
		fit := c.support(fingers, n)
		for _, p := range n {
			if c.shows(image, p) {
				fit++
			}
		}
		return fit
	})
	// Where a swap and another numbering explain the rolls equally well, the shape of the hand decides.
	shape := given(fingers)
	_, support := c.bestOf(fingers, best)
	if c.support(fingers, shape) < support &&
		slices.ContainsFunc(best, func(n numbering) bool { return slices.Equal(n, shape) }) {
		return []numbering{shape}
	}
	return best
}

// explainsHand reports whether, read as n, a slap leaves no doubt that the rolls are in order:
// all four are there, and each matches its own finger or none. Then a stray mark was
// taken for a finger; a slip in rolling would have left a roll that matches another.
func (c *check) explainsHand(image finger.Position, n numbering) bool {
	for _, p := range image.Fingers() {
		if c.set.rolls[p] == nil {
			return false
		}
		if i := slices.Index(n, p); i >= 0 && c.score(c.set.plains[image].fingers[i].Features, p) >= tuning.Likely {
			continue
		}
		if slices.ContainsFunc(plainPositions, func(other finger.Position) bool { return c.shows(other, p) }) {
			return false
		}
	}
	return true
}

// bestOf returns the numberings under which most fingers match their rolls, and how many do.
func (c *check) bestOf(fingers []PlainFinger, all []numbering) (best []numbering, most int) {
	return highest(all, func(n numbering) int { return c.support(fingers, n) })
}

// support counts the fingers that match their rolls when numbered as n.
func (c *check) support(fingers []PlainFinger, n numbering) (count int) {
	for i, p := range n {
		if c.score(fingers[i].Features, p) >= tuning.Likely {
			count++
		}
	}
	return count
}
