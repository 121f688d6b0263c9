package scannercheck

import (
	"livescan/quality/iqs"
	"livescan/ui/internal/kit"
)

// askCorners has the operator place the sine target, starting from any corners that came with the image.
func (c *check) askCorners(known iqs.Corners) {
	c.instruction.Set(kit.Info, kit.T("Check that each frame sits on one patch or stripe pattern, then measure."))
	c.results.say(kit.T("If the frames are off, point at three corners of the target in the picture, " +
		"or type their places in pixels. Take them as on the target's data sheet, however it is turned now: " +
		"top left, then top right, then bottom left."))
	c.become(placing)
	c.corners.SetText(known.String())
	c.outline()
	if c.material.Target == nil {
		c.pickTarget()
	}
}

func (c *check) pickTarget() {
	c.shell.PickFile(kit.T("The sine target's file"), func(path string) {
		var target *iqs.Target
		c.work(func() (err error) {
			if target, err = iqs.ReadTarget(path); err != nil {
				return err
			}
			return c.shell.Checks.History().KeepTarget(target)
		}, placing, func() {
			c.material.Target = target
			c.outline()
		})
	})
}

// addCorner takes a corner that was pointed at. A fourth starts again.
func (c *check) addCorner(at iqs.Point) {
	if c.phase != placing {
		return
	}
	corners, _ := iqs.ParseCorners(c.corners.Text) // half-typed text is replaced
	if len(corners) >= 3 {
		corners = nil
	}
	c.corners.SetText(append(corners, at).String())
}

// outline frames the target's parts where the corners put them. Faults in the corners are told on measuring.
func (c *check) outline() {
	if c.phase != placing || c.material.Target == nil {
		return
	}
	corners, _ := iqs.ParseCorners(c.corners.Text)
	outlines, _ := corners.Outlines(c.material.Target, c.material.Scan)
	c.glass.mark(corners, outlines)
}

func (c *check) measurePlaced() {
	corners, err := iqs.ParseCorners(c.corners.Text)
	if err != nil {
		c.results.set(kit.NewBanner(kit.Bad, kit.ErrorText(err)))
		return
	}
	c.material.Corners = corners
	c.measure(placing)
}
