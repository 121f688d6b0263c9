package scannercheck

import (
	"image"
	"sync/atomic"

	"livescan/devices"
	"livescan/internal/task/scannercheck"
	"livescan/ui/internal/kit"
)

// fetch gets the step's material off the UI thread, shows it and goes on to measure it.
func (c *check) fetch(during phase, source func() (scannercheck.Material, error)) {
	var got scannercheck.Material
	var picture *image.RGBA
	c.results.show()
	c.become(during)
	c.work(func() (err error) {
		if got, err = source(); err == nil && got.Scan.Gray != nil {
			picture = kit.ForDisplay(got.Scan.Gray, displayPixels)
		}
		return err
	}, empty, func() {
		c.material.Scan, c.material.Levels = got.Scan, got.Levels
		if picture != nil {
			c.glass.show(picture, got.Scan.Gray.Rect.Size())
		}
		if !c.step.NeedsTarget() {
			c.measure(empty)
			return
		}
		if got.Target != nil {
			c.material.Target = got.Target
		}
		c.askCorners(got.Corners)
	})
}

func (c *check) practice() {
	step, faulty := c.step, c.faulty.Checked
	c.fetch(busy, func() (scannercheck.Material, error) { return scannercheck.Practice(step, faulty), nil })
}

func (c *check) pickFile() {
	picked := func(path string) { c.read([]string{path}) }
	if c.step == scannercheck.Prints {
		c.shell.PickFolder(kit.T("A folder of recent prints"), picked)
	} else {
		c.shell.PickFile(kit.T("The image for this step: %s", kit.Message(c.step.Title())), picked)
	}
}

func (c *check) read(paths []string) {
	step := c.step
	c.enter(step)
	c.fetch(busy, func() (m scannercheck.Material, err error) {
		if step == scannercheck.Prints {
			m.Levels, err = scannercheck.PrintLevels(paths)
		} else {
			m.Scan, err = scannercheck.ReadScan(paths[0])
		}
		return m, err
	})
}

// preview is one frame, made ready for the screen.
type preview struct {
	picture *image.RGBA
	full    image.Point
	state   devices.State
}

// watchScanner shows the glass until the operator takes the image.
func (c *check) watchScanner() {
	attempt, id := c.attempt, c.device.ID
	var wanted atomic.Bool
	c.takeNow = func() {
		wanted.Store(true)
		c.results.say(kit.T("Hold the target still. If nothing happens, press it flat on the glass: " +
			"some scanners answer only to a touch."))
	}
	previews := kit.NewLatest(c.shell, func(p preview) {
		if attempt.Err() != nil || c.phase != live {
			return
		}
		c.glass.show(p.picture, p.full)
		switch p.state {
		case devices.Uncleared:
			c.instruction.Set(kit.Warning, kit.T("Lift the target off the glass, then lay it down again."))
		case devices.Taken:
			c.instruction.Set(kit.Info, kit.T("The scanner has the image. Lift the target off the glass."))
		default:
			c.instruction.Set(kit.Info, kit.Message(c.step.Instruction()))
		}
	})
	c.fetch(live, func() (m scannercheck.Material, err error) {
		err = c.shell.Rig.UseByID(attempt, id, func(scanner devices.Scanner) (err error) {
			m.Scan, err = scannercheck.TakeScan(attempt, scanner, func(frame devices.Frame) bool {
				if !previews.Waiting() {
					previews.Put(preview{kit.ForDisplay(frame.Image, displayPixels), frame.Image.Rect.Size(),
						frame.State})
				}
				return wanted.Load()
			})
			return err
		})
		return m, err
	})
}
