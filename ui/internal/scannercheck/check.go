package scannercheck

import (
	"context"
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/devices/virtual"
	"livescan/internal/station/scanner"
	"livescan/internal/task/scannercheck"
	"livescan/quality/iqs"
	"livescan/ui/internal/kit"
)

// phase is how far the present step has come. Enter always does the next thing.
type phase int

const (
	empty   phase = iota // no image yet
	live                 // the scanner's frames are showing
	placing              // the sine target's corners are being given
	busy
	done
)

// check leads through the steps on one device.
type check struct {
	shell    *kit.Shell
	page     *kit.Page
	device   scannercheck.Device
	attached bool
	limits   *iqs.Limits

	step     scannercheck.Step
	phase    phase
	material scannercheck.Material
	// attempt ends when the step is left or begun again, so that late answers are dropped.
	attempt    context.Context
	endAttempt context.CancelFunc
	takeNow    func()

	instruction                                 *kit.Banner
	glass                                       *glass
	results                                     *resultView
	corners                                     *kit.Entry
	placement                                   *fyne.Container
	faulty                                      *kit.Check
	previous, file, target, again, skip, onward *kit.Button
}

func checkPage(shell *kit.Shell, device scannercheck.Device, attached bool, limits *iqs.Limits) *kit.Page {
	c := &check{shell: shell, device: device, attached: attached, limits: limits, endAttempt: func() {}}
	c.instruction, c.results, c.glass = kit.NewBanner(kit.Info, ""), newResultView(shell), newGlass(c.addCorner)
	c.instruction.Label.SizeName = theme.SizeNameSubHeadingText
	c.corners = kit.NewEntry("40,32 1420,35 38,950")
	c.corners.OnChanged = func(string) { c.outline() }
	c.target = kit.NewButton(kit.T("Target file"), theme.FileIcon(), c.pickTarget).WithKey(fyne.KeyF4)
	c.placement = container.NewBorder(nil, nil, nil, c.target, labeled(kit.T("Corners"), c.corners))
	c.faulty = kit.NewCheck(kit.T("Practice with a faulty scanner"), false, nil)
	kit.SetVisible(c.faulty, c.practicing())
	c.previous = kit.NewButton(kit.T("Step before"), theme.MediaSkipPreviousIcon(), func() { c.enter(c.step - 1) }).
		WithKey(fyne.KeyF7)
	c.again = kit.NewButton(kit.T("Do it again"), theme.ViewRefreshIcon(), func() { c.enter(c.step) }).
		WithKey(fyne.KeyF5)
	c.skip = kit.NewButton(kit.T("Skip"), theme.MediaSkipNextIcon(), c.next).WithKey(fyne.KeyF8)
	c.file = kit.NewButton("", theme.FolderOpenIcon(), c.pickFile).WithKey(fyne.KeyF3)
	c.onward = kit.NewButton("", nil, c.goOn).GoesOn().OrEnter()

	left := kit.AtLeast(530, 0, container.NewBorder(nil, c.faulty, nil, nil, c.glass))
	right := container.NewBorder(c.placement, nil, nil, nil, c.results.panel)
	c.page = &kit.Page{
		Content: kit.Inset(6, container.NewBorder(c.instruction, nil, left, nil, right)),
		Actions: []*kit.Button{c.previous, c.skip, c.again, c.file, c.onward}, Keyed: []*kit.Button{c.target},
		BackLabel: kit.T("Stop"), OnKey: c.results.typedKey, OnDrop: c.read,
		OnShow: func() { c.enter(c.step) }, OnHide: func() { c.endAttempt() },
	}
	kit.Load(shell, func() (*iqs.Target, error) {
		return shell.Checks.History().Target(), nil
	}, func(t *iqs.Target) { c.material.Target = t })
	return c.page
}

// practicing reports whether targets are drawn, since the virtual scanner has no glass to lay them on.
func (c *check) practicing() bool { return c.device.ID == virtual.ID }

