package ibscan

import (
	"context"
	"errors"
	"image"
	"slices"
	"time"

	"livescan/devices"
	"livescan/nistbuild/finding"
)

func (s *scanner) Capture(ctx context.Context, request devices.Request,
	watch func(devices.Frame) devices.Action) error {
	return s.gate.Run(ctx, func(ctx context.Context) error {
		if !s.can.Offers(request.Impression()) {
			return devices.ErrUnsupported
		}
		c := &capture{
			scanner: s, kind: captureTypes[request.Impression()], fingers: request.Fingers(), began: time.Now(),
		}
		options := uint32(optionAutoContrast | optionAutoCapture)
		if c.someAbsent = c.fingers < len(request.Position.Fingers()); c.someAbsent {
			options |= optionIgnoreCount
		}
		s.mailbox.empty()
		if err := failure(s.lib.beginCaptureImage(s.handle, c.kind, ppi, options)); err != nil {
			return err
		}
		s.guide(guideFor(request))
		defer s.guide(0)
		defer s.stop()
		return c.run(ctx, watch)
	})
}

// stop cancels the library's capture, if it still runs, and waits until the next can begin.
func (s *scanner) stop() {
	s.lib.cancelCaptureImage(s.handle)
	for range settleTries {
		if active, _ := s.active(); !active {
			return
		}
		time.Sleep(settleInterval)
	}
}

func (s *scanner) active() (bool, error) {
	var yes int32
	err := failure(s.lib.isCaptureActive(s.handle, &yes))
	return err == nil && yes != 0, err
}

// capture folds the library's events into frames.
type capture struct {
	*scanner
	kind       captureType
	fingers    int
	someAbsent bool
	began      time.Time

	state                      devices.State
	countAdvice, qualityAdvice devices.Advice
	// image is the last preview, and in the end the print.
	image    *image.Gray
	findings finding.List
	smeared  bool
}

func (c *capture) run(ctx context.Context, watch func(devices.Frame) devices.Action) error {
	for {
		next, err := c.mailbox.next(ctx, c.driver.silence)
		if errors.Is(err, errSilence) {
			err = c.explainSilence()
		} else if err == nil {
			err = c.apply(next)
		}
		if err != nil {
			return err
		}
		if c.image == nil {
			continue
		}
		action := watch(c.frame())
		if action == devices.Stop || c.state == devices.Finished {
			return nil
		}
		if action == devices.Take {
			// This fails only if the result is on its way or the link is lost, and either brings an event.
			c.lib.takeResultImageManually(c.handle)
		}
	}
}

// explainSilence lets a device be quiet only while it is waiting for a finger.
func (c *capture) explainSilence() error {
	active, err := c.active()
	if err == nil && (!active || c.state != devices.Waiting) {
		return devices.ErrTimeout
	}
	return err
}

func (c *capture) frame() devices.Frame {
	frame := devices.Frame{Image: c.image, At: time.Since(c.began), State: c.state, Advice: c.qualityAdvice}
	switch {
	case c.state == devices.Finished:
		frame.Advice, frame.Findings = devices.NoAdvice, c.findings
	case c.smeared:
		frame.Advice = devices.Smeared
	case c.countAdvice != devices.NoAdvice:
		frame.Advice = c.countAdvice
	}
	return frame
}

func (c *capture) apply(e event) error {
	switch e.kind {
	case eventPreview:
		if e.picture.err == nil { // a damaged preview costs nothing
			c.mailbox.recycle(c.image)
			c.image = e.picture.image
		}
	case eventPlaten:
		c.state = devices.Waiting
		if e.value != 0 {
			c.state = devices.Uncleared
		}
	case eventCount:
		c.counted(e.value)
	case eventQuality:
		c.judged(e.qualities)
	case eventRollBegins:
		c.state = devices.Rolling
		c.beep(beeps[devices.CueTaken])
	case eventRollEnds:
		c.state = devices.Taken
	case eventWarning:
		c.warned(e.value)
	case eventResult:
		// A canceled capture's result may still come. It must never pass for this finger's.
		if e.captureType == c.kind && (c.image != nil || e.value < 0) {
			return c.finish(e)
		}
	}
	return nil
}

func (c *capture) counted(state int32) {
	const right, tooMany, tooFew = 0, 1, 2
	c.countAdvice = devices.NoAdvice
	switch {
	case state == tooMany:
		c.countAdvice = devices.TooManyFingers
	case state == tooFew && !c.someAbsent && c.fingers > 1:
		c.countAdvice = devices.TooFewFingers
	}
	if c.state == devices.Waiting && (state == right || state == tooMany) {
		c.state = devices.Touching
	}
}

func (c *capture) judged(qualities [4]int32) {
	const absent, poor = 0, 3 // higher states are the four sides of the platen
	worst := slices.Max(qualities[:])
	c.qualityAdvice = devices.NoAdvice
	switch {
	case worst == poor:
		c.qualityAdvice = devices.PoorContact
	case worst > poor:
		c.qualityAdvice = devices.OffPlaten
	}
	switch {
	case c.state == devices.Waiting && worst != absent:
		c.state = devices.Touching
	case c.state == devices.Touching && worst == absent:
		c.state = devices.Waiting
	}
}

func (c *capture) warned(code int32) {
	f, ok := warning(code)
	if ok && !slices.Contains(c.findings, f) {
		c.findings = append(c.findings, f)
		c.smeared = c.smeared || f.Code == codeSlip
	}
}

func (c *capture) finish(result event) error {
	if err := failure(result.value); err != nil {
		return err
	}
	if result.picture.err != nil {
		return result.picture.err
	}
	// Notices along the way may be of a placing that was then corrected; only a smear stays in the print.
	c.findings = c.findings.Where(func(f finding.Finding) bool {
		return f.Code == codeSlip && c.kind == captureTypes[devices.Roll]
	})
	if explained := result.value == warningWrongFingers && c.someAbsent && result.fingers == c.fingers; !explained {
		c.warned(result.value)
	}
	c.findings = append(c.findings, result.picture.findings()...)
	c.state, c.image = devices.Finished, result.picture.image
	return nil
}
