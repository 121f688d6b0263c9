// Package live takes one print from a scanner, hands-free: it waits for a clear
// platen, guides the finger, takes the image when it is good, and returns at the lift.
package live

import (
	"context"
	"errors"
	"image"

	"livescan/devices"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// Request says what to take.
type Request struct {
	// Position is 1 to 15, or 0 for any one flat finger, as in a scanner check.
	Position finger.Position
	Absent   finger.Absences
	// TakeNow takes what is on the platen without waiting for it to be steady
	// or lifted, as does the device's own button. It is read once for each
	// frame, so give it a buffer of one. A press from before Acquire, on an
	// empty platen or on a finger left from the last capture is dropped.
	TakeNow <-chan struct{}
	// OnPreview, if set, gets each frame on Acquire's goroutine and should return quickly.
	OnPreview func(Preview)
}

// Preview is one moment of a capture.
type Preview struct {
	// Image is the platen, or the print so far during a roll. It is read-only
	// and valid only until OnPreview returns: scale or copy it there. Its
	// origin is (0, 0); its stride may exceed its width.
	Image *image.Gray
	Phase Phase
	// Hint is a few plain words, always one of this package's Hint constants.
	Hint string
}

// Phase is how far a capture has come.
type Phase int

// The phases, in order. A flat goes through Hold and a roll through Rolling.
const (
	Clear   Phase = iota // the last finger is still on the platen
	Place                // the platen is empty
	Hold                 // fingers are down
	Rolling              // the finger is rolling
	Lift                 // the image is taken
)

// Shot is one finished print.
type Shot struct {
	// Image belongs to the caller. It is the whole platen, untouched.
	Image *image.Gray
	// PPI is 0 where the scanner's scale is unknown.
	PPI float64
	// Findings are the faults seen while capturing, such as a slip or a dirty
	// platen. They do not include the checks of the print itself.
	Findings finding.List
}

// maxAttempts is how many captures in a row may end without an image.
const maxAttempts = 3

// cycle is the state machine of one capture.
type cycle interface {
	// see takes the next frame; takeNow says that the key was pressed since the last.
	see(frame devices.Frame, takeNow bool) (Preview, devices.Action)
	// outcome is called once the capture has ended without an error.
	outcome() (*image.Gray, finding.List, error)
}

// Acquire takes one image. It waits for a finger for as long as ctx lasts, and
// otherwise fails only with the scanner's error, such as devices.ErrUnplugged.
func Acquire(ctx context.Context, scanner devices.Scanner, request Request) (Shot, error) {
	wanted := devices.Request{Position: request.Position, Absent: request.Absent}
	if request.Absent.Explains(request.Position) {
		return Shot{}, errors.New("Every finger of this print is marked as missing. Unmark a finger to print it.")
	}
	for attempt := 1; ; attempt++ {
		c := newCycle(scanner, wanted)
		pressed(request.TakeNow, scanner.Button())
		err := scanner.Capture(ctx, wanted, func(frame devices.Frame) devices.Action {
			preview, action := c.see(frame, pressed(request.TakeNow, scanner.Button()))
			if attempt > 1 && preview.Hint == placeHint(wanted.Impression()) {
				preview.Hint = HintAgain
			}
			if request.OnPreview != nil {
				request.OnPreview(preview)
			}
			return action
		})
		if (errors.Is(err, devices.ErrShortFrame) || errors.Is(err, devices.ErrNoPrint)) && attempt < maxAttempts {
			continue
		}
		if err != nil {
			return Shot{}, err
		}
		img, findings, err := c.outcome()
		if err != nil {
			return Shot{}, err
		}
		return Shot{Image: img, PPI: scanner.Capabilities().PPI, Findings: findings.At(request.Position)}, nil
	}
}

func newCycle(scanner devices.Scanner, wanted devices.Request) cycle {
	switch {
	case scanner.Capabilities().Finishes:
		return &deviceCycle{kind: wanted.Impression()}
	case wanted.Impression() == devices.Roll:
		return &rollCycle{}
	}
	// A cue that fails is not worth a print: a lost scanner fails the capture anyway.
	return &flatCycle{wanted: wanted, taken: func() { _ = scanner.Signal(devices.CueTaken) }}
}

// pressed empties both keys and reports whether either had been pressed.
func pressed(keys ...<-chan struct{}) bool {
	found := false
	for _, key := range keys {
		select {
		case _, open := <-key:
			found = found || open
		default:
		}
	}
	return found
}

// Cue tells the officer the verdict through the scanner's beeper and lights, if it has any.
func Cue(scanner devices.Scanner, good bool) {
	cue := devices.CueBad
	if good {
		cue = devices.CueGood
	}
	// The screen gives the verdict too, and the next capture reports a lost scanner.
	_ = scanner.Signal(cue)
}
