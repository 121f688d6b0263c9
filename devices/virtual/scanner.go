package virtual

import (
	"context"
	"sync/atomic"
	"time"

	"livescan/devices"
	"livescan/devices/internal/gate"
	"livescan/devices/internal/synth"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finger"
)

const frameTime = time.Second / 25

// scanner is the virtual scanner, open.
type scanner struct {
	driver   *Driver
	plugging int // the driver's count when it was opened
	gate     gate.Gate
	// beeped says that the subject has heard the cue to lift.
	beeped atomic.Bool
}

func (s *scanner) Info() devices.Info      { return info }
func (s *scanner) Button() <-chan struct{} { return nil }
func (s *scanner) Close() error            { return s.gate.Close(func() error { return nil }) }

func (s *scanner) Capabilities() devices.Capabilities {
	s.driver.mu.Lock()
	defer s.driver.mu.Unlock()
	thumbs := s.driver.prints == nil || s.driver.prints[finger.BothThumbs] != nil
	return devices.Capabilities{PPI: 500, Platen: synth.SlapSize, Rolls: true, Slaps: true, TwoThumbs: thumbs}
}

func (s *scanner) Signal(cue devices.Cue) error {
	return s.gate.Do(func() error {
		if cue == devices.CueTaken {
			s.beeped.Store(true)
		}
		return s.controls().err
	})
}

// controls is the driver's settings at one moment.
type controls struct {
	paced, paused bool
	err           error
}

func (s *scanner) controls() controls {
	s.driver.mu.Lock()
	defer s.driver.mu.Unlock()
	if s.driver.plugging != s.plugging {
		return controls{err: devices.ErrUnplugged}
	}
	return controls{paced: !s.driver.unpaced, paused: s.driver.paused}
}

func (s *scanner) Capture(ctx context.Context, request devices.Request,
	watch func(devices.Frame) devices.Action) error {
	return s.gate.Run(ctx, func(ctx context.Context) error {
		if !s.Capabilities().Offers(request.Impression()) {
			return devices.ErrUnsupported
		}
		if err := s.controls().err; err != nil {
			return err
		}
		act, err := s.rehearse(request)
		if err != nil {
			return err
		}
		return s.perform(ctx, act, watch)
	})
}

// rehearse decides what the subject will do.
func (s *scanner) rehearse(request devices.Request) (*act, error) {
	fault, p := s.driver.nextFault(request.Impression()), request.Position
	if fault == WrongFinger {
		p = mistakenFor(p, request.Absent)
	}
	img := s.driver.nextPrint(p, request.Absent)
	if img == nil {
		return nil, message.Errorf(
			"The prints being played have no image %02d. Add it to the folder, or mark the finger as missing.", int(p))
	}
	return newAct(img, request.Impression(), fault), nil
}

// perform plays the act, over and over, until the watcher has had enough.
func (s *scanner) perform(ctx context.Context, act *act, watch func(devices.Frame) devices.Action) error {
	var at time.Duration
	due := time.Now()
	s.beeped.Store(false)
	for ; ; at += frameTime {
		now := s.controls()
		if now.err != nil {
			return now.err
		}
		if now.paced || now.paused {
			// A slow watcher slows the subject down; frames do not pile up behind it.
			due = due.Add(max(frameTime, time.Since(due)))
		}
		if err := devices.Sleep(ctx, time.Until(due)); err != nil {
			return err
		}
		frame := act.next(now.paused, s.beeped.Swap(false))
		if act.halfway() {
			if err := s.breakDown(act.fault); err != nil {
				return err
			}
		}
		if watch(devices.Frame{Image: frame, At: at}) == devices.Stop {
			return nil
		}
	}
}

// breakDown plays a fault of the device itself.
func (s *scanner) breakDown(fault Fault) error {
	switch fault {
	case ShortFrame:
		return devices.ErrShortFrame
	case Timeout:
		return devices.ErrTimeout
	case PullCable:
		s.driver.Unplug()
		return devices.ErrUnplugged
	}
	return nil
}
