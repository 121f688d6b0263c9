package live_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"livescan/capture/live"
	"livescan/capture/roll"
	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

func openVirtual(t testing.TB) (*virtual.Driver, devices.Scanner) {
	t.Helper()
	driver := &virtual.Driver{}
	driver.SetPaced(false)
	scanner, err := driver.Open(t.Context(), virtual.ID)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { scanner.Close() })
	return driver, scanner
}

func acquire(t testing.TB, scanner devices.Scanner, request live.Request) live.Shot {
	t.Helper()
	shot, err := live.Acquire(t.Context(), scanner, request)
	if err != nil {
		t.Fatalf("%s: %v", request.Position.Name(), err)
	}
	return shot
}

func codes(findings finding.List) []string {
	var all []string
	for _, f := range findings {
		all = append(all, f.Code)
	}
	return all
}

func TestTenPrintArrivesPixelForPixel(t *testing.T) {
	if testing.Short() {
		t.Skip("number crunching")
	}
	want := printtest.TenPrint(t)
	driver, scanner := openVirtual(t)
	driver.SetSubject(uint64(printtest.Subject))
	if printtest.Real(t) {
		driver.Play(want)
	}
	const patience = 35 // frames: a second and a half of holding a hand still
	for _, p := range finger.TenPrint() {
		frames := 0
		shot := acquire(t, scanner, live.Request{Position: p, OnPreview: func(live.Preview) { frames++ }})
		if len(shot.Findings) > 0 || shot.PPI != 500 || !printtest.Real(t) && frames > patience {
			t.Errorf("%s: %v at %v ppi after %d frames", p.Name(), shot.Findings, shot.PPI, frames)
		}
		if shot.Image.Rect != want[p].Rect || !bytes.Equal(shot.Image.Pix, want[p].Pix) {
			t.Errorf("%s: the pixels differ", p.Name())
		}
	}
}

func TestOnRealPrints(t *testing.T) { printtest.OnRealPrints(t, TestTenPrintArrivesPixelForPixel) }

func TestFaultsAreReported(t *testing.T) {
	if testing.Short() {
		t.Skip("number crunching")
	}
	for _, c := range []struct {
		fault    virtual.Fault
		position finger.Position
		codes    []string
		hint     string
	}{
		{virtual.Slip, finger.RightIndex, []string{roll.CodeSlip}, live.HintRollAgain},
		{virtual.Lift, finger.RightIndex, []string{roll.CodeLift}, live.HintRollAgain},
		{virtual.RollBack, finger.LeftLittle, []string{roll.CodeRollBack}, live.HintRollAgain},
		{virtual.NarrowRoll, finger.RightThumb, []string{roll.CodeNarrow}, live.HintRoll},
		{virtual.DirtyPlaten, finger.RightIndex, []string{live.CodeDirtyPlaten}, live.HintDirty},
		{virtual.DirtyPlaten, finger.LeftFour, []string{live.CodeDirtyPlaten}, live.HintDirty},
		{virtual.TooLight, finger.RightIndex, nil, live.HintHarder},
		{virtual.TooLight, finger.PlainLeftThumb, nil, live.HintHarder},
		{virtual.TooDark, finger.RightIndex, nil, live.HintLighter},
		{virtual.TooDark, finger.PlainLeftThumb, nil, live.HintLighter},
		{virtual.ShortFrame, finger.RightIndex, nil, live.HintAgain},
	} {
		driver, scanner := openVirtual(t)
		driver.Play(printtest.TenPrint(t))
		driver.Inject(c.fault)
		var hints []string
		shot := acquire(t, scanner, live.Request{
			Position: c.position, OnPreview: func(p live.Preview) { hints = append(hints, p.Hint) },
		})
		if !slices.Equal(codes(shot.Findings), c.codes) || !slices.Contains(hints, c.hint) {
			t.Errorf("%s, %s: findings %v, hints %q", c.fault, c.position.Name(), shot.Findings, slices.Compact(hints))
		}
		if again := acquire(t, scanner, live.Request{Position: c.position}); len(again.Findings) > 0 {
			t.Errorf("%s outlasts its capture: %v", c.fault, again.Findings)
		}
	}
}

func TestRollGoesOnAfterReplugging(t *testing.T) {
	driver, scanner := openVirtual(t)
	driver.Inject(virtual.PullCable)
	request := live.Request{Position: finger.LeftRing}
	if _, err := live.Acquire(t.Context(), scanner, request); !errors.Is(err, devices.ErrUnplugged) {
		t.Fatalf("got %v, want ErrUnplugged", err)
	}
	driver.Plug()
	scanner, err := devices.NewRegistry(driver).Await(t.Context(), virtual.ID)
	if err != nil {
		t.Fatal(err)
	}
	defer scanner.Close()
	if shot := acquire(t, scanner, request); len(shot.Findings) > 0 {
		t.Errorf("the second roll has faults: %v", shot.Findings)
	}
}

func TestEndlessShortFramesAreReported(t *testing.T) {
	driver, scanner := openVirtual(t)
	driver.Inject(slices.Repeat([]virtual.Fault{virtual.ShortFrame}, 3)...)
	if _, err := live.Acquire(t.Context(), scanner, live.Request{}); !errors.Is(err, devices.ErrShortFrame) {
		t.Errorf("got %v, want ErrShortFrame", err)
	}
}
