// Package usbtest tests USB drivers without hardware: against a fake host for
// waiting and failures, and against recordings of real readers.
package usbtest

import (
	"context"
	"sync"
	"time"

	"livescan/devices"
	"livescan/devices/internal/conformance"
	"livescan/devices/internal/usb"
)

// Firmware is a fake reader's behavior. The host makes one call at a time.
type Firmware interface {
	ControlIn(setup usb.Setup, data []byte)
	ControlOut(setup usb.Setup, data []byte)
	// Read answers a pending read, or reports that there is nothing yet. A lingering finger does not lift.
	Read(endpoint uint8, buffer []byte, linger bool) (n int, ready bool)
}

// Host is a usb.Host with fake devices, all of which run one firmware.
type Host struct {
	IDs []usb.ID
	// Boot returns the firmware as it is after plugging in.
	Boot func() Firmware
	// ListError and OpenError, if set, are what List and Open return.
	ListError, OpenError error

	mu                             sync.Mutex
	firmware                       Firmware
	number                         uint8 // grows at each unplugging
	unplugged, linger, stall, cuts bool
}

// Rig returns the conformance rig for a driver on this host.
func (h *Host) Rig(driver devices.Driver) conformance.Rig {
	locked := func(change func()) {
		h.mu.Lock()
		defer h.mu.Unlock()
		change()
	}
	return conformance.Rig{
		Driver: driver,
		Linger: func(on bool) { locked(func() { h.linger = on }) },
		Unplug: func() {
			locked(func() { h.unplugged, h.stall, h.firmware, h.number = true, false, nil, h.number+1 })
		},
		Plug:     func() { locked(func() { h.unplugged = false }) },
		Stall:    func() { locked(func() { h.stall = true }) },
		CutFrame: func() { locked(func() { h.cuts = true }) },
	}
}

// List implements usb.Host.
func (h *Host) List() ([]usb.Address, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.unplugged {
		return nil, nil
	}
	var addresses []usb.Address
	for bus, id := range h.IDs {
		addresses = append(addresses, usb.Address{ID: id, Bus: uint8(bus), Number: h.number})
	}
	return addresses, h.ListError
}

// Open implements usb.Host.
func (h *Host) Open(address usb.Address) (usb.Device, error) {
	if h.OpenError != nil {
		return nil, h.OpenError
	}
	return &device{h, address.Number}, nil
}

type device struct {
	host   *Host
	number uint8
}

// with calls the firmware, unless the device has been unplugged since it was opened.
func (d *device) with(call func(Firmware)) error {
	h := d.host
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.number != d.number {
		return devices.ErrUnplugged
	}
	if h.firmware == nil {
		h.firmware = h.Boot()
	}
	call(h.firmware)
	return nil
}

func (d *device) Claim(int) error { return nil }
func (d *device) Close() error    { return nil }

func (d *device) ControlIn(setup usb.Setup, data []byte) error {
	return d.with(func(f Firmware) { f.ControlIn(setup, data) })
}

func (d *device) ControlOut(setup usb.Setup, data []byte) error {
	return d.with(func(f Firmware) { f.ControlOut(setup, data) })
}

func (d *device) Bulk(endpoint uint8, buffer []byte) (usb.Read, error) {
	return &read{d, endpoint, buffer, true}, nil
}

func (d *device) Interrupt(endpoint uint8, buffer []byte) (usb.Read, error) {
	return &read{d, endpoint, buffer, false}, nil
}

type read struct {
	*device
	endpoint uint8
	buffer   []byte
	bulk     bool
}

func (r *read) Wait(ctx context.Context) (int, error) {
	for ctx.Err() == nil {
		n, ready := 0, false
		err := r.with(func(f Firmware) {
			if r.bulk && r.host.stall {
				return
			}
			n, ready = f.Read(r.endpoint, r.buffer, r.host.linger)
			if ready && r.bulk && r.host.cuts {
				n, r.host.cuts = n/2, false
			}
		})
		if ready || err != nil {
			return n, err
		}
		time.Sleep(2 * time.Millisecond)
	}
	return 0, context.Cause(ctx)
}
