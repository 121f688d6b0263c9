//go:build cgo

package ibscan

import (
	"bytes"
	"errors"
	"image"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/devices/internal/conformance"
	"livescan/devices/internal/usb"
	"livescan/devices/internal/usbtest"
	"livescan/nistbuild/finger"
)

func TestConformance(t *testing.T) {
	conformance.Run(t, func(t *testing.T) conformance.Rig {
		s := newStandIn(t)
		return conformance.Rig{
			Driver: s.driver,
			Linger: func(on bool) { s.set("linger", map[bool]int32{true: 1}[on]) },
			Unplug: func() { s.set("unplugged", 1) },
			Plug:   func() { s.set("unplugged", 0); s.silence = time.Minute },
			Stall:  func() { s.set("stall", 1); s.silence = 100 * time.Millisecond },

			CutFrame: func() { s.set("cut", 1) },
		}
	})
}

func acquire(t *testing.T, scanner devices.Scanner, request live.Request) live.Shot {
	t.Helper()
	shot, err := live.Acquire(t.Context(), scanner, request)
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(shot.Image.Pix, letterF(shot.Image.Rect.Size()).Pix) || shot.PPI != 500 {
		t.Errorf("%s: the print is mirrored, flipped or changed", request.Position.Name())
	}
	return shot
}

func TestEachImpressionComesUprightWithItsLight(t *testing.T) {
	s := newStandIn(t)
	scanner := s.open(t)
	if err := live.CheckTenPrint(scanner, true); err != nil {
		t.Error(err)
	}
	big, small := image.Pt(1600, 1500), image.Pt(800, 750)
	for _, c := range []struct {
		request               live.Request
		size                  image.Point
		kind, options, lights int32
	}{
		{live.Request{Position: finger.RightFour}, big, 4, 3, 0x80},
		{live.Request{Position: finger.LeftFour}, big, 4, 3, 0x20},
		{live.Request{
			Position: finger.LeftFour, Absent: finger.Absences{finger.LeftRing: finger.Amputated},
		}, big, 4, 7, 0x20},
		{live.Request{Position: finger.BothThumbs}, big, 3, 3, 0x40},
		{live.Request{Position: finger.PlainLeftThumb}, small, 2, 3, 0x40},
		{live.Request{Position: finger.LeftIndex}, small, 1, 3, 0x10},
	} {
		var lights int32
		c.request.OnPreview = func(live.Preview) { lights = s.get("lights") }
		shot := acquire(t, scanner, c.request)
		if shot.Image.Rect.Size() != c.size || len(shot.Findings) > 0 || s.get("type") != c.kind ||
			s.get("options") != c.options || lights != c.lights {
			t.Errorf("%s: %v, %v, type %d, options %d, lights %#x", c.request.Position.Name(),
				shot.Image.Rect, shot.Findings, s.get("type"), s.get("options"), lights)
		}
	}
	if s.get("lights") != 0 || s.get("smearNotices") != 1 {
		t.Error("a light was left on, or smear notices are off")
	}
}

func TestRollGuidesThroughEveryPhase(t *testing.T) {
	s := newStandIn(t)
	s.set("uncleared", 1)
	s.set("notice", 305)
	var hints []string
	acquire(t, s.open(t), live.Request{Position: finger.RightRing, OnPreview: func(p live.Preview) {
		if !slices.Contains(hints, p.Hint) {
			hints = append(hints, p.Hint)
		}
	}})
	want := []string{live.HintClear, live.HintPlaceRoll, live.HintHarder, live.HintHold, live.HintRoll,
		live.HintRollAgain, live.HintLift}
	if !slices.Equal(hints, want) || s.get("beeps") != 1 {
		t.Errorf("hints %q after %d beeps, want %q after one", hints, s.get("beeps"), want)
	}
}

