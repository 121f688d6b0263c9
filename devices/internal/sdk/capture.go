package sdk

import (
	"cmp"
	"context"
	"errors"
	"image"
	"slices"
	"time"

	"livescan/devices"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finding"
)

// keyInterval is how often a capture without previews lets its watcher answer.
const keyInterval = 100 * time.Millisecond

// capture folds the library's events into frames.
type capture struct {
	*scanner
	request devices.Request
	began   time.Time
	mode    Mode
	// heard is when the library last showed that the capture goes on.
	heard time.Time

	state                      devices.State
	countAdvice, qualityAdvice devices.Advice
	// image is the last preview, and in the end the print.
	image *image.Gray
	// underWay says that this capture has sent a preview or was told to take the print.
	underWay bool
	findings finding.List
}

func (c *capture) rolls() bool { return c.request.Impression() == devices.Roll }

func (c *capture) run(ctx context.Context, watch func(devices.Frame) devices.Action) (err error) {
	if c.box.lost.Load() {
		return devices.ErrUnplugged
	}
	c.box.empty()
	if c.mode, err = c.device.Begin(c.request); err != nil {
		return err
	}
	defer c.stop()
	c.heard = time.Now()
	for {
		silent, err := c.listen(ctx)
		if err != nil {
			return err
		}
		// A quiet device gets a frame too, which shows that its library still answers.
		if c.image == nil && !silent {
			continue
		}
		action := watch(c.frame())
		if action == devices.Stop || c.state == devices.Finished {
			return nil
		}
		if action == devices.Take {
			c.underWay = true
			c.device.Take()
		}
	}
}

// listen applies the next event, or reports that none has come for a while.
func (c *capture) listen(ctx context.Context) (silent bool, err error) {
	silence := time.Duration(c.driver.silence.Load())
	patience := silence
	if c.mode.Manual {
		patience = keyInterval
	}
	next, err := c.box.next(ctx, patience)
	switch {
	case err == nil:
		c.heard = time.Now()
		return false, c.apply(next)
	case !errors.Is(err, errSilence):
		return false, err
	case time.Since(c.heard) < silence:
		return true, nil
	}
	c.heard = time.Now()
	return true, c.explainSilence()
}

// explainSilence lets a device be quiet only while it is waiting for a finger or a key.
func (c *capture) explainSilence() error {
	active, err := c.device.Active()
	waiting := c.mode.Manual || c.state == devices.Waiting && (!c.mode.Mute || !showsFinger(c.image))
	if err == nil && (!active || !waiting) && !c.box.waiting() {
		return devices.ErrTimeout
	}
	return err
}

func showsFinger(preview *image.Gray) bool {
	const dark, smallestFinger = 128, 8000 // pixels
	count := 0
	for i := 0; preview != nil && i < len(preview.Pix); i++ {
		if preview.Pix[i] < dark {
			count++
		}
	}
	return count >= smallestFinger
}

func (c *capture) frame() devices.Frame {
	frame := devices.Frame{Image: c.image, At: time.Since(c.began), State: c.state}
	if frame.Image == nil {
		frame.Image = gray.Filled(320, 300, 255)
	}
	switch {
	case c.state == devices.Finished:
		frame.Findings = c.findings
	case c.mode.Manual && (c.state == devices.Waiting || c.state == devices.Touching):
		frame.State, frame.Advice = devices.Touching, devices.AwaitsKey
	case c.mode.Mute && c.rolls():
		frame.Advice = devices.RollsAtTouch
	case slices.Contains(c.findings, Slip):
		frame.Advice = devices.Smeared
	default:
		frame.Advice = cmp.Or(c.countAdvice, c.qualityAdvice)
	}
	return frame
}

func (c *capture) apply(e event) error {
	// A canceled capture's events may still come. They must never pass for this finger's.
	ours := c.mode.Type == 0 || e.imageType == c.mode.Type
	switch e.kind {
	case Preview:
		c.underWay = true
		c.show(e.picture)
	case Platen:
		c.state = devices.Waiting
		if e.value == c.driver.family.Occupied {
			c.state = devices.Uncleared
		}
	case Count:
		c.counted(e.value)
	case Quality:
		c.judged(e.qualities)
	case Taking:
		if ours && c.rolls() {
			c.state = devices.Rolling
			_ = c.device.Beep(devices.CueTaken) // the screen says it too
		}
	case Taken:
		if ours {
			c.taken()
		}
	case Warning:
		c.warned(e.value)
	case Keys:
		return devices.ErrStopped
	case Result:
		return c.finish(e, ours)
	}
	return nil
}

func (c *capture) show(preview picture) {
	if preview.err == nil { // a damaged preview costs nothing
		c.box.recycle(c.image)
		c.image = preview.image
	}
}

func (c *capture) counted(state int32) {
	const right, tooMany, tooFew = 0, 1, 2
	c.countAdvice = devices.NoAdvice
	switch {
	case state == tooMany:
		c.countAdvice = devices.TooManyFingers
	case state == tooFew && !c.mode.Miscounts && c.request.Fingers() > 1:
		c.countAdvice = devices.TooFewFingers
	}
	if c.state == devices.Waiting && (state == right || state == tooMany) {
		c.state = devices.Touching
	}
}

func (c *capture) judged(qualities [4]int32) {
	c.qualityAdvice = devices.NoAdvice
	for _, quality := range qualities {
		advice, _ := meaning(c.driver.family.Qualities, quality)
		c.qualityAdvice = max(c.qualityAdvice, advice)
	}
	switch touched := qualities != [4]int32{}; {
	case c.state == devices.Waiting && touched:
		c.state = devices.Touching
	case c.state == devices.Touching && !touched:
		c.state = devices.Waiting
	}
}

// taken forgets the notices of a placing, which may have been corrected since.
// What is wrong with the skin stays in the print, and so does a roll's smear.
func (c *capture) taken() {
	if c.state != devices.Taken {
		c.findings = c.findings.Where(func(f finding.Finding) bool {
			return f == Wet || f == Fake || f == Slip && c.rolls()
		})
	}
	c.state = devices.Taken
}

func (c *capture) warned(code int32) {
	if f, ok := c.driver.family.warning(code); ok && !slices.Contains(c.findings, f) {
		c.findings = append(c.findings, f)
	}
}

func (c *capture) finish(result event, ours bool) error {
	family := c.driver.family
	switch err := family.failure(result.value); {
	case errors.Is(err, ErrCanceled) && !c.underWay, err != nil && !ours && result.imageType != 0:
		return nil
	case err != nil:
		return err
	case !ours || !c.underWay:
		return nil
	case !result.final:
		c.show(result.picture)
		return nil
	case result.picture.err != nil:
		return result.picture.err
	}
	c.taken()
	c.warned(result.value)
	if c.mode.Miscounts && result.fingers == c.request.Fingers() {
		c.findings = c.findings.Where(func(f finding.Finding) bool { return f != WrongCount })
	}
	c.findings = append(c.findings, result.picture.findings(family.BottomUp)...)
	c.state, c.image = devices.Finished, result.picture.image
	return nil
}
