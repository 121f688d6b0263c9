// Package testkit gives tests the public data and outside programs that they need.
package testkit

import (
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"livescan/nistbuild/finger"
)

// root is found at start-up because tests may change the working directory.
var root = findRoot()

func findRoot() string {
	dir, _ := os.Getwd()
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}

// Root returns a path inside the project.
func Root(elem ...string) string {
	return filepath.Join(append([]string{root}, elem...)...)
}

// Shared returns a path inside the folder of public data beside the project.
// Where it is absent the test skips, or fails under CI=true.
func Shared(tb testing.TB, elem ...string) string {
	tb.Helper()
	path := Root(append([]string{"..", "shared"}, elem...)...)
	if _, err := os.Stat(path); err != nil {
		missing(tb, "the public test data")
	}
	return path
}

// NBIS returns the path of one of NIST's NBIS programs. They are an optional
// yardstick that nothing here installs, so without it the test always skips.
func NBIS(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		tb.Skipf("skipped: this test needs NBIS's %s", name)
	}
	return path
}

func missing(tb testing.TB, what string) {
	tb.Helper()
	if os.Getenv("CI") == "true" {
		tb.Fatalf("this test needs %s", what)
	}
	tb.Skipf("skipped: this test needs %s", what)
}

// PNG reads a PNG file as gray pixels.
func PNG(tb testing.TB, path string) *image.Gray {
	tb.Helper()
	file, err := os.Open(path)
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	img, err := png.Decode(file)
	if err != nil {
		tb.Fatalf("%s: %v", path, err)
	}
	if plane, ok := img.(*image.Gray); ok {
		return plane
	}
	plane := image.NewGray(img.Bounds())
	draw.Draw(plane, plane.Rect, img, plane.Rect.Min, draw.Src)
	return plane
}

// CardDir returns the prints folder of NIST's public inked ten-print card.
func CardDir(tb testing.TB) string {
	tb.Helper()
	return Shared(tb, "corpus", "tenprint", "nist-card")
}

// CardPrint returns one print of that card.
func CardPrint(tb testing.TB, p finger.Position) *image.Gray {
	tb.Helper()
	return PNG(tb, filepath.Join(CardDir(tb), fmt.Sprintf("%02d.png", int(p))))
}
