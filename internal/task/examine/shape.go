package examine

import (
	"image"

	"livescan/capture/slap"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence"
)

const (
	// likelyHand is the confidence at which the shape of a slap counts for one hand.
	likelyHand = 0.88
	// The uprightness of a slap's fingers is added up. Under seemsUpright the slap is searched upside down too, and
	// under mayBeSideways on its sides. It is turned if it is then more upright by surelyUpright.
	seemsUpright  = 2.5
	mayBeSideways = 1.0
	surelyUpright = 2.0
	// widestSingleFinger, in pixels, is more than any image of one finger. A larger one may be a slap or a palm.
	widestSingleFinger = 1100
)

// undoTurn holds the Exif orientation that sets an image upright after each number of quarter turns clockwise.
var undoTurn = [...]int{1, 8, 3, 6}

// shapeOf reads which hand a slap shows, and whether it is turned.
func shapeOf(position finger.Position, img *image.Gray, found slap.Result,
	fingers []sequence.PlainFinger) (shape sequence.Shape) {
	shape.Lean = found.Angle
	if found.HandConfidence >= likelyHand {
		shape.LooksLike = finger.RightFour
		if found.Hand == slap.LeftHand {
			shape.LooksLike = finger.LeftFour
		}
	}
	asIs := uprightness(fingers)
	var turns []int
	switch {
	case len(fingers) == 0:
	case asIs < mayBeSideways:
		turns = []int{2, 1, 3}
	case asIs < seemsUpright || shape.LooksLike != position:
		turns = []int{2}
	}
	best := max(asIs, 0) + surelyUpright
	for _, quarters := range turns {
		upright := gray.Orient(img, undoTurn[quarters])
		there := slap.Segment(upright, position, nil)
		// Upside down, the level ridges of the middle joints can look more upright than four round whorls.
		// They do not lie like a hand's fingertips, though.
		losesHand := shape.LooksLike == position && asIs >= 0 && there.HandConfidence < likelyHand
		if len(there.Fingers) < len(found.Fingers) || losesHand {
			continue
		}
		if got := uprightness(readFingers(position, upright, there)); got > best {
			best, shape.Quarters = got, quarters
		}
	}
	return shape
}

func uprightness(fingers []sequence.PlainFinger) (sum float64) {
	for _, f := range fingers {
		sum += f.Features.Uprightness()
	}
	return sum
}

// Turned returns an error if an image is surely not upright, with no other print to go by.
func (j Judged) Turned() finding.List {
	p, img := j.Subject.Position, j.Subject.Image
	if p == 0 {
		if size := img.Rect.Size(); max(size.X, size.Y) > widestSingleFinger {
			return nil
		}
		return sequence.Extract(img).Findings()
	}
	var set sequence.Set
	Analyze(p, img, j.tips).PutInto(&set)
	return set.Check().Findings.Errors()
}
