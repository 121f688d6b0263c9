package sdk

import (
	"context"
	"errors"
	"time"

	"livescan/devices"
	"livescan/devices/internal/gate"
)

// A library gets this long to finish what it is doing.
const (
	settleTries    = 200
	settleInterval = 10 * time.Millisecond
)

// scanner is one open device.
type scanner struct {
	driver *Driver
	device Device
	box    *Mailbox
	info   devices.Info
	can    devices.Capabilities
	gate   gate.Gate
}

func (s *scanner) Info() devices.Info                 { return s.info }
func (s *scanner) Capabilities() devices.Capabilities { return s.can }
func (s *scanner) Button() <-chan struct{}            { return s.box.button }

func (s *scanner) Signal(cue devices.Cue) error {
	return s.gate.Do(func() error {
		if err := s.device.Beep(cue); !errors.Is(err, devices.ErrUnsupported) {
			return err
		}
		return nil
	})
}

func (s *scanner) Capture(ctx context.Context, request devices.Request,
	watch func(devices.Frame) devices.Action) error {
	return s.gate.Run(ctx, func(ctx context.Context) error {
		if !s.can.Offers(request.Impression()) {
			return devices.ErrUnsupported
		}
		defer s.device.Rest()
		for began := time.Now(); ; {
			c := &capture{scanner: s, request: request, began: began}
			err := c.run(ctx, watch)
			switch {
			case errors.Is(err, ErrUncleared):
				c.state = devices.Uncleared
			case errors.Is(err, ErrWaited):
				c.state = devices.Waiting
			case errors.Is(err, devices.ErrUnplugged):
				s.box.lose()
				return err
			default:
				return err
			}
			if watch(c.frame()) == devices.Stop {
				return nil
			}
			if err := devices.Sleep(ctx, 2*keyInterval); err != nil {
				return err
			}
		}
	})
}

// stop cancels the library's capture, if it still runs, and waits until the next can begin.
func (s *scanner) stop() {
	s.device.Cancel()
	for range settleTries {
		if active, _ := s.device.Active(); !active {
			return
		}
		time.Sleep(settleInterval)
	}
}

func (s *scanner) Close() error {
	return s.gate.Close(func() error {
		s.driver.mu.Lock()
		defer s.driver.mu.Unlock()
		s.driver.opened--
		return s.release()
	})
}

// release closes the handle. A library refuses while one of our callbacks is running.
func (s *scanner) release() error {
	defer s.box.close()
	if s.device == nil {
		return nil
	}
	err := s.device.Close()
	for try := 0; try < settleTries && errors.Is(err, ErrInCallback); try++ {
		time.Sleep(settleInterval)
		err = s.device.Close()
	}
	if errors.Is(err, devices.ErrUnplugged) {
		return nil
	}
	return err
}