// enter begins a step, or begins it again.
func (c *check) enter(step scannercheck.Step) {
	c.endAttempt()
	c.attempt, c.endAttempt = context.WithCancel(context.Background())
	c.step, c.material.Scan = step, iqs.Scan{}
	c.page.Title = kit.T("%s, step %d of %d: %s", kit.Message(c.device.Name), step+1, scannercheck.StepCount,
		kit.Message(step.Title()))
	c.instruction.Set(kit.Info, kit.Message(step.Instruction()))
	c.glass.show(nil, image.Point{})
	c.corners.SetText("")
	c.results.show()
	c.become(empty)
}

func (c *check) next() {
	if c.step+1 == scannercheck.StepCount {
		c.shell.Back()
		return
	}
	c.enter(c.step + 1)
}

// become shows the controls of a phase.
func (c *check) become(p phase) {
	c.phase = p
	c.file.SetLabel(c.fileLabel())
	c.onward.SetLabel(c.goLabel())
	c.onward.SetEnabled(p != busy)
	c.previous.SetEnabled(c.step > 0)
	kit.SetVisible(c.file, p == empty && !c.fromFiles())
	kit.SetVisible(c.again, p != empty)
	kit.SetVisible(c.skip, p != done)
	kit.SetVisible(c.placement, p == placing)
	kit.SetVisible(c.target, p == placing)
	c.shell.Window.Canvas().Unfocus()
	c.shell.Redraw()
	if p == placing {
		c.shell.Window.Canvas().Focus(c.corners)
	}
}

// fromFiles reports whether files are the only source for this step.
func (c *check) fromFiles() bool {
	return !c.practicing() && (!c.attached || c.step == scannercheck.Prints)
}

func (c *check) fileLabel() string {
	if c.step == scannercheck.Prints {
		return kit.T("Choose a folder")
	}
	return kit.T("Choose an image file")
}

func (c *check) goLabel() string {
	switch {
	case c.phase == live:
		return kit.T("Take the image")
	case c.phase == placing:
		return kit.T("Measure")
	case c.phase == busy:
		return kit.T("Working…")
	case c.phase == done && c.step+1 == scannercheck.StepCount:
		return kit.T("Finish")
	case c.phase == done:
		return kit.T("Next step")
	case c.fromFiles():
		return c.fileLabel()
	case c.practicing():
		return kit.T("Use a practice target")
	}
	return kit.T("Start the scanner")
}

func (c *check) goOn() {
	switch {
	case c.phase == live:
		c.takeNow()
	case c.phase == placing:
		c.measurePlaced()
	case c.phase == done:
		c.next()
	case c.fromFiles():
		c.pickFile()
	case c.practicing():
		c.practice()
	default:
		c.watchScanner()
	}
}

// work runs job off the UI thread. If it fails, the step goes back to the phase given and says why.
func (c *check) work(job func() error, back phase, then func()) {
	attempt := c.attempt
	c.shell.Work(job, func(err error) {
		switch {
		case attempt.Err() != nil:
		case err != nil:
			c.results.set(kit.NewBanner(kit.Bad, kit.ErrorText(err)))
			c.become(back)
		default:
			then()
		}
	})
}

// measure runs the step's tests and records them, even if the operator has moved on by then.
func (c *check) measure(back phase) {
	st, step, material := c.shell.Station, c.step, c.material
	var results []iqs.Result
	c.become(busy)
	c.work(func() (err error) {
		if results, err = step.Measure(material, c.limits); err != nil {
			return err
		}
		return scanner.NewChecks(st).Record(c.device, results...)
	}, back, func() {
		c.results.show(results...)
		switch {
		case step == scannercheck.WhiteCard:
			c.material.White = material.Scan
			c.instruction.Set(kit.Good, kit.T("The white card is taken. It is measured together with the black one."))
		case slices.ContainsFunc(results, func(r iqs.Result) bool { return !r.OK }):
			c.instruction.Set(kit.Bad, kit.T("This step failed. Follow the advice below and do it again, or go on."))
		default:
			c.instruction.Set(kit.Good, kit.T("This step passed, and is saved in the history."))
		}
		c.become(done)
	})
}
