//go:build cgo

package pipe

import (
	"errors"
	"testing"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/devices/ibscan"
	"livescan/devices/internal/conformance"
	"livescan/devices/internal/sdk/sdktest"
)

var maker = &sdktest.Maker{Name: "ibscan", Variable: ibscan.LibraryVariable, New: ibscan.New}

func TestConformanceOfAScannerThatFinishes(t *testing.T) {
	conformance.Run(t, func(t *testing.T) conformance.Rig {
		rig := maker.Rig(t)
		rig.Driver = serving(t, rig.Driver)
		return rig
	})
}

func TestButtonsWorkThroughThePipe(t *testing.T) {
	s := maker.StandIn(t, sdktest.Knobs{"linger": 1})
	scanner, err := serving(t, s).Open(t.Context(), "ibscan:STANDIN-0001")
	if err != nil {
		t.Fatal(err)
	}
	defer scanner.Close()
	_, err = live.Acquire(t.Context(), scanner, live.Request{OnPreview: func(live.Preview) { s.Press(2) }})
	if !errors.Is(err, devices.ErrStopped) {
		t.Errorf("the stop button gave %v", err)
	}
	sdktest.Acquire(t, scanner, live.Request{OnPreview: func(live.Preview) { s.Press(1) }})
}
