//go:build cgo

package ibscan

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/devices/internal/conformance"
	"livescan/devices/internal/sdk"
	"livescan/devices/internal/sdk/sdktest"
	"livescan/devices/internal/usb"
	"livescan/devices/internal/usbtest"
	"livescan/nistbuild/finger"
)

type (
	knobs   = sdktest.Knobs
	missing = []finger.Position
)

var maker = &sdktest.Maker{Name: "ibscan", Variable: LibraryVariable, New: New}

func TestConformance(t *testing.T) { conformance.Run(t, maker.Rig) }

func TestEachImpressionComesUprightWithItsLights(t *testing.T) {
	told := func(kind, options, lights int32) knobs {
		return knobs{"type": kind, "options": options, "lights": lights}
	}
	ring := missing{finger.LeftRing}
	maker.Run(t, map[string]sdktest.Case{
		"right hand": {Position: finger.RightFour, Gauges: told(4, 3, 0x5580)},
		"left hand":  {Position: finger.LeftFour, Gauges: told(4, 3, 0x5500020)},
		"three fingers": {
			Knobs: knobs{"fingers": 3}, Position: finger.LeftFour, Missing: ring, Gauges: told(5, 3, 0x1500020),
		},
		"three fingers without their type": {
			Knobs: knobs{"fingers": 3, "otherModel": 1}, Position: finger.LeftFour, Missing: ring,
			Gauges: told(4, 7, 0x1500020),
		},
		"two fingers": {
			Knobs: knobs{"fingers": 2}, Position: finger.RightFour,
			Missing: missing{finger.RightRing, finger.RightLittle}, Gauges: told(3, 3, 0x5080),
		},
		"thumbs": {Position: finger.BothThumbs, Gauges: told(3, 3, 0x50040)},
		"one of the thumbs": {
			Knobs: knobs{"fingers": 1}, Position: finger.BothThumbs, Missing: missing{finger.RightThumb},
			Gauges: told(3, 7, 0x10040),
		},
		"flat thumb":   {Position: finger.PlainLeftThumb, Gauges: told(2, 3, 0x10040)},
		"rolled index": {Position: finger.LeftIndex, Gauges: told(1, 3, 0x400030)},
		"rolled thumb": {Position: finger.RightThumb, Gauges: told(1, 3, 0x40050)},
	})
}

func TestWhatTheDeviceReportsBecomesHintsAndFindings(t *testing.T) {
	roll := func(turned knobs, findings string) sdktest.Case {
		return sdktest.Case{Knobs: turned, Position: finger.RightRing, Findings: findings}
	}
	three := func(counted int32, findings string) sdktest.Case {
		return sdktest.Case{
			Knobs: knobs{"status": 303, "fingers": counted, "otherModel": 1}, Position: finger.RightFour,
			Missing: missing{finger.RightRing}, Findings: findings,
		}
	}
	maker.Run(t, map[string]sdktest.Case{
		"every phase of a roll": {
			Knobs: knobs{"uncleared": 1, "notice": 305}, Position: finger.RightRing, Findings: "slip",
			Gauges: knobs{"beeps": 1}, Hints: []string{
				live.HintClear, live.HintPlaceRoll, live.HintHarder, live.HintHold, live.HintRoll, live.HintRollAgain,
				live.HintLift,
			},
		},
		"a slap is not rolled, whatever came late": {
			Knobs: knobs{"stale": 1}, Position: finger.RightFour, Gauges: knobs{"beeps": 0},
			Hints: []string{live.HintPlaceFour, live.HintHarder, live.HintHold, live.HintLift},
		},
		"smear said twice":       roll(knobs{"notice": 304, "status": 307}, "slip"),
		"placing corrected":      roll(knobs{"notice": 513}, ""),
		"over the edge":          roll(knobs{"status": 513}, "off-platen"),
		"wet":                    roll(knobs{"status": 601}, "wet-finger"),
		"fake":                   roll(knobs{"notice": 603}, "fake-finger"),
		"no check for fakes":     roll(knobs{"status": 605}, ""),
		"unknown warning":        roll(knobs{"status": 999}, "scanner-warning"),
		"count explained":        three(3, ""),
		"count not explained":    three(2, "finger-count"),
		"wrong scale":            roll(knobs{"ppi": 490}, "resolution"),
		"top row first":          roll(knobs{"otherRowOrder": 1}, "row-order"),
		"failed roll is retried": roll(knobs{"status": -307}, ""),
		"late result is dropped": roll(knobs{"stale": 1}, ""),
		"interim result":         roll(knobs{"interim": 1}, ""),
	})
}

