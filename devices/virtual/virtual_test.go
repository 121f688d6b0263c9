package virtual_test

import (
	"testing"

	"livescan/devices/internal/conformance"
	"livescan/devices/virtual"
)

func TestConformance(t *testing.T) {
	conformance.Run(t, func(*testing.T) conformance.Rig {
		driver := &virtual.Driver{}
		driver.SetPaced(false)
		return conformance.Rig{
			Driver: driver, Unplug: driver.Unplug, Plug: driver.Plug,
			Linger:   func(bool) {}, // the subject rolls again and again
			Stall:    func() { driver.Inject(virtual.Timeout) },
			CutFrame: func() { driver.Inject(virtual.ShortFrame) },
		}
	})
}
