package live

import (
	"cmp"
	"image"
	"time"

	"livescan/capture/roll"
	"livescan/devices"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finding"
)

const (
	// liftFrames empty frames in a row end a roll. After fewer, the finger bounced, which is a fault.
	liftFrames = 2
	// A contact shorter than brush was an accident, not a roll.
	brush = 200 * time.Millisecond
	// longestRoll ends a roll whose finger never lifts.
	longestRoll = 20 * time.Second
)

// rollCycle takes a rolled impression from a device that gives only frames.
type rollCycle struct {
	platen platen
	bare   *image.Gray // the platen when it was first clear
	mosaic *roll.Mosaic
	// first and last are when the finger was first and last seen down.
	first, last time.Duration
	empty       int
	err         error
}

func (c *rollCycle) see(frame devices.Frame, takeNow bool) (Preview, devices.Action) {
	down := c.platen.look(frame)
	if c.bare == nil && c.platen.cleared {
		c.bare = gray.Crop(frame.Image, frame.Image.Rect)
	}
	if c.mosaic == nil {
		if !down || !c.platen.cleared {
			return c.platen.waiting(frame, devices.Roll), devices.Continue
		}
		c.mosaic, c.first = &roll.Mosaic{}, frame.At
		c.mosaic.Tare(c.bare)
	}
	c.empty++
	if down {
		c.empty, c.last = 0, frame.At
	}
	if c.err = c.mosaic.Add(frame.Image); c.err != nil {
		return Preview{frame.Image, Lift, HintLift}, devices.Stop
	}
	lifted := c.empty >= liftFrames
	switch {
	case lifted && c.last-c.first < brush:
		c.mosaic = nil
		return c.platen.waiting(frame, devices.Roll), devices.Continue
	case lifted || takeNow || frame.At-c.first > longestRoll:
		return Preview{c.mosaic.Preview(), Lift, HintLift}, devices.Stop
	}
	return Preview{c.mosaic.Preview(), Rolling, c.hint(down)}, devices.Continue
}

func (c *rollCycle) hint(down bool) string {
	switch {
	case c.last-c.first < brush:
		return HintRoll
	case c.mosaic.Findings().HasErrors():
		return HintRollAgain
	case !down:
		return HintRoll
	}
	return cmp.Or(pressureHint(c.platen.shape), HintRoll)
}

func (c *rollCycle) outcome() (*image.Gray, finding.List, error) {
	if c.err != nil {
		return nil, nil, c.err
	}
	img, findings := c.mosaic.Finish()
	return img, append(findings, c.platen.findings()...), nil
}
