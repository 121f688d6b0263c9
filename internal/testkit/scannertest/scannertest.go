// Package scannertest is a ten-print scanner that may take real bookings, and that spoils its prints as it is told.
package scannertest

import (
	"context"
	"image"

	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/peripheral/scanners"
	"livescan/nistbuild/finger"
)

// Scanner is its own driver. It finishes each print at once.
type Scanner struct {
	Serial string
	// Print gives the image at a position, or nil for a pulled cable.
	Print     func(finger.Position) *image.Gray
	PPI       float64
	TwoThumbs bool
}

// Set returns the scanners of a computer that has s attached.
func (s *Scanner) Set() *scanners.Set {
	simulated := &virtual.Driver{}
	return &scanners.Set{Registry: devices.NewRegistry(s, simulated), Virtual: simulated}
}

// Info implements devices.Scanner.
func (s *Scanner) Info() devices.Info {
	return devices.Info{ID: "desk", Name: "Desk scanner", Driver: "desk", Make: "Desk", Model: "One", Serial: s.Serial}
}

// Capabilities implements devices.Scanner.
func (s *Scanner) Capabilities() devices.Capabilities {
	return devices.Capabilities{
		PPI: s.PPI, Rolls: true, Slaps: true, TwoThumbs: s.TwoThumbs, Operational: true, Finishes: true,
	}
}

// Capture implements devices.Scanner.
func (s *Scanner) Capture(ctx context.Context, r devices.Request, watch func(devices.Frame) devices.Action) error {
	img := s.Print(r.Position)
	if img == nil {
		return devices.ErrUnplugged
	}
	watch(devices.Frame{Image: img, State: devices.Finished})
	return ctx.Err()
}

// List implements devices.Driver.
func (s *Scanner) List() []devices.Info { return []devices.Info{s.Info()} }

// Open implements devices.Driver.
func (s *Scanner) Open(context.Context, string) (devices.Scanner, error) { return s, nil }

// Trace implements devices.Tracer.
func (*Scanner) Trace() []devices.Call { return []devices.Call{{Name: "BeginCapture", Code: 7}} }

// Signal implements devices.Scanner.
func (*Scanner) Signal(devices.Cue) error { return nil }

// Button implements devices.Scanner.
func (*Scanner) Button() <-chan struct{} { return nil }

// Close implements devices.Scanner.
func (*Scanner) Close() error { return nil }
