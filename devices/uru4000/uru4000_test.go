package uru4000

import (
	"encoding/binary"
	"image"
	"slices"
	"testing"

	"livescan/devices"
	"livescan/devices/internal/conformance"
	"livescan/devices/internal/usb"
	"livescan/devices/internal/usbtest"
)

func recordedSeed() uint32 { return 0x51ea2124 }

func TestReplayOfARealReader(t *testing.T) {
	if !usbtest.Replaying(t, "uru4000") {
		return
	}
	scanner, err := devices.NewRegistry(newDriver(usb.System{}, recordedSeed)).Open(t.Context(), "uru4000")
	if err != nil {
		t.Fatal(err)
	}
	defer scanner.Close()
	if can := scanner.Capabilities(); can.Operational || can.PPI != 0 {
		t.Errorf("%+v", can)
	}
	var img *image.Gray
	err = scanner.Capture(t.Context(), devices.Request{}, func(frame devices.Frame) devices.Action {
		if frame.State == devices.Finished {
			img = frame.Image
		}
		return devices.Continue
	})
	if err != nil {
		t.Fatal(err)
	}
	if _, largest := usbtest.Difference(t, "uru4000", img); largest != 0 {
		t.Errorf("the image differs from the recorded one by up to %d", largest)
	}
}

// frameOf returns a frame whose rows, in the order sent, are the given pixels.
func frameOf(pixels []byte, blocks ...block) []byte {
	header := make([]byte, headerSize)
	binary.LittleEndian.PutUint16(header[rowCountOffset:], uint16(len(pixels)/width))
	for i, b := range blocks {
		header[blocksOffset+2*i], header[blocksOffset+2*i+1] = b.flags, byte(b.rows)
	}
	return append(header, pixels...)
}

// firmware is a reader that starts stuck, and whose finger comes and goes as soon as it is waited for.
type firmware struct {
	status, mode byte
	powered      bool
}

func (f *firmware) ControlIn(setup usb.Setup, data []byte) {
	if setup.Value == registerStatus {
		data[0] = f.status
	}
}

func (f *firmware) ControlOut(setup usb.Setup, data []byte) {
	switch setup.Value {
	case registerStatus:
		f.powered = f.status&statusStuck == 0 && data[0]&statusOff == 0
		f.status = data[0]&^statusStuck | statusAwake
	case registerMode:
		f.mode = data[0]
	}
}

func (f *firmware) Read(endpoint uint8, buffer []byte, linger bool) (int, bool) {
	var happened event
	switch {
	case endpoint == frameEndpoint:
		return copy(buffer, frameOf(slices.Repeat([]byte{200}, width*height), block{0, 145}, block{0, 145})),
			f.mode == modeCapture
	case f.powered:
		happened, f.powered = eventPowered, false
	case f.mode == modeAwaitFinger:
		happened, f.mode = eventFingerOn, 0
	case f.mode == modeAwaitLift && !linger:
		happened, f.mode = eventFingerOff, 0
	}
	binary.BigEndian.PutUint16(buffer, uint16(happened))
	return eventSize, happened != 0
}

func newRig(*testing.T) conformance.Rig {
	host := &usbtest.Host{
		IDs:  []usb.ID{{Vendor: 0x05ba, Product: 0x000a}},
		Boot: func() usbtest.Firmware { return &firmware{status: statusOff | statusStuck} },
	}
	return host.Rig(newDriver(host, recordedSeed))
}

func TestConformance(t *testing.T) { conformance.Run(t, newRig) }

func TestFingerLeftDownIsNotTakenTwice(t *testing.T) {
	rig := newRig(t)
	rig.Linger(true)
	scanner, err := rig.Driver.Open(t.Context(), "uru4000")
	if err != nil {
		t.Fatal(err)
	}
	defer scanner.Close()
	var states []devices.State
	for _, answer := range []devices.Action{devices.Take, devices.Stop} {
		err := scanner.Capture(t.Context(), devices.Request{}, func(frame devices.Frame) devices.Action {
			states = append(states, frame.State)
			return answer
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if want := []devices.State{devices.Waiting, devices.Taken, devices.Finished,
		devices.Uncleared}; !slices.Equal(slices.Compact(states), want) {
		t.Errorf("states %v, want %v", states, want)
	}
}
