//go:build cgo

package ibscan

import (
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"livescan/devices"
	"livescan/devices/internal/dynlib"
	"livescan/devices/internal/usbtest"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
)

// standIn is testdata/standin.c, loaded, and a driver on it.
type standIn struct {
	*driver
	set         func(knob string, value int32)
	get         func(knob string) int32
	pressButton func()
}

// standInPath is the compiled stand-in. Where there is no C compiler, as under Wine, the variable names one.
var standInPath = os.Getenv("LIVESCAN_TEST_STANDIN")

func newStandIn(t *testing.T) *standIn {
	t.Helper()
	if standInPath == "" {
		// The library stays loaded under this path after its folder is removed.
		path := filepath.Join(t.TempDir(), "standin.so")
		build := exec.Command(testkit.Program(t, "gcc"), "-O1", "-shared", "-fPIC", "-pthread",
			"-o", path, "testdata/standin.c")
		if output, err := build.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		standInPath = path
	}
	loaded, err := dynlib.Open(standInPath)
	if err != nil {
		t.Fatal(err)
	}
	s := &standIn{driver: &driver{path: standInPath, host: &usbtest.Host{}, silence: time.Minute}}
	var reset func()
	dynlib.Bind(loaded, "StandIn_Reset", &reset)
	dynlib.Bind(loaded, "StandIn_Set", &s.set)
	dynlib.Bind(loaded, "StandIn_Get", &s.get)
	dynlib.Bind(loaded, "StandIn_PressButton", &s.pressButton)
	reset()
	t.Cleanup(func() {
		if s.get("callsInCallbacks") > 0 {
			t.Error("the driver called the library from a callback")
		}
	})
	return s
}

func (s *standIn) open(t *testing.T) devices.Scanner {
	t.Helper()
	scanner, err := devices.NewRegistry(s.driver).Open(t.Context(), "ibscan:STANDIN-0001")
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

// letterF is what lies on the stand-in's platen. No flip or turn leaves it the same.
func letterF(size image.Point) *image.Gray {
	img := gray.Filled(size.X, size.Y, 255)
	for _, stroke := range []image.Rectangle{image.Rect(100, 60, 220, 660), image.Rect(100, 60, 600, 180),
		image.Rect(100, 300, 440, 400)} {
		for y := stroke.Min.Y; y < stroke.Max.Y; y++ {
			for x := stroke.Min.X; x < stroke.Max.X; x++ {
				if (x+2*y)%20 < 10 {
					gray.Row(img, y)[x] = 30
				}
			}
		}
	}
	return img
}
