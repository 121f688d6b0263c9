package live

import (
	"cmp"
	"image"

	"livescan/devices"
	"livescan/nistbuild/finding"
)

var adviceHints = map[devices.Advice]string{
	devices.TooFewFingers:  HintAllFingers,
	devices.TooManyFingers: HintFewer,
	devices.PoorContact:    HintHarder,
	devices.OffPlaten:      HintCentre,
	devices.Smeared:        HintRollAgain,
	devices.AwaitsKey:      HintKey,
}

// deviceCycle follows a device that decides for itself when a print is complete.
type deviceCycle struct {
	kind   devices.Impression
	platen platen
	result devices.Frame
}

func (c *deviceCycle) see(frame devices.Frame, takeNow bool) (Preview, devices.Action) {
	preview := Preview{Image: frame.Image}
	switch frame.State {
	case devices.Finished:
		c.result = frame
		return Preview{frame.Image, Lift, HintLift}, devices.Stop
	case devices.Uncleared:
		return uncleared(frame), devices.Continue
	case devices.Waiting:
		// The device may be slower than the image to notice a finger, or miss a faint one.
		if down := c.platen.look(frame); !down || !c.platen.cleared {
			return c.platen.waiting(frame, c.kind), devices.Continue
		}
		preview.Phase, preview.Hint = Hold, HintHold
		if frame.Advice == devices.RollsAtTouch {
			preview.Phase, preview.Hint = Rolling, HintRoll
		}
	case devices.Touching:
		preview.Phase, preview.Hint = Hold, cmp.Or(adviceHints[frame.Advice], HintHold)
	case devices.Rolling:
		preview.Phase, preview.Hint = Rolling, cmp.Or(adviceHints[frame.Advice], HintRoll)
	case devices.Taken:
		preview.Phase, preview.Hint = Lift, HintLift
	}
	if takeNow {
		return preview, devices.Take
	}
	return preview, devices.Continue
}

func (c *deviceCycle) outcome() (*image.Gray, finding.List, error) {
	return c.result.Image, append(c.result.Findings, c.platen.findings()...), nil
}
