package wsq

import (
	"bytes"
	"image"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"livescan/internal/gray"
	"livescan/internal/testkit"
	"livescan/wsq/internal/kernel"
)

// onBothPaths runs a test or benchmark with the AVX2 kernels, where the machine has them, and with the plain ones.
func onBothPaths[T interface{ Run(string, func(T)) bool }](t T, run func(T)) {
	if kernel.Vector {
		t.Run("avx2", run)
		kernel.Vector = false
		defer func() { kernel.Vector = true }()
	}
	t.Run("portable", run)
}

// tiled returns a width by height image filled with copies of tile.
func tiled(tile *image.Gray, width, height int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	for y := range height {
		for row := gray.Row(img, y); len(row) > 0; {
			row = row[copy(row, gray.Row(tile, y%tile.Rect.Dy())):]
		}
	}
	return img
}

// corpus returns the public files that match pattern; under -short, one of them.
func corpus(tb testing.TB, pattern string) []string {
	tb.Helper()
	paths, _ := filepath.Glob(filepath.Join(testkit.Shared(tb, "corpus"), pattern))
	if len(paths) == 0 {
		tb.Fatalf("no file matches %s", pattern)
	}
	if testing.Short() {
		return paths[len(paths)/2:][:1]
	}
	return paths
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func readFile(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func encode(tb testing.TB, img *image.Gray, o *Options) []byte {
	tb.Helper()
	var file bytes.Buffer
	if err := Encode(&file, img, o); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func decode(tb testing.TB, file []byte) *image.Gray {
	tb.Helper()
	img, err := DecodeGray(file)
	if err != nil {
		tb.Fatal(err)
	}
	return img
}

// checkClose fails unless got and want differ by at most 1, in at most the tolerated share of places.
func checkClose[T uint8 | float32](t *testing.T, got, want []T, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d values, want %d", len(got), len(want))
	}
	differing := 0
	for i := range got {
		if got[i] != want[i] {
			differing++
			if math.Abs(float64(got[i])-float64(want[i])) > 1 {
				t.Fatalf("value %d is %v, want %v", i, got[i], want[i])
			}
		}
	}
	t.Logf("%.4f%% of values differ", 100*float64(differing)/float64(max(len(got), 1)))
	if float64(differing) > tolerance*float64(len(got)) {
		t.Errorf("%d of %d values differ", differing, len(got))
	}
}
