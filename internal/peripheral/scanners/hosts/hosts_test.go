//go:build cgo

package hosts

import (
	"bytes"
	"errors"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/devices/ibscan"
	"livescan/devices/lscan"
	"livescan/devices/realscan"
	"livescan/devices/virtual"
	"livescan/internal/testkit/standin"
	"livescan/nistbuild/finger"
)

func TestMain(m *testing.M) {
	ServeIfAsked()
	os.Exit(m.Run())
}

var variables = []string{ibscan.LibraryVariable, lscan.LibraryVariable, realscan.LibraryVariable}

// hosted returns the driver of the nth library, on a stand-in in a child process.
func hosted(tb testing.TB, n int, path, knobs string) Hosted {
	for _, variable := range variables {
		tb.Setenv(variable, path)
	}
	tb.Setenv(standin.Knobs, knobs)
	h := Drivers()[n].(Hosted)
	h.Pause, h.Patience = 0, time.Minute
	tb.Cleanup(h.Close)
	return h
}

func open(tb testing.TB, h Hosted) devices.Scanner {
	tb.Helper()
	scanner, err := devices.NewRegistry(h).Open(tb.Context(), h.List()[0].ID)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { scanner.Close() })
	return scanner
}

func takesTheF(t *testing.T, scanner devices.Scanner, p finger.Position) {
	t.Helper()
	shot, err := live.Acquire(t.Context(), scanner, live.Request{Position: p})
	if err != nil || !bytes.Equal(shot.Image.Pix, standin.LetterF(shot.Image.Rect.Size()).Pix) ||
		len(shot.Findings) > 0 {
		t.Fatalf("the %s is changed: %v, %v", p.Name(), shot.Findings, err)
	}
}

// survives has a library crash and then hang in its second capture, and takes prints before and after.
func survives(t *testing.T, n int, path string) {
	for _, fault := range []string{"crashAt=2", "hangAt=2"} {
		h := hosted(t, n, path, fault)
		scanner := open(t, h)
		takesTheF(t, scanner, finger.LeftFour)
		if fault == "hangAt=2" {
			h.Patience = 200 * time.Millisecond
		}
		_, err := live.Acquire(t.Context(), scanner, live.Request{Position: finger.RightIndex})
		if !errors.Is(err, devices.ErrUnplugged) || scanner.Close() != nil {
			t.Fatalf("%s gave %v", fault, err)
		}
		calls := h.Trace()
		if !strings.Contains(calls[len(calls)-1].Name, "failed during") ||
			!slices.ContainsFunc(calls, func(c devices.Call) bool { return c.Name == "result" && c.Width == 1600 }) {
			t.Errorf("the trace lacks the print or the failure: %+v", calls)
		}
		h.Patience = time.Minute
		takesTheF(t, open(t, h), finger.RightIndex)
	}
}

func TestCrashOrHangIsAnUnpluggedScanner(t *testing.T) {
	for n, library := range libraries {
		t.Run(library.name, func(t *testing.T) {
			survives(t, n, standin.Build(t, library.name))
			if runtime.GOOS == "windows" {
				t.Run("32-bit", func(t *testing.T) { survives(t, n, standin.Prebuilt(t, library.name+"32.dll")) })
			}
		})
	}
}

func TestOthersAreListedWhileALibraryFails(t *testing.T) {
	path := standin.Build(t, "ibscan")
	for fault, why := range map[string]string{"crashAt=-1": "it ended", "hangAt=-1": "it does not answer"} {
		h := hosted(t, 0, path, fault)
		if fault == "hangAt=-1" {
			h.Patience = 300 * time.Millisecond
		}
		listed := devices.NewRegistry(h, &virtual.Driver{}).List()
		if len(listed) != 2 || !strings.Contains(listed[0].Needs, why) || !listed[1].Usable() {
			t.Fatalf("with %s, listed %+v", fault, listed)
		}
		t.Setenv(standin.Knobs, "")
		for h.Patience = time.Minute; !h.List()[0].Usable(); { // until it is restarted
			time.Sleep(10 * time.Millisecond)
		}
	}
}

// BenchmarkPreviews follows a slap's previews, of 1600 by 1500 pixels, from the library to their watcher.
func BenchmarkPreviews(b *testing.B) {
	scanner := open(b, hosted(b, 0, standin.Build(b, "ibscan"), "linger=1"))
	slap := devices.Request{Position: finger.RightFour}
	err := scanner.Capture(b.Context(), slap, func(devices.Frame) devices.Action {
		if b.Loop() {
			return devices.Continue
		}
		return devices.Stop
	})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
}
