// Package conformance is the one test suite that every driver passes.
package conformance

import (
	"context"
	"errors"
	"runtime"
	"testing"
	"time"

	"livescan/devices"
	"livescan/nistbuild/finger"
)

// Rig is a driver with one scanner attached, and the means to mistreat it.
// A subject stands at the scanner and gives a print whenever one is asked for.
type Rig struct {
	Driver devices.Driver
	// Linger keeps the subject from completing a print until it is called with false.
	Linger       func(bool)
	Unplug, Plug func()
	// Stall makes the device stop answering during the next capture.
	Stall func()
	// CutFrame makes the device send one incomplete image during the next capture.
	CutFrame func()
}

// patience bounds every wait, so that a broken driver fails the suite and does not hang it.
const patience = time.Minute

// Run tests a driver, with a new rig for each case. No other test may run meanwhile, because it counts goroutines.
func Run(t *testing.T, newRig func(*testing.T) Rig) {
	for _, c := range []struct {
		name string
		test func(*bench)
	}{
		{"describes itself", (*bench).describes},
		{"captures twice", func(b *bench) { b.captures(); b.captures() }},
		{"refuses what it does not offer", (*bench).refuses},
		{"stops when told", (*bench).stops},
		{"cancel mid-capture", (*bench).cancels},
		{"close mid-capture", (*bench).closes},
		{"one capture at a time", (*bench).excludes},
		{"unplug mid-capture and plug in again", (*bench).replugs},
		{"timeout", (*bench).timesOut},
		{"short frame", (*bench).survivesShortFrame},
	} {
		t.Run(c.name, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), patience)
			defer cancel()
			b := &bench{T: t, Rig: newRig(t), ctx: ctx}
			before := runtime.NumGoroutine()
			b.open()
			defer func() {
				b.expect("Close", b.scanner.Close(), nil)
				b.noGoroutinesBeyond(before)
			}()
			c.test(b)
		})
	}
}

// bench is one case's rig and open scanner.
type bench struct {
	*testing.T
	Rig
	ctx     context.Context
	id      string
	scanner devices.Scanner
}

func (b *bench) open() {
	listed := b.Driver.List()
	if len(listed) != 1 || !listed[0].Usable() || b.id != "" && listed[0].ID != b.id {
		b.Fatalf("listed %+v, want one usable scanner that keeps its ID", listed)
	}
	scanner, err := b.Driver.Open(b.ctx, listed[0].ID)
	b.expect("Open", err, nil)
	b.id, b.scanner = listed[0].ID, scanner
}

func (b *bench) expect(what string, got, want error) {
	b.Helper()
	if !errors.Is(got, want) {
		b.Fatalf("%s returned %v, want %v", what, got, want)
	}
}

func (b *bench) noGoroutinesBeyond(count int) {
	for runtime.NumGoroutine() > count {
		if devices.Sleep(b.ctx, time.Millisecond) != nil {
			stacks := make([]byte, 1<<16)
			b.Fatalf("goroutines were left behind:\n%s", stacks[:runtime.Stack(stacks, true)])
		}
	}
}

// request is a roll where the scanner can roll.
func (b *bench) request() devices.Request {
	if b.scanner.Capabilities().Rolls {
		return devices.Request{Position: finger.RightIndex}
	}
	return devices.Request{Position: finger.PlainRightThumb}
}

// shows reports whether a frame has a finger in it.
func shows(frame devices.Frame) bool {
	for _, level := range frame.Image.Pix {
		if level < 128 {
			return true
		}
	}
	return false
}

// capture runs a capture and, once a finger is on the platen and stays there, calls midway.
func (b *bench) capture(ctx context.Context, midway func() devices.Action) error {
	b.Linger(true)
	defer b.Linger(false)
	return b.scanner.Capture(ctx, b.request(), func(frame devices.Frame) devices.Action {
		if midway == nil || !shows(frame) {
			return devices.Continue
		}
		defer func() { midway = nil }()
		return midway()
	})
}

