//go:build cgo

package realscan

import (
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/capture/live"
	"livescan/devices/internal/conformance"
	"livescan/devices/internal/sdk/sdktest"
	"livescan/nistbuild/finger"
)

type knobs = sdktest.Knobs

var maker = &sdktest.Maker{Name: "realscan", Variable: LibraryVariable, New: New}

func TestConformance(t *testing.T) { conformance.Run(t, maker.Rig) }

func TestEachImpressionComesUprightWithItsLights(t *testing.T) {
	told := func(mode, fingers, lights int32) knobs {
		return knobs{"type": mode, "expected": fingers, "lights": lights, "options": 1}
	}
	maker.Run(t, map[string]sdktest.Case{
		"right hand": {Position: finger.RightFour, Gauges: told(5, 4, 0b1111<<7)},
		"left hand":  {Position: finger.LeftFour, Gauges: told(4, 4, 0b1111<<1)},
		"three fingers": {
			Knobs: knobs{"fingers": 3}, Position: finger.LeftFour, Missing: []finger.Position{finger.LeftRing},
			Gauges: told(4, 3, 0b1101<<1),
		},
		"thumbs":                   {Position: finger.BothThumbs, Gauges: told(3, 2, 0b11<<5)},
		"thumbs in the other mode": {Knobs: knobs{"otherModel": 1}, Position: 15, Gauges: told(0x13, 2, 0b11<<5)},
		"flat thumb":               {Position: finger.PlainLeftThumb, Gauges: told(2, 1, 1<<5)},
		"rolled index":             {Position: finger.RightIndex, Gauges: told(1, 1, 1<<7)},
	})
}

func TestWhatTheDeviceReportsBecomesFindings(t *testing.T) {
	roll := func(turned knobs, findings string) sdktest.Case {
		return sdktest.Case{Knobs: turned, Position: finger.RightRing, Findings: findings}
	}
	maker.Run(t, map[string]sdktest.Case{
		"fake":                    roll(knobs{"status": 133}, "fake-finger"),
		"strong light":            roll(knobs{"status": 117}, "outside-light"),
		"slid roll is retried":    roll(knobs{"status": -209}, ""),
		"the wait is begun again": roll(knobs{"status": -202}, ""),
		"late result is dropped":  roll(knobs{"stale": 1}, ""),
	})
}

func TestFingerLeftOnThePlatenIsLiftedAndThenRolled(t *testing.T) {
	s := maker.StandIn(t, knobs{"uncleared": 1, "linger": 1, "quiet": 1})
	s.SetSilence(1) // so that the empty platen is seen before the finger comes
	var hints []string
	sdktest.Acquire(t, s.Scanner(t), live.Request{Position: finger.RightRing, OnPreview: func(p live.Preview) {
		switch hints = append(hints, p.Hint); p.Hint {
		case live.HintPlaceRoll:
			s.SetSilence(time.Minute)
			s.Set("quiet", 0)
		case live.HintRoll:
			s.Set("linger", 0)
		}
	}})
	if hints[0] != live.HintClear || slices.Contains(hints, live.HintHold) {
		t.Errorf("hints %q", slices.Compact(hints))
	}
}

func TestPlayTakesAndStopStops(t *testing.T) { maker.Controls(t, 0x20, 0x40) }

func TestEachRefusalHasItsAdvice(t *testing.T) {
	maker.Refusals(t, map[int32]string{
		-124: "not connected", -115: "wipe", -117: "Shade", -208: "Roll again", -223: "number of fingers",
	})
}

func TestModelAndSerialAreKnownOnceOpen(t *testing.T) {
	scanner := maker.StandIn(t, knobs{"small": 1}).Scanner(t)
	if info := scanner.Info(); info.ID != "realscan" || info.Serial != "STANDIN-00000001" {
		t.Errorf("Info is %+v", info)
	}
	if err := live.CheckTenPrint(scanner, false); err == nil ||
		!strings.Contains(err.Error(), "Suprema RealScan-G1 reads only one flat finger") {
		t.Errorf("got %v", err)
	}
}
