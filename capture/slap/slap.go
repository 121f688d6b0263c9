// Package slap finds and numbers the fingers in plain impressions, tells a left hand from a
// right, and cuts a two-thumb image in two. Images are at 500 ppi with the fingers pointing up.
package slap

import (
	"cmp"
	"image"
	"math"
	"slices"

	"livescan/internal/pixel/fingertip"
	"livescan/internal/pixel/ridge"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// Finger is one fingertip, from its top to the first crease.
type Finger struct {
	// Position is 1 to 10.
	Position finger.Position
	// Box is the upright rectangle around the fingertip, inside the image.
	Box image.Rectangle
	// Center, Width and Height give the tight rectangle that leans with the finger.
	Centre        image.Point
	Width, Height int
	// Angle is the lean from upright in degrees, counter-clockwise positive.
	Angle float64
}

// Hand is the hand that an image looks like.
type Hand string

// The hands. Thumbs and single fingers do not show which hand they belong to.
const (
	UnknownHand Hand = "unknown"
	RightHand   Hand = "right"
	LeftHand    Hand = "left"
)

// Result is what Segment found.
type Result struct {
	// Fingers are in order of position, numbered as the hand that was asked for.
	Fingers []Finger
	// Angle is the lean of the whole hand in degrees, counter-clockwise positive.
	Angle float64
	// Hand is what the fingers look like, and HandConfidence how surely: from 0.5 to 1, or 0 if unknown.
	Hand           Hand
	HandConfidence float64
	// Certain is false when a finger is missing and the others might have other numbers.
	Certain  bool
	Findings finding.List
}

// Segment finds the fingertips in a plain impression at position 11 to 15, of which the absent
// fingers are not expected. Any other position is taken for four fingers of whichever hand they look like.
func Segment(img *image.Gray, position finger.Position, absent finger.Absences) Result {
	m := ridge.Analyze(img)
	var result Result
	switch position {
	case finger.PlainRightThumb, finger.PlainLeftThumb, finger.BothThumbs:
		result = segmentThumbs(m, position, absent)
	default:
		result = segmentFingers(m, position, absent)
	}
	slices.SortFunc(result.Fingers, func(a, b Finger) int { return cmp.Compare(a.Position, b.Position) })
	result.Findings = result.Findings.At(position)
	return result
}

func newFinger(position finger.Position, tip fingertip.Tip) Finger {
	return Finger{position, tip.Box, tip.Centre.Point(), int(tip.Width), int(tip.Length), degrees(tip.Angle)}
}

// degrees rounds to a tenth, which is finer than the measurement.
func degrees(radians float64) float64 { return math.Round(radians*1800/math.Pi) / 10 }
