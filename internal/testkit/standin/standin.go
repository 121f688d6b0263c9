// Package standin builds our stand-ins for the scanner makers' libraries, which are in testdata.
package standin

import (
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
)

// Knobs is the environment variable that sets a stand-in's knobs as it loads, as in "linger=1 crashAt=2".
// testdata/standin.h lists them.
const Knobs = "STANDIN_KNOBS"

// Build returns the path of the stand-in for a driver's library. On Windows it is one that scripts/test-wine has built.
func Build(tb testing.TB, driver string) string {
	tb.Helper()
	if runtime.GOOS == "windows" {
		return Prebuilt(tb, driver+".dll")
	}
	path := filepath.Join(tb.TempDir(), driver+".so")
	build := exec.Command(testkit.Program(tb, "gcc"), "-shared", "-fPIC", "-pthread", "-o", path,
		testkit.Root("internal", "testkit", "standin", "testdata", driver+".c"))
	if output, err := build.CombinedOutput(); err != nil {
		tb.Fatalf("%v\n%s", err, output)
	}
	return path
}

// Prebuilt returns the path of a file that scripts/test-wine has built, and otherwise skips the test.
func Prebuilt(tb testing.TB, name string) string {
	tb.Helper()
	folder := os.Getenv("LIVESCAN_TEST_STANDINS")
	if folder == "" {
		tb.Skip("skipped: scripts/test-wine runs this test")
	}
	return filepath.Join(folder, name)
}

// LetterF is what lies on a stand-in's platen. No flip or turn leaves it the same.
func LetterF(size image.Point) *image.Gray {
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