func TestLeftButtonTakesAndRightButtonStops(t *testing.T) { maker.Controls(t, 1, 2) }

func TestEachRefusalHasItsAdvice(t *testing.T) {
	maker.Refusals(t, map[int32]string{
		-103: "does not answer", -104: "does not answer", -200: "not connected", -207: "cannot take that kind",
		-212: "must be calibrated", -213: "calibration data", -215: "lock data", -220: "locked", -9: "error -9",
	})
}

func TestQuietScannerWaitsAndItsCallsAreTraced(t *testing.T) {
	s := maker.StandIn(t, knobs{"quiet": 1})
	s.SetSilence(10 * time.Millisecond)
	sdktest.Acquire(t, s.Scanner(t), live.Request{OnPreview: func(live.Preview) {
		s.SetSilence(time.Minute)
		s.Set("quiet", 0)
	}})
	calls := s.Trace()
	for _, want := range []devices.Call{
		{Name: "IBSU_SetProperty(7, 41, TRUE)"}, {Name: "IBSU_BeginCaptureImage(7, 2, 500, 3)"},
		{Name: "result", Width: 800},
	} {
		alike := func(c devices.Call) bool { return c.Name == want.Name && c.Width == want.Width }
		if !slices.ContainsFunc(calls, alike) {
			t.Errorf("no %s in %+v", want.Name, calls)
		}
	}
}

func TestSmallPlatenSaysSoBeforeTheBooking(t *testing.T) {
	scanner := maker.StandIn(t, knobs{"small": 1}).Scanner(t)
	if err := live.CheckTenPrint(scanner, false); err == nil ||
		!strings.Contains(err.Error(), "WATSON MINI is too small") {
		t.Errorf("got %v", err)
	}
	if err := scanner.Signal(devices.CueGood); err != nil {
		t.Errorf("a device without a beeper fails a cue: %v", err)
	}
	sdktest.Acquire(t, scanner, live.Request{Position: finger.LeftThumb})
}

func TestUnusableScannerSaysWhatItNeeds(t *testing.T) {
	kojak := []usb.ID{{Vendor: 0x1fba, Product: 0x0036}}
	needs := func(d devices.Driver, want string) {
		t.Helper()
		if listed := d.List(); len(listed) != 1 || !strings.EqualFold(listed[0].Name, "Integrated Biometrics Kojak") ||
			!strings.Contains(listed[0].Needs, want) {
			t.Errorf("listed %+v, want a Kojak that needs %q", listed, want)
		}
	}
	absent := family
	absent.Variable, absent.Files = "", map[string][]string{"linux": {"no-such.so"}, "windows": {"no-such.dll"}}
	without := sdk.New(&absent)
	without.Host = &usbtest.Host{IDs: kojak}
	needs(without, "Install IBScanUltimate")
	without.Host = &usbtest.Host{}
	if listed := without.List(); len(listed) > 0 {
		t.Errorf("with no scanner and no library, listed %+v", listed)
	}

	s := maker.StandIn(t, knobs{"locked": 1})
	needs(s, "locked")
	if _, err := s.Open(t.Context(), "ibscan:STANDIN-0001"); err == nil {
		t.Error("a locked scanner was opened")
	}
	s.Set("locked", 0)
	s.Set("unplugged", 1)
	s.Host = &usbtest.Host{IDs: kojak}
	needs(s, "does not see")
	s.Host = &usbtest.Host{IDs: kojak, OpenError: usb.ErrAccess}
	needs(s, "60-livescan.rules")
	s.Set("unplugged", 0)
	s.Set("openError", -100)
	if _, err := s.Open(t.Context(), "ibscan:STANDIN-0001"); !errors.Is(err, usb.ErrAccess) {
		t.Errorf("Open returned %v, want ErrAccess", err)
	}
}
