// Package secugen drives the SecuGen Hamster Pro 20 over raw USB. It reads one
// flat finger at a scale that nobody has calibrated.
//
// The commands, the calibration block's layout and the steps from a raw frame to a print are facts
// that the libfprint project (https://fprint.freedesktop.org) worked out. None of its code is used.
package secugen

import (
	"cmp"
	"context"
	"image"
	"math"
	"time"

	"livescan/devices"
	"livescan/devices/internal/reader"
	"livescan/devices/internal/usb"
)

const (
	nominalPPI   = 500
	pollInterval = 100 * time.Millisecond
	// A finger lifts the middle of the frame this many levels above the background,
	// and is at rest when the next frame differs by less than steadyLevels.
	fingerLevels = 25
	steadyLevels = 2
)

// New returns the driver for the computer's USB ports.
func New() devices.Driver { return newDriver(usb.System{}) }

func newDriver(host usb.Host) devices.Driver {
	return &usb.Driver{
		Host: host, ID: usb.ID{Vendor: 0x1162, Product: 0x2200}, Start: start,
		Info: devices.Info{Name: "SecuGen Hamster Pro 20", Driver: "secugen", Make: "SecuGen", Model: "Hamster Pro 20"},
	}
}

type sensor struct {
	device     usb.Device
	raw        []byte
	shading    *shading
	background float64
}

func start(ctx context.Context, device usb.Device, info devices.Info) (devices.Scanner, error) {
	s := &sensor{device: device, raw: make([]byte, rawWidth*rawHeight)}
	talk := &conversation{device: device}
	info.Serial = talk.serial()
	calibration := talk.setUp(ctx, s.raw)
	if talk.err != nil {
		return nil, talk.err
	}
	s.shading, s.background = newShading(calibration), brightness(s.raw)
	return reader.New(info, image.Pt(width, height), nominalPPI, s), nil
}

func (s *sensor) Close() error { return s.device.Close() }

func (s *sensor) Capture(ctx context.Context, show reader.Show) error {
	err := s.follow(ctx, show)
	talk := &conversation{device: s.device}
	talk.light(false)
	return cmp.Or(err, talk.err)
}

// follow polls the platen from empty, through a finger at rest, to empty again.
func (s *sensor) follow(ctx context.Context, show reader.Show) error {
	var shown *image.Gray
	var last float64
	for state := devices.Uncleared; ; {
		level, err := s.look(ctx)
		if err != nil {
			return err
		}
		state, last = advance(state, level, last), level
		if state == devices.Waiting {
			shown = nil
		} else if shown == nil || state == devices.Uncleared || state == devices.Touching {
			shown = develop(s.raw, s.shading)
		}
		action := show(state, shown)
		if action == devices.Take && (state == devices.Touching || state == devices.Taken) {
			state, action = devices.Finished, show(devices.Finished, shown)
		}
		if action == devices.Stop || state == devices.Finished {
			return nil
		}
		if err := devices.Sleep(ctx, pollInterval); err != nil {
			return err
		}
	}
}

// advance returns the next state, given how far this frame and the last lie above the background.
func advance(state devices.State, level, last float64) devices.State {
	down := level >= fingerLevels
	switch {
	case !down && state == devices.Taken:
		return devices.Finished
	case !down:
		return devices.Waiting
	case state == devices.Waiting:
		return devices.Touching
	case state == devices.Touching && math.Abs(level-last) < steadyLevels:
		return devices.Taken
	}
	return state
}

// look reads a lit frame and returns how far its middle lies above the background.
func (s *sensor) look(ctx context.Context) (float64, error) {
	talk := &conversation{device: s.device}
	talk.litFrame(ctx, s.raw)
	if talk.err != nil {
		return 0, talk.err
	}
	level := brightness(s.raw)
	// A finger may have been on the platen when the background was taken.
	s.background = min(s.background, level)
	return level - s.background, nil
}