// captures checks a whole good capture.
func (b *bench) captures() {
	b.Helper()
	can := b.scanner.Capabilities()
	var last devices.Frame
	sawFinger := false
	err := b.scanner.Capture(b.ctx, b.request(), func(frame devices.Frame) devices.Action {
		size := frame.Image.Rect.Max
		if frame.Image.Rect.Min.X != 0 || frame.Image.Rect.Min.Y != 0 || min(size.X, size.Y) <= 0 ||
			size.X > can.Platen.X || size.Y > can.Platen.Y {
			b.Errorf("a frame is %v on a platen of %v", frame.Image.Rect, can.Platen)
		}
		if frame.At < last.At || last.State == devices.Finished {
			b.Errorf("a frame at %v follows one at %v in state %d", frame.At, last.At, last.State)
		}
		last, sawFinger = frame, shows(frame)
		if sawFinger && !can.Finishes {
			return devices.Stop
		}
		return devices.Continue
	})
	b.expect("Capture", err, nil)
	if !sawFinger || can.Finishes != (last.State == devices.Finished) {
		b.Errorf("the last frame is in state %d, and shows a finger: %v", last.State, sawFinger)
	}
}

func (b *bench) describes() {
	if info := b.scanner.Info(); info.ID != b.id || info.Name == "" || info.Driver == "" || info.Make == "" ||
		info.Model == "" {
		b.Errorf("Info is %+v", info)
	}
	if can := b.scanner.Capabilities(); can.Operational && can.PPI != 500 {
		b.Errorf("operational at %v ppi", can.PPI)
	}
	for _, cue := range []devices.Cue{devices.CueTaken, devices.CueGood, devices.CueBad} {
		b.expect("Signal", b.scanner.Signal(cue), nil)
	}
	_, err := b.Driver.Open(b.ctx, "no such scanner")
	b.expect("Open of an unknown ID", err, devices.ErrUnplugged)
}

func (b *bench) refuses() {
	for _, p := range []finger.Position{-1, finger.RightThumb, finger.LeftFour, finger.BothThumbs, 16} {
		if request := (devices.Request{Position: p}); !b.scanner.Capabilities().Offers(request.Impression()) {
			b.expect("Capture of "+p.Name(), b.scanner.Capture(b.ctx, request, nil), devices.ErrUnsupported)
		}
	}
}

func (b *bench) stops() {
	b.expect("Capture", b.capture(b.ctx, func() devices.Action { return devices.Stop }), nil)
	b.captures()
}

func (b *bench) cancels() {
	ctx, cancel := context.WithCancel(b.ctx)
	defer cancel()
	b.expect("Capture", b.capture(ctx, func() devices.Action { cancel(); return devices.Continue }), context.Canceled)
	b.expect("Capture after canceling", b.capture(ctx, nil), context.Canceled)
	b.captures()
}

func (b *bench) closes() {
	closed := make(chan error)
	b.expect("Capture", b.capture(b.ctx, func() devices.Action {
		go func() { closed <- b.scanner.Close() }()
		return devices.Continue
	}), devices.ErrClosed)
	b.expect("Close", <-closed, nil)
	b.expect("Capture after Close", b.capture(b.ctx, nil), devices.ErrClosed)
	b.expect("Signal after Close", b.scanner.Signal(devices.CueGood), devices.ErrClosed)
	b.open()
	b.captures()
}

func (b *bench) excludes() {
	b.expect("Capture", b.capture(b.ctx, func() devices.Action {
		b.expect("a second Capture", b.scanner.Capture(b.ctx, b.request(), nil), devices.ErrBusy)
		b.expect("Signal during a capture", b.scanner.Signal(devices.CueBad), nil)
		return devices.Stop
	}), nil)
}

func (b *bench) replugs() {
	b.expect("Capture", b.capture(b.ctx, func() devices.Action {
		b.Unplug()
		return devices.Continue
	}), devices.ErrUnplugged)
	if listed := b.Driver.List(); len(listed) > 0 {
		b.Errorf("still listed: %+v", listed)
	}
	_, err := b.Driver.Open(b.ctx, b.id)
	b.expect("Open while unplugged", err, devices.ErrUnplugged)
	b.Plug()
	b.expect("Capture on the old handle", b.capture(b.ctx, nil), devices.ErrUnplugged)
	b.expect("Close", b.scanner.Close(), nil)
	b.open()
	b.captures()
}

func (b *bench) timesOut() {
	b.Stall()
	b.expect("Capture", b.capture(b.ctx, nil), devices.ErrTimeout)
	b.expect("Close", b.scanner.Close(), nil)
	b.Unplug()
	b.Plug()
	b.open()
	b.captures()
}

func (b *bench) survivesShortFrame() {
	b.CutFrame()
	err := b.scanner.Capture(b.ctx, b.request(), func(frame devices.Frame) devices.Action {
		if frame.State == devices.Finished {
			b.Error("an incomplete image was given as the print")
		}
		return devices.Continue
	})
	b.expect("Capture", err, devices.ErrShortFrame)
	b.captures()
}