func TestWhatTheDeviceReportsBecomesFindings(t *testing.T) {
	threeFingers := live.Request{
		Position: finger.RightFour, Absent: finger.Absences{finger.RightRing: finger.UnableToPrint},
	}
	roll := live.Request{Position: finger.RightRing}
	for name, c := range map[string]struct {
		knobs   map[string]int32
		request live.Request
		codes   string
	}{
		"smear notice":           {map[string]int32{"notice": 304}, roll, "slip"},
		"smear said twice":       {map[string]int32{"notice": 304, "status": 307}, roll, "slip"},
		"placing corrected":      {map[string]int32{"notice": 513}, roll, ""},
		"wet":                    {map[string]int32{"status": 601}, roll, "wet-finger"},
		"unknown warning":        {map[string]int32{"status": 999}, roll, "scanner-warning"},
		"count explained":        {map[string]int32{"status": 303, "fingers": 3}, threeFingers, ""},
		"count not explained":    {map[string]int32{"status": 303, "fingers": 2}, threeFingers, "finger-count"},
		"wrong scale":            {map[string]int32{"ppi": 490}, roll, "resolution"},
		"top row first":          {map[string]int32{"topDown": 1}, roll, "row-order"},
		"failed roll is retried": {map[string]int32{"status": -307}, roll, ""},
		"late result is dropped": {map[string]int32{"stale": 1}, roll, ""},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStandIn(t)
			for knob, value := range c.knobs {
				s.set(knob, value)
			}
			var codes []string
			for _, f := range acquire(t, s.open(t), c.request).Findings {
				codes = append(codes, f.Code)
			}
			if got := strings.Join(codes, " "); got != c.codes {
				t.Errorf("findings %q, want %q", got, c.codes)
			}
		})
	}
}

func TestButtonTakesThePrintAndCuesDiffer(t *testing.T) {
	s := newStandIn(t)
	s.set("linger", 1)
	scanner := s.open(t)
	acquire(t, scanner, live.Request{
		Position: finger.PlainRightThumb, OnPreview: func(live.Preview) { s.pressButton() },
	})
	live.Cue(scanner, true)
	good := s.get("tone")
	live.Cue(scanner, false)
	if s.get("beeps") != 2 || s.get("tone") >= good {
		t.Errorf("%d beeps; good has tone %d and bad %d", s.get("beeps"), good, s.get("tone"))
	}
}

func TestSmallPlatenSaysSoBeforeTheBooking(t *testing.T) {
	s := newStandIn(t)
	s.set("small", 1)
	scanner := s.open(t)
	if err := live.CheckTenPrint(scanner, false); err == nil ||
		!strings.Contains(err.Error(), "WATSON MINI is too small") {
		t.Errorf("got %v", err)
	}
	if err := scanner.Signal(devices.CueGood); err != nil {
		t.Errorf("a device without a beeper fails a cue: %v", err)
	}
	acquire(t, scanner, live.Request{Position: finger.LeftThumb})
}

func TestUnusableScannerSaysWhatItNeeds(t *testing.T) {
	kojak := []usb.ID{{Vendor: 0x1fba, Product: 0x0036}}
	needs := func(d *driver, want string) {
		t.Helper()
		if listed := d.List(); len(listed) != 1 || listed[0].Name != "Integrated Biometrics Kojak" ||
			!strings.Contains(listed[0].Needs, want) {
			t.Errorf("listed %+v, want a Kojak that needs %q", listed, want)
		}
	}
	needs(&driver{path: "no-such-library", host: &usbtest.Host{IDs: kojak}}, "Install IBScanUltimate")
	if listed := (&driver{path: "no-such-library", host: &usbtest.Host{}}).List(); len(listed) > 0 {
		t.Errorf("with no scanner and no library, listed %+v", listed)
	}

	s := newStandIn(t)
	s.set("unplugged", 1)
	s.host = &usbtest.Host{IDs: kojak}
	needs(s.driver, "does not see")
	s.host = &usbtest.Host{IDs: kojak, OpenError: usb.ErrAccess}
	needs(s.driver, "60-livescan.rules")
	s.set("unplugged", 0)
	s.set("openError", -100)
	if _, err := s.Open(t.Context(), "ibscan:STANDIN-0001"); !errors.Is(err, usb.ErrAccess) {
		t.Errorf("Open returned %v, want ErrAccess", err)
	}
}
