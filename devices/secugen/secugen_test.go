package secugen

import (
	"image"
	"slices"
	"testing"

	"livescan/devices"
	"livescan/devices/internal/conformance"
	"livescan/devices/internal/usb"
	"livescan/devices/internal/usbtest"
)

func TestReplayOfARealReader(t *testing.T) {
	if !usbtest.Replaying(t, "secugen") {
		return
	}
	scanner, err := devices.NewRegistry(New()).Open(t.Context(), "secugen")
	if err != nil {
		t.Fatal(err)
	}
	defer scanner.Close()
	if serial := scanner.Info().Serial; serial != "H54200803643" || scanner.Capabilities().Operational {
		t.Errorf("serial %q, %+v", serial, scanner.Capabilities())
	}
	// The recording has one lit frame, with the finger already down.
	var img *image.Gray
	err = scanner.Capture(t.Context(), devices.Request{}, func(frame devices.Frame) devices.Action {
		if frame.State == devices.Uncleared {
			img = frame.Image
		}
		return devices.Stop
	})
	if err != nil {
		t.Fatal(err)
	}
	// The expected image is libfprint's, which also sharpens.
	mean, largest := usbtest.Difference(t, "secugen", img)
	t.Logf("mean difference %.2f, largest %d", mean, largest)
	// On average 1% of the gray scale, which cannot be seen, and nowhere a tenth, which could make or lose a ridge.
	if mean > 2.5 || largest > 25 {
		t.Error("the image is not the recorded one")
	}
}

// firmware is a reader whose finger comes with the second lit frame and goes with the fourth.
type firmware struct {
	registers [256]byte
	lit       bool
	litFrames int
}

func (f *firmware) ControlIn(setup usb.Setup, data []byte) {
	if setup.Request == requestRegister {
		data[0] = f.registers[setup.Index]
	}
}

func (f *firmware) ControlOut(setup usb.Setup, data []byte) {
	switch setup.Request {
	case requestRegister:
		f.registers[setup.Index] = data[0]
	case requestLight:
		f.lit = setup.Value == 1
		if f.litFrames++; !f.lit {
			f.litFrames = 0
		}
	}
}

func (f *firmware) Read(_ uint8, buffer []byte, linger bool) (int, bool) {
	clear(buffer)
	if f.litFrames >= 2 && (f.litFrames < 4 || linger) {
		for i := range buffer {
			buffer[i] = 200
		}
	}
	return len(buffer), true
}

func newHost(f *firmware) *usbtest.Host {
	return &usbtest.Host{
		IDs: []usb.ID{{Vendor: 0x1162, Product: 0x2200}}, Boot: func() usbtest.Firmware { *f = firmware{}; return f },
	}
}

func TestConformance(t *testing.T) {
	conformance.Run(t, func(*testing.T) conformance.Rig {
		host := newHost(&firmware{})
		return host.Rig(newDriver(host))
	})
}

func TestStatesAndLight(t *testing.T) {
	for answer, want := range map[devices.Action][]devices.State{
		devices.Continue: {devices.Waiting, devices.Touching, devices.Taken, devices.Finished},
		devices.Take:     {devices.Waiting, devices.Touching, devices.Finished},
	} {
		f := &firmware{}
		scanner, err := newDriver(newHost(f)).Open(t.Context(), "secugen")
		if err != nil {
			t.Fatal(err)
		}
		var states []devices.State
		err = scanner.Capture(t.Context(), devices.Request{}, func(frame devices.Frame) devices.Action {
			states = append(states, frame.State)
			return answer
		})
		if err != nil || !slices.Equal(states, want) || f.lit {
			t.Errorf("answering %d: states %v, light on %v, %v", answer, states, f.lit, err)
		}
	}
}
