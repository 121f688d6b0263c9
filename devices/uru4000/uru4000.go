// Package uru4000 drives the DigitalPersona U.are.U 4000B and 4500 over raw
// USB. They read one flat finger at an unknown scale.
//
// The registers, the order of powering up and the scrambling of frames are facts that the
// libfprint project (https://fprint.freedesktop.org) worked out. None of its code is used.
package uru4000

import (
	"context"
	"errors"
	"image"
	"math/rand/v2"
	"time"

	"livescan/devices"
	"livescan/devices/internal/reader"
	"livescan/devices/internal/usb"
)

// The reader sends nothing while it waits, so the watcher is shown the same frame at this interval.
const idleInterval = 100 * time.Millisecond

// New returns the driver for the computer's USB ports.
func New() devices.Driver { return newDriver(usb.System{}, rand.Uint32) }

// newDriver takes the source of key seeds, which a replay must fix.
func newDriver(host usb.Host, seed func() uint32) devices.Driver {
	return &usb.Driver{
		Host: host, ID: usb.ID{Vendor: 0x05ba, Product: 0x000a},
		Info: devices.Info{
			Name: "DigitalPersona U.are.U 4500", Driver: "uru4000", Make: "DigitalPersona", Model: "U.are.U 4500",
		},
		Start: func(ctx context.Context, device usb.Device, info devices.Info) (devices.Scanner, error) {
			events, err := listen(device)
			if err != nil {
				return nil, err
			}
			s := &sensor{device: device, events: events, seed: seed}
			if err := s.powerUp(ctx); err != nil {
				events.close()
				return nil, err
			}
			return reader.New(info, image.Pt(width, height), 0, s), nil
		},
	}
}

type sensor struct {
	device usb.Device
	events *listener
	seed   func() uint32
	// fingerDown says that a finger has been reported and its lift has not.
	fingerDown bool
}

func (s *sensor) Close() error {
	_ = s.write(registerMode, modeOff) // fails on a reader that is gone, which is off anyway
	s.events.close()
	return s.device.Close()
}

// errStopped unwinds a capture that the watcher has stopped.
var errStopped = errors.New("stopped")

func (s *sensor) Capture(ctx context.Context, show reader.Show) error {
	if err := s.capture(ctx, show); !errors.Is(err, errStopped) {
		return err
	}
	return nil
}

func (s *sensor) capture(ctx context.Context, show reader.Show) error {
	if s.events.drain() == eventFingerOff {
		s.fingerDown = false
	}
	if s.fingerDown {
		if err := s.await(ctx, show, devices.Uncleared, nil); err != nil {
			return err
		}
	}
	if err := s.await(ctx, show, devices.Waiting, nil); err != nil {
		return err
	}
	img, err := s.readImage(ctx)
	if err != nil {
		return err
	}
	if err := s.await(ctx, show, devices.Taken, img); err != nil {
		return err
	}
	show(devices.Finished, img)
	return nil
}

// await shows one frame until the finger comes down or, if it is down, lifts.
func (s *sensor) await(ctx context.Context, show reader.Show, state devices.State, img *image.Gray) error {
	mode, wanted := byte(modeAwaitFinger), eventFingerOn
	if s.fingerDown {
		mode, wanted = modeAwaitLift, eventFingerOff
	}
	if err := s.write(registerMode, mode); err != nil {
		return err
	}
	for {
		switch action := show(state, img); {
		case action == devices.Stop:
			return errStopped
		case action == devices.Take && state == devices.Taken:
			return nil
		}
		came, err := s.events.wait(ctx, wanted, idleInterval)
		if came {
			s.fingerDown = !s.fingerDown
		}
		if came || err != nil {
			return err
		}
	}
}
