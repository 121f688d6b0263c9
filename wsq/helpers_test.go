package wsq

import (
	"bytes"
	"image"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/wsq/internal/kernel"
)

// onEachPath runs a test or benchmark with each set of kernels that the machine can run.
func onEachPath[T interface{ Run(string, func(T)) bool }](t T, run func(T)) {
	defer func(vector bool) { kernel.Vector = vector }(kernel.Vector)
	if kernel.Vector {
		t.Run("avx2", run)
	}
	kernel.Vector = false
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

// drawn returns an image whose pixels are level's values.
func drawn(width, height int, level func(x, y int) int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		img.Pix[i] = uint8(min(max(level(i%width, i/width), 0), 255))
	}
	return img
}

// ridges returns rings with a print's spacing and contrast.
func ridges(width, height int) *image.Gray {
	return drawn(width, height, func(x, y int) int {
		return int(140 + 90*math.Sin(0.7*math.Hypot(float64(x-width/2), 0.8*float64(y-height/3))))
	})
}

// psnr returns the peak signal-to-noise ratio in decibels.
func psnr(a, b *image.Gray) float64 {
	squares := 0
	for i, level := range a.Pix {
		squares += (int(level) - int(b.Pix[i])) * (int(level) - int(b.Pix[i]))
	}
	return 10 * math.Log10(255*255*float64(len(a.Pix))/float64(squares))
}

// The places of the segments in a file that Encode wrote.
const (
	atComment = iota + 1
	atFilters
	atBins
	atFrame
	atCodes0
	atBlock1
	atCodes1
	atBlock2
	atBlock3
	atEnd
)

// segments cuts a copy of a file before each marker.
func segments(tb testing.TB, file []byte) [][]byte {
	tb.Helper()
	parts, s := [][]byte{[]byte(signature)}, scanner{file[len(signature):]}
	for start := s.rest; len(start) > 0; start = s.rest {
		marker, _, err := s.next()
		if marker == markerBlock {
			_, err = s.coded()
		}
		if err != nil {
			tb.Fatal(err)
		}
		parts = append(parts, bytes.Clone(start[:len(start)-len(s.rest)]))
	}
	return parts
}

func segment(marker byte, body string) []byte {
	return appendSegment(nil, marker, func(b []byte) []byte { return append(b, body...) })
}

// edit changes the segments of a file.
type edit func(parts [][]byte)

func (e edit) of(tb testing.TB, file []byte) []byte {
	tb.Helper()
	parts := segments(tb, file)
	e(parts)
	return bytes.Join(parts, nil)
}

func overwrite(part, at int, with ...byte) edit {
	return func(parts [][]byte) { copy(parts[part][at:], with) }
}

func replace(part int, with []byte) edit { return func(parts [][]byte) { parts[part] = with } }

func declare(width, height int) edit {
	return overwrite(atFrame, 6, byte(height>>8), byte(height), byte(width>>8), byte(width))
}

// allocated returns how many bytes work allocates when the codec has no buffers yet.
func allocated(work func()) int {
	runtime.GC()
	runtime.GC() // a pool keeps its contents through one collection
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}
