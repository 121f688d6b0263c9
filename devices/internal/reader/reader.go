// Package reader is what the drivers of one-finger USB readers have in common:
// no lights, beeper or button, an unproven scale, and so no operational use.
package reader

import (
	"context"
	"image"
	"time"

	"livescan/devices"
	"livescan/devices/internal/gate"
	"livescan/internal/pixel/gray"
)

// Sensor is the part of a reader that its driver writes.
type Sensor interface {
	// Capture takes one flat finger, and shows each frame until show answers devices.Stop.
	Capture(ctx context.Context, show Show) error
	Close() error
}

// Show passes a frame to the watcher. A nil image stands for the empty platen.
type Show func(state devices.State, img *image.Gray) devices.Action

type scanner struct {
	info   devices.Info
	ppi    float64
	blank  *image.Gray
	sensor Sensor
	gate   gate.Gate
}

// New returns the scanner for a sensor whose images have the given size and nominal resolution.
func New(info devices.Info, size image.Point, ppi float64, sensor Sensor) devices.Scanner {
	return &scanner{info: info, ppi: ppi, blank: gray.Filled(size.X, size.Y, 255), sensor: sensor}
}

func (s *scanner) Info() devices.Info      { return s.info }
func (s *scanner) Button() <-chan struct{} { return nil }
func (s *scanner) Close() error            { return s.gate.Close(s.sensor.Close) }

func (s *scanner) Signal(devices.Cue) error { return s.gate.Do(func() error { return nil }) }

func (s *scanner) Capabilities() devices.Capabilities {
	return devices.Capabilities{PPI: s.ppi, Platen: s.blank.Rect.Size(), Finishes: true}
}

func (s *scanner) Capture(ctx context.Context, request devices.Request,
	watch func(devices.Frame) devices.Action) error {
	return s.gate.Run(ctx, func(ctx context.Context) error {
		if request.Impression() != devices.Flat {
			return devices.ErrUnsupported
		}
		start := time.Now()
		return s.sensor.Capture(ctx, func(state devices.State, img *image.Gray) devices.Action {
			if img == nil {
				img = s.blank
			}
			return watch(devices.Frame{Image: img, At: time.Since(start), State: state})
		})
	})
}
