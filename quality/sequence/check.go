package sequence

import (
	"slices"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence/internal/tuning"
)

// check is the working state of one Check.
type check struct {
	set *Set
	// references are the plain fingers that the rolls are judged by.
	references []reference
	matches    [finger.LeftLittle + 1]rollMatch
	findings   map[finger.Position]finding.Finding
	looksLike  map[finger.Position]finger.Position
	// turned lists the images that are not upright.
	turned []finger.Position
	// doNotMove marks the rolls that would look right after a move even if they were mirror images.
	doNotMove map[finger.Position]bool
}

// reference is a plain finger and the fingers that it may be: one, unless the numbering is uncertain.
type reference struct {
	features *Features
	image    finger.Position
	mayBe    []finger.Position
	// doubtful says that nothing but its own match with a roll tells which finger it is.
	doubtful bool
}

func (r reference) is(p finger.Position) bool { return slices.Contains(r.mayBe, p) }

func newCheck(s *Set) *check {
	return &check{
		set: s, findings: map[finger.Position]finding.Finding{}, looksLike: map[finger.Position]finger.Position{},
		doNotMove: map[finger.Position]bool{},
	}
}

// score is the evidence that a plain finger is the roll at p.
func (c *check) score(plain *Features, p finger.Position) float32 {
	return c.set.compare(pair{probe: plain, gallery: c.set.rolls[p]}).Score
}

// accusation is a pair's score when it counts against a print. Then the match must reach
// the middle of both, because on a card one print often strays into another's box.
func (c *check) accusation(p pair) float32 {
	if result := c.set.compare(p); result.Central {
		return result.Score
	}
	return 0
}

// likeness is the evidence that two rolls are one finger.
func (c *check) likeness(p, q finger.Position) float32 {
	return c.accusation(pair{probe: c.set.rolls[min(p, q)], gallery: c.set.rolls[max(p, q)]})
}

// rolls returns the rolled positions that are in the set and that keep accepts.
func (c *check) rolls(keep func(finger.Position) bool) []finger.Position {
	return slices.DeleteFunc(finger.Rolls(), func(p finger.Position) bool { return c.set.rolls[p] == nil || !keep(p) })
}

func everyRoll(finger.Position) bool { return true }

func (c *check) isJudged(p finger.Position) bool {
	_, judged := c.findings[p]
	return judged
}

func (c *check) isConfirmed(p finger.Position) bool {
	return !c.isJudged(p) && c.matches[p].own >= tuning.Likely && !c.matches[p].plain.doubtful
}

func (c *check) isOpen(p finger.Position) bool { return !c.isJudged(p) && !c.isConfirmed(p) }

// report records the one finding of position p, and where its image belongs if that is not zero.
func (c *check) report(p finger.Position, f finding.Finding, belongs finger.Position) {
	c.findings[p] = f.At(p)
	if belongs != 0 {
		c.looksLike[p] = belongs
	}
}

func (c *check) result() Result {
	// A plain image that is itself wrong vouches for no roll.
	result := Result{LooksLike: c.looksLike, Confirmed: c.rolls(func(p finger.Position) bool {
		return c.isConfirmed(p) && !c.findings[c.matches[p].plain.image].IsError()
	})}
	for _, p := range finger.TenPrint() {
		if f, found := c.findings[p]; found {
			result.Findings = append(result.Findings, f)
		}
	}
	return result
}

// opposite returns the same finger or plain image of the other hand.
func opposite(p finger.Position) finger.Position {
	step := finger.Position(1)
	if p.IsRolled() {
		step = finger.LeftThumb - finger.RightThumb
	}
	if p.IsLeft() {
		return p - step
	}
	return p + step
}
