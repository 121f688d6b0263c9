// Package sdktest tests the driver of a maker's library against its stand-in.
package sdktest

import (
	"bytes"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"livescan/capture/live" //nolint:depguard // only tests import this package
	"livescan/devices"
	"livescan/devices/internal/conformance"
	"livescan/devices/internal/dynlib"
	"livescan/devices/internal/sdk"
	"livescan/devices/internal/usbtest"
	"livescan/internal/testkit/standin"
	"livescan/nistbuild/finger"
)

// Maker is a driver under test.
type Maker struct {
	Name, Variable string
	New            func() devices.Driver

	path string
}

// Knobs are values for a stand-in's knobs or gauges, by name.
type Knobs map[string]int32

// StandIn is a stand-in library, loaded, and a driver on it.
type StandIn struct {
	*sdk.Driver
	Set   func(knob string, value int32)
	Get   func(knob string) int32
	Press func(key int32)
}

// StandIn returns a new driver on the stand-in, which has only these knobs turned.
func (m *Maker) StandIn(t *testing.T, knobs Knobs) *StandIn {
	t.Helper()
	if m.path == "" { // the library stays loaded under this path after its folder is removed
		m.path = standin.Build(t, m.Name)
	}
	loaded, err := dynlib.Open(m.path)
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv(m.Variable, m.path)
	s := &StandIn{Driver: m.New().(*sdk.Driver)}
	s.Host = &usbtest.Host{}
	s.SetSilence(time.Minute)
	dynlib.Bind(loaded, "StandIn_Set", &s.Set)
	dynlib.Bind(loaded, "StandIn_Get", &s.Get)
	dynlib.Bind(loaded, "StandIn_Press", &s.Press)
	var reset func()
	dynlib.Bind(loaded, "StandIn_Reset", &reset)
	reset()
	for knob, value := range knobs {
		s.Set(knob, value)
	}
	t.Cleanup(func() {
		if s.Get("misuses") > 0 {
			t.Errorf("the driver misused the library: %+v", s.Trace())
		}
	})
	return s
}

// Rig returns the conformance suite's rig.
func (m *Maker) Rig(t *testing.T) conformance.Rig {
	s := m.StandIn(t, nil)
	const brief = 100 * time.Millisecond
	return conformance.Rig{
		Driver:   s.Driver,
		Linger:   func(on bool) { s.Set("linger", map[bool]int32{true: 1}[on]) },
		Unplug:   func() { s.Set("unplugged", 1); s.SetSilence(brief) },
		Plug:     func() { s.Set("unplugged", 0); s.SetSilence(time.Minute) },
		Stall:    func() { s.Set("stall", 1); s.SetSilence(brief) },
		CutFrame: func() { s.Set("cut", 1) },
	}
}

// Scanner opens the stand-in's scanner until the test ends.
func (s *StandIn) Scanner(t *testing.T) devices.Scanner {
	t.Helper()
	scanner, err := s.Open(t.Context(), s.List()[0].ID)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := scanner.Close(); err != nil {
			t.Error(err)
		}
	})
	return scanner
}

// Acquire takes a print, which must be the stand-in's image pixel for pixel.
func Acquire(t *testing.T, scanner devices.Scanner, request live.Request) live.Shot {
	t.Helper()
	shot, err := live.Acquire(t.Context(), scanner, request)
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(shot.Image.Pix, standin.LetterF(shot.Image.Rect.Size()).Pix) || shot.PPI != 500 {
		t.Errorf("%s: the print is mirrored, flipped or changed", request.Position.Name())
	}
	return shot
}

// Case is one print, and what must come of it.
type Case struct {
	Knobs    Knobs
	Position finger.Position
	Missing  []finger.Position
	// Gauges are what the library must have been told while the fingers were down.
	Gauges Knobs
	// Findings are the print's codes, with spaces between. Hints, if given, are all that are shown.
	Findings string
	Hints    []string
}

// Run takes each case's print on a new scanner.
func (m *Maker) Run(t *testing.T, cases map[string]Case) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			s := m.StandIn(t, c.Knobs)
			request := live.Request{Position: c.Position, Absent: finger.Absences{}}
			for _, f := range c.Missing {
				request.Absent[f] = finger.Amputated
			}
			var hints, codes []string
			gauges := Knobs{}
			request.OnPreview = func(p live.Preview) {
				if !slices.Contains(hints, p.Hint) {
					hints = append(hints, p.Hint)
				}
				for gauge := range c.Gauges {
					gauges[gauge] = s.Get(gauge)
				}
			}
			for _, f := range Acquire(t, s.Scanner(t), request).Findings {
				codes = append(codes, f.Code)
			}
			if got := strings.Join(codes, " "); got != c.Findings || c.Hints != nil && !slices.Equal(hints, c.Hints) {
				t.Errorf("findings %q and hints %q, want %q and %q", got, hints, c.Findings, c.Hints)
			}
			if s.Get("lights") != 0 || !maps.Equal(gauges, c.Gauges) {
				t.Errorf("the library was told %#x, want %#x; lights left on: %#x", gauges, c.Gauges, s.Get("lights"))
			}
		})
	}
}

// Controls tests a scanner's two keys, and that a good and a bad print sound different.
func (m *Maker) Controls(t *testing.T, take, stop int32) {
	s := m.StandIn(t, Knobs{"linger": 1})
	scanner := s.Scanner(t)
	pressing := func(key int32) live.Request {
		return live.Request{Position: finger.PlainRightThumb, OnPreview: func(live.Preview) { s.Press(key) }}
	}
	if _, err := live.Acquire(t.Context(), scanner, pressing(stop)); !errors.Is(err, devices.ErrStopped) {
		t.Errorf("the stop key gave %v", err)
	}
	Acquire(t, scanner, pressing(take))
	live.Cue(scanner, true)
	good := s.Get("tone")
	live.Cue(scanner, false)
	if s.Get("beeps") != 2 || s.Get("tone") == good {
		t.Errorf("%d beeps; good has tone %d and bad %d", s.Get("beeps"), good, s.Get("tone"))
	}
}

// Refusals tests that each code, given as a capture starts, yields words that contain its advice.
func (m *Maker) Refusals(t *testing.T, advice map[int32]string) {
	for code, want := range advice {
		t.Run(strconv.Itoa(int(code)), func(t *testing.T) {
			scanner := m.StandIn(t, Knobs{"beginError": code}).Scanner(t)
			err := scanner.Capture(t.Context(), devices.Request{}, nil)
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		})
	}
}
