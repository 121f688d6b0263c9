//go:build cgo

package lscan

import (
	"errors"
	"image"
	"strings"
	"testing"

	"livescan/capture/live"
	"livescan/devices/internal/conformance"
	"livescan/devices/internal/sdk"
	"livescan/devices/internal/sdk/sdktest"
	"livescan/nistbuild/finger"
)

type knobs = sdktest.Knobs

var maker = &sdktest.Maker{Name: "lscan", Variable: LibraryVariable, New: New}

func TestConformance(t *testing.T) { conformance.Run(t, maker.Rig) }

func TestEachImpressionComesUprightWithItsLights(t *testing.T) {
	told := func(kind, fingers, lights int32) knobs {
		return knobs{"type": kind, "expected": fingers, "lights": lights}
	}
	maker.Run(t, map[string]sdktest.Case{
		"right hand":                   {Position: finger.RightFour, Gauges: told(3, 4, 0xff000c)},
		"left hand taken for a right":  {Position: finger.LeftFour, Gauges: told(4, 4, 0xff0030)},
		"right hand on the other sign": {Knobs: knobs{"otherModel": 1}, Position: 13, Gauges: told(3, 4, 0xff0003)},
		"three fingers": {
			Knobs: knobs{"fingers": 3}, Position: finger.LeftFour, Missing: []finger.Position{finger.LeftRing},
			Gauges: told(4, 3, 0xcf0030),
		},
		"thumbs":       {Position: finger.BothThumbs, Gauges: told(5, 2, 0xc3)},
		"flat thumb":   {Position: finger.PlainLeftThumb, Gauges: told(2, 1, 0xc0)},
		"rolled index": {Position: finger.RightIndex, Gauges: told(1, 1, 0xc0000c)},
	})
}

func TestWhatTheDeviceReportsBecomesHintsAndFindings(t *testing.T) {
	roll := func(turned knobs, findings string) sdktest.Case {
		return sdktest.Case{Knobs: turned, Position: finger.RightRing, Findings: findings}
	}
	maker.Run(t, map[string]sdktest.Case{
		"every phase of a roll": {
			Knobs: knobs{"uncleared": 1}, Position: finger.RightRing, Hints: []string{
				live.HintClear, live.HintPlaceRoll, live.HintHarder, live.HintHold, live.HintRoll, live.HintLift,
			},
		},
		"a slap is not rolled": {
			Position: finger.RightFour,
			Hints:    []string{live.HintPlaceFour, live.HintHarder, live.HintHold, live.HintLift},
		},
		"slid and lifted":        roll(knobs{"status": 608 + 1 + 4}, "slip"),
		"fake":                   roll(knobs{"status": 704}, "fake-finger"),
		"no finger":              roll(knobs{"status": 604}, "no-finger"),
		"wrong scale":            roll(knobs{"ppi": 1000}, "resolution"),
		"bottom row first":       roll(knobs{"otherRowOrder": 1}, "row-order"),
		"failed roll is retried": roll(knobs{"status": -662}, ""),
		"late result is dropped": roll(knobs{"stale": 1}, ""),
		"interim result":         roll(knobs{"interim": 1}, ""),
	})
}

func TestKeys(t *testing.T) {
	t.Run("OK", func(t *testing.T) { maker.Controls(t, 1, 2) })
	t.Run("pedal", func(t *testing.T) { maker.Controls(t, 0x80, 2) })
}

func TestEachRefusalHasItsAdvice(t *testing.T) {
	maker.Refusals(t, map[int32]string{-600: "not connected", -602: "does not answer", -617: "license", -618: "USB"})
}

func TestPreviewsAreBroughtToThePrintsScale(t *testing.T) {
	scanner := maker.StandIn(t, nil).Scanner(t)
	sdktest.Acquire(t, scanner, live.Request{OnPreview: func(p live.Preview) {
		// The F's top stroke has a ridge at the one point; the other is its mirror image.
		if p.Image.Rect.Max != image.Pt(800, 750) ||
			p.Phase == live.Lift && (p.Image.GrayAt(141, 61).Y > 128 || p.Image.GrayAt(658, 61).Y < 128) {
			t.Errorf("a preview is %v, or does not show the F", p.Image.Rect)
		}
	}})
}

func TestWithoutALicenseTheKeyTakesThePrint(t *testing.T) {
	scanner := maker.StandIn(t, knobs{"unlicensed": 1}).Scanner(t)
	for _, p := range []finger.Position{finger.LeftFour, finger.RightThumb} {
		key := make(chan struct{}, 1)
		sdktest.Acquire(t, scanner, live.Request{Position: p, TakeNow: key, OnPreview: func(preview live.Preview) {
			if preview.Hint == live.HintKey {
				key <- struct{}{}
			}
		}})
	}
}

func TestDirtyPlatenIsWipedBeforeTheScannerStarts(t *testing.T) {
	s := maker.StandIn(t, knobs{"dirty": 1})
	if _, err := s.Open(t.Context(), "lscan:STANDIN-0001"); !errors.Is(err, sdk.ErrDirty) {
		t.Errorf("got %v", err)
	}
	s.Set("dirty", 0)
	if err := live.CheckTenPrint(s.Scanner(t), true); err != nil {
		t.Error(err)
	}
}

func TestScannerWithoutRollsSaysSoBeforeTheBooking(t *testing.T) {
	err := live.CheckTenPrint(maker.StandIn(t, knobs{"small": 1}).Scanner(t), true)
	if err == nil || !strings.Contains(err.Error(), "PATROL ID cannot take rolled prints") {
		t.Errorf("got %v", err)
	}
}
