// Package sequence checks that the prints of a ten-print are one person's, the right way round and each in its
// place, by comparing the rolled fingers with the plain impressions and with each other.
//
// A roll is confirmed, or has an error, or is too poor to tell and has a warning.
// The package is not meant for identifying people.
package sequence

import (
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// PlainFinger is one finger of a plain impression.
type PlainFinger struct {
	// Position is the finger, 1 to 10, that it is taken to be.
	Position finger.Position
	Features *Features
}

// Shape is what the outline of a slap shows, apart from its ridges. The zero Shape shows nothing.
type Shape struct {
	// LooksLike is the slap, 13 or 14, that the lengths of the fingers point to.
	LooksLike finger.Position
	// Lean is that of the hand from upright, in degrees counter-clockwise.
	Lean float64
	// Quarters is the number of quarter turns clockwise by which the image is turned.
	Quarters int
}

// Result is the verdict on the prints taken so far.
type Result struct {
	// Findings holds, in order of position, an error for each wrong position and a warning for each roll that
	// could not be confirmed. A mirrored set has a single error, with no position, which concerns every print.
	Findings finding.List
	// LooksLike gives, for a wrong position, the position where its image belongs, when that is known.
	LooksLike map[finger.Position]finger.Position
	// Confirmed lists the rolls that match their own plain impression.
	Confirmed []finger.Position
}

// Mirrored reports whether the whole set is a mirror image. One with its hands swapped throughout looks the same.
func (r Result) Mirrored() bool { return len(r.Findings) == 1 && r.Findings[0].Position == 0 }
