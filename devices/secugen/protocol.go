package secugen

import (
	"cmp"
	"context"
	"encoding/binary"
	"strings"
	"unicode/utf16"

	"livescan/devices"
	"livescan/devices/internal/usb"
	"livescan/internal/sys/message"
)

// The vendor requests.
const (
	requestStart       = 0x01
	requestStop        = 0x02
	requestArm         = 0x05
	requestCalibration = 0x08
	requestLight       = 0x11
	requestStatus      = 0x16
	requestRegister    = 0x22
	requestSerial      = 0x25
	requestExposure    = 0x40
)

const (
	frameEndpoint = 0x82
	frameChunk    = 65536
	sensorAddress = 0x37 // of the image sensor, behind the USB controller

	calibrationStart = 0x2000
	calibrationChunk = 4096
	calibrationSize  = 5*calibrationChunk + 2462

	setUpExposure   = 1000
	captureExposure = 1116
)

// setting is a register of the image sensor and its value.
type setting struct{ register, value byte }

// The sensor's settings, as a real reader's traffic shows them. What most of them mean is not published.
var (
	baseSettings = []setting{
		{0x03, 0x02}, {0x04, 0x81}, {0x05, 0x0a}, {0x08, 0x00}, {0x09, 0x11}, {0x0a, 0x11}, {0x10, 0x11}, {0x11, 0x23},
		{0x12, 0x85}, {0x13, 0x00}, {0x14, 0x27}, {0x16, 0xb6}, {0x30, 0x01}, {0x31, 0xc0}, {0x32, 0x08}, {0x41, 0x00},
		{0x42, 0x00}, {0x43, 0x06}, {0x44, 0x43}, {0x45, 0x00}, {0x46, 0x00}, {0x47, 0x04}, {0x48, 0xb3}, {0x49, 0x00},
		{0x4a, 0x20}, {0x4b, 0x00}, {0x4c, 0x00}, {0x4d, 0x00}, {0x4e, 0x00}, {0x60, 0x0b}, {0x61, 0x16}, {0x62, 0x32},
		{0x63, 0x80}, {0x71, 0x08}, {0x80, 0xf8}, {0x81, 0x06}, {0x90, 0xaa}, {0x91, 0x08}, {0x92, 0x10}, {0x93, 0x40},
		{0x94, 0x04}, {0x95, 0x01}, {0x96, 0x02}, {0x97, 0x08}, {0x98, 0x10}, {0x99, 0x08}, {0x9a, 0x03}, {0x9b, 0xb0},
		{0x9c, 0x08}, {0x9d, 0x24}, {0x9e, 0x30}, {0xb7, 0x15}, {0xb8, 0x28}, {0xb9, 0x04},
	}
	wideWindow = []setting{
		{0xa5, 0x00}, {0xa6, 0x00}, {0xa7, 0x00}, {0xa8, 0x00},
		{0x41, 0x00}, {0x42, 0xfa}, {0x43, 0x04}, {0x44, 0x4f}, {0x45, 0x00}, {0x46, 0x28}, {0x47, 0x03}, {0x48, 0x23},
	}
	platenWindow = []setting{
		{0x41, 0x01}, {0x42, 0x48}, {0x43, 0x03}, {0x44, 0xbf}, {0x45, 0x00}, {0x46, 0xcc}, {0x47, 0x02}, {0x48, 0xb3},
	}
	start03 = setting{0x03, 0x05}
	clear32 = setting{0x32, 0x00}
	gain    = []setting{clear32, {0x30, 0x04}, {0x31, 0x5c}, clear32, {0x32, 0x24}}
)

// conversation is a run of transfers that stops at its first error.
type conversation struct {
	device usb.Device
	err    error
}

func (c *conversation) send(setup usb.Setup, data ...byte) {
	if c.err == nil {
		c.err = c.device.ControlOut(setup, data)
	}
}

func (c *conversation) receive(setup usb.Setup, size int) []byte {
	data := make([]byte, size)
	if c.err == nil {
		c.err = c.device.ControlIn(setup, data)
	}
	return data
}

func (s setting) setup() usb.Setup {
	return usb.Setup{Request: requestRegister, Value: sensorAddress, Index: uint16(s.register)}
}

func (c *conversation) write(settings ...setting) {
	for _, s := range settings {
		c.send(s.setup(), s.value)
	}
}

// verify writes each setting and reads it back.
func (c *conversation) verify(settings []setting) {
	for _, s := range settings {
		c.write(s)
		if got := c.receive(s.setup(), 1)[0]; c.err == nil && got != s.value {
			c.err = message.Errorf("The reader refuses a setting (register %#02x). Unplug it and plug it in again; "+
				"if that fails, this revision is not supported.", s.register)
		}
	}
}

func (c *conversation) expose(time uint16) {
	c.send(usb.Setup{Request: requestExposure}, byte(time>>8), byte(time), 0, 0)
}

func (c *conversation) light(on bool) {
	setup := usb.Setup{Request: requestLight}
	if on {
		setup.Value = 1
	}
	c.send(setup)
}

func (c *conversation) arm() { c.send(usb.Setup{Request: requestArm, Value: 1}) }

func (c *conversation) serial() string {
	data := c.receive(usb.Setup{Request: requestSerial}, 30)
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = binary.LittleEndian.Uint16(data[2*i:])
	}
	return strings.Trim(string(utf16.Decode(units)), " \x00")
}

// setUp readies the sensor, leaves an unlit frame in raw and returns the reader's calibration block.
func (c *conversation) setUp(ctx context.Context, raw []byte) []byte {
	c.verify(baseSettings)
	c.write(start03)
	c.verify(wideWindow)
	c.arm()
	var calibration []byte
	for at := 0; at < calibrationSize; at += calibrationChunk {
		setup := usb.Setup{Request: requestCalibration, Index: uint16(calibrationStart + at)}
		calibration = append(calibration, c.receive(setup, min(calibrationChunk, calibrationSize-at))...)
	}

	c.write(clear32)
	c.expose(setUpExposure)
	c.frame(ctx, raw)
	c.verify(platenWindow)

	c.write(clear32)
	c.expose(captureExposure)
	c.write(gain...)
	c.expose(captureExposure)
	c.write(clear32)
	c.frame(ctx, raw)
	return calibration
}

func (c *conversation) litFrame(ctx context.Context, raw []byte) {
	c.write(clear32)
	c.light(true)
	c.expose(captureExposure)
	c.frame(ctx, raw)
	c.receive(usb.Setup{Request: requestStatus}, 4)
}

// frame fills raw. It stops the sensor after a failed read too, so that the next frame starts at its top.
func (c *conversation) frame(ctx context.Context, raw []byte) {
	c.arm()
	c.send(usb.Setup{Request: requestStart})
	if c.err != nil {
		return
	}
	err := c.readPixels(ctx, raw)
	c.send(usb.Setup{Request: requestStop})
	c.err = cmp.Or(err, c.err)
}

func (c *conversation) readPixels(ctx context.Context, raw []byte) error {
	// The reader sends whole packets, so the last read asks for more than the frame has left.
	const packet = 512
	chunk := make([]byte, frameChunk)
	for len(raw) > 0 {
		wanted := min(len(raw), frameChunk)
		read, err := c.device.Bulk(frameEndpoint, chunk[:(wanted+packet-1)/packet*packet])
		if err != nil {
			return err
		}
		n, err := usb.Await(ctx, read)
		if err != nil {
			return err
		}
		if n < wanted {
			return devices.ErrShortFrame
		}
		raw = raw[copy(raw, chunk[:wanted]):]
	}
	return nil
}
