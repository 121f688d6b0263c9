package uru4000

import (
	"context"
	"encoding/binary"
	"image"
	"time"

	"livescan/devices"
	"livescan/devices/internal/usb"
)

const (
	requestRegister = 0x04
	frameEndpoint   = 0x82

	registerStatus   = 0x07
	registerKeySeed  = 0x33
	registerKey      = 0x34
	registerMode     = 0x4e
	registerFirmware = 0xf0

	modeAwaitFinger = 0x10
	modeAwaitLift   = 0x12
	modeCapture     = 0x20
	modeOff         = 0x70

	statusAwake = 0x01
	statusStuck = 0x04 // together with statusOff
	statusOff   = 0x80
	statusKept  = 0x0f // the bits written back to power up

	statusTries    = 100
	statusInterval = 10 * time.Millisecond
)

func (s *sensor) write(register uint16, data ...byte) error {
	return s.device.ControlOut(usb.Setup{Request: requestRegister, Value: register}, data)
}

func (s *sensor) read(register uint16, size int) ([]byte, error) {
	data := make([]byte, size)
	return data, s.device.ControlIn(usb.Setup{Request: requestRegister, Value: register}, data)
}

// powerUp turns the reader off, if it is on, and then on.
func (s *sensor) powerUp(ctx context.Context) error {
	data, err := s.read(registerStatus, 1)
	if err != nil {
		return err
	}
	status := data[0]
	if status&statusOff != 0 && status&statusStuck != 0 {
		if status, err = s.rewriteStatus(ctx, status, statusAwake, statusAwake); err != nil {
			return err
		}
	}
	if status&statusOff == 0 {
		if err := s.write(registerStatus, status|statusOff); err != nil {
			return err
		}
	}
	if _, err := s.rewriteStatus(ctx, status, statusOff, 0); err != nil {
		return err
	}
	if powered, err := s.events.wait(ctx, eventPowered, usb.Timeout); err != nil {
		return err
	} else if !powered {
		return devices.ErrTimeout
	}
	_, err = s.read(registerFirmware, 16)
	return err
}

// rewriteStatus writes the status back without its power bits until the masked bits read as wanted.
func (s *sensor) rewriteStatus(ctx context.Context, status, mask, wanted byte) (byte, error) {
	for range statusTries {
		if err := s.write(registerStatus, status&statusKept); err != nil {
			return 0, err
		}
		now, err := s.read(registerStatus, 1)
		if err != nil || now[0]&mask == wanted {
			return now[0], err
		}
		if err := devices.Sleep(ctx, statusInterval); err != nil {
			return 0, err
		}
	}
	return 0, devices.ErrTimeout
}

// readImage takes one frame. The read must be pending before the reader is told to send.
func (s *sensor) readImage(ctx context.Context) (*image.Gray, error) {
	data := make([]byte, headerSize+width*height)
	read, err := s.device.Bulk(frameEndpoint, data)
	if err != nil {
		return nil, err
	}
	if err := s.write(registerMode, modeCapture); err != nil {
		usb.Abandon(read)
		return nil, err
	}
	n, err := usb.Await(ctx, read)
	if err != nil {
		return nil, err
	}
	return decode(data[:n], s.fetchKey)
}

// fetchKey asks for the key with the given number, which the reader hides under a seed of ours.
func (s *sensor) fetchKey(number byte) (key, error) {
	seed := s.seed()
	if err := s.write(registerKeySeed, binary.LittleEndian.AppendUint32([]byte{number}, seed)...); err != nil {
		return 0, err
	}
	hidden, err := s.read(registerKey, 4)
	return key(binary.LittleEndian.Uint32(hidden) ^ seed), err
}
