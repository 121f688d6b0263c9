package live

import (
	"cmp"
	"image"
	"math"
	"time"

	"livescan/capture/internal/contact"
	"livescan/devices"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finding"
)

const (
	steadyFor = 250 * time.Millisecond
	// patience is how long a steady but poor contact is hinted at before it is
	// taken as it is: worn ridges never get better.
	patience = 2 * time.Second

	steadyShare = 0.04 // change of area or depth
	steadyShift = 4.0  // pixels

	minFingerArea = 40000 // pixels at 500 ppi: 10 mm square
)

// flatCycle takes a plain impression from a device that gives only frames.
type flatCycle struct {
	wanted devices.Request
	taken  func()
	platen platen
	// rest is the contact as it was when it last changed, at time since.
	rest  contact.Shape
	since time.Duration
	image *image.Gray
}

func (c *flatCycle) see(frame devices.Frame, takeNow bool) (Preview, devices.Action) {
	down := c.platen.look(frame)
	if c.image != nil {
		return c.awaitLift(takeNow || !down)
	}
	if !down || !c.platen.cleared {
		c.rest = contact.Shape{}
		return c.platen.waiting(frame, c.wanted.Impression()), devices.Continue
	}
	shape := c.platen.shape
	if moved(c.rest, shape) {
		c.rest, c.since = shape, frame.At
	}
	fault := c.fault(shape, frame.Image.Rect)
	if steady := frame.At - c.since; takeNow || steady >= patience || steady >= steadyFor && fault == "" {
		c.image = gray.Crop(frame.Image, frame.Image.Rect)
		c.taken()
		return c.awaitLift(takeNow)
	}
	if frame.At == c.since {
		fault = "" // a finger that is still landing is light and small
	}
	return Preview{frame.Image, Hold, cmp.Or(fault, HintHold)}, devices.Continue
}

func (c *flatCycle) awaitLift(done bool) (Preview, devices.Action) {
	if done {
		return Preview{c.image, Lift, HintLift}, devices.Stop
	}
	return Preview{c.image, Lift, HintLift}, devices.Continue
}

func moved(from, to contact.Shape) bool {
	return math.Abs(float64(to.Area-from.Area)) > steadyShare*float64(to.Area) ||
		math.Abs(to.Depth-from.Depth) > max(steadyShare*to.Depth, 2) ||
		math.Hypot(to.X-from.X, to.Y-from.Y) > steadyShift
}

// fault returns the hint for a contact that is not good enough, or "".
func (c *flatCycle) fault(shape contact.Shape, platen image.Rectangle) string {
	if hint := pressureHint(shape); hint != "" {
		return hint
	}
	// Lower joints may run off the bottom, and a finger may fill a small platen from side to side.
	atLeft, atRight := shape.Box.Min.X <= 0, shape.Box.Max.X > platen.Max.X-contact.Cell
	small := shape.Area < minFingerArea*c.wanted.Fingers()
	switch {
	case atLeft != atRight, shape.Box.Min.Y <= 0 && !atLeft:
		return HintCentre
	case small && c.wanted.Fingers() > 1:
		return HintAllFingers
	case small:
		return HintFlatter
	}
	return ""
}

func (c *flatCycle) outcome() (*image.Gray, finding.List, error) {
	return c.image, c.platen.findings(), nil
}
