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
	// A slap is searched in other ways up only if the uprightness of its fingers adds up to less than seemsUpright.
	// It is turned if another way up gives surelyUpright, and that much more than the image as it is.
	seemsUpright  = 0.5
	surelyUpright = 2.0
)

// undoTurn holds the Exif orientation that sets an image upright after each number of quarter turns clockwise.
var undoTurn = [...]int{1, 8, 3, 6}

// shapeOf reads which hand a slap shows, or else how it is turned.
func shapeOf(position finger.Position, img *image.Gray, found slap.Result,
	fingers []sequence.PlainFinger) (shape sequence.Shape) {
	if asIs := uprightness(fingers); asIs < seemsUpright*float64(len(position.Fingers()))/float64(max(len(fingers), 1)) {
		best := max(asIs, 0) + surelyUpright
		for _, quarters := range turnsToTry(position, found, asIs) {
			upright := gray.Orient(img, undoTurn[quarters])
			if got := uprightness(readFingers(position, upright, slap.Segment(upright, position, nil))); got > best {
				best, shape.Quarters = got, quarters
			}
		}
	}
	if shape.Quarters == 0 && found.HandConfidence >= likelyHand {
		shape.LooksLike = finger.RightFour
		if found.Hand == slap.LeftHand {
			shape.LooksLike = finger.LeftFour
		}
	}
	return shape
}

// turnsToTry spares a slap that is merely poor the cost of three more searches.
func turnsToTry(position finger.Position, found slap.Result, asIs float64) []int {
	if len(found.Fingers) == len(position.Fingers()) && asIs > -surelyUpright {
		return []int{2}
	}
	return []int{2, 1, 3}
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

// widestSingleFinger, in pixels, is more than any image of one finger. A larger one may be a slap or a palm.
const widestSingleFinger = 1100
