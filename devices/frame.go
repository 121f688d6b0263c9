package devices

import (
	"image"
	"time"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// Impression is a way of putting fingers on the platen.
type Impression int

// The impressions.
const (
	Flat Impression = iota + 1
	Roll
	Slap
	TwoThumbs
)

// Request says what the next capture is for.
type Request struct {
	// Position is 1 to 15, or 0 for any one flat finger, as in a scanner check.
	Position finger.Position
	Absent   finger.Absences
}

// Impression returns how the position is taken, or 0 if it is no finger position.
func (r Request) Impression() Impression {
	switch p := r.Position; {
	case p.IsRolled():
		return Roll
	case p.IsSlap():
		return Slap
	case p == finger.BothThumbs:
		return TwoThumbs
	case p == 0 || p.InTenPrint():
		return Flat
	}
	return 0
}

// Fingers returns how many fingers belong on the platen.
func (r Request) Fingers() int { return max(1, len(r.Absent.Present(r.Position))) }

// Frame is one look at the platen.
type Frame struct {
	// Image has dark ridges on a light ground, the fingertip up, and is not
	// mirrored: it looks like an inked print. Its origin is (0, 0). The driver
	// reuses the pixels after watch returns, except those of a Finished frame.
	Image *image.Gray
	// At is the time since the capture began, on the driver's clock.
	At time.Duration
	// State, Advice and Findings come only from a device that Finishes.
	State    State
	Advice   Advice
	Findings finding.List
}

// State is how far a device that finishes its own images has come.
type State int

// The states.
const (
	Waiting   State = iota // for fingers
	Uncleared              // fingers were on the platen from the start
	Touching
	Rolling
	Taken    // the fingers may lift
	Finished // Image is the print
)

// Advice is what a device finds wrong with the fingers on its platen.
type Advice int

// The advice.
const (
	NoAdvice Advice = iota
	TooFewFingers
	TooManyFingers
	PoorContact
	OffPlaten
	Smeared
	// AwaitsKey comes from a device that sees no finger by itself, and takes a print only when told to.
	AwaitsKey
	// RollsAtTouch comes from a device that stays Waiting during a roll, which begins as the finger touches.
	RollsAtTouch
)

// Action is a watcher's answer to a frame.
type Action int

// The actions.
const (
	Continue Action = iota
	Stop
	// Take asks a device that Finishes to do so now. To other devices it means Continue.
	Take
)
