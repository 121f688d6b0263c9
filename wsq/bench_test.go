//go:build unix

package wsq

import (
	"image"
	"io"
	"syscall"
	"testing"
	"time"

	"livescan/internal/testkit"
)

func originals(b *testing.B) (images []*image.Gray, pixels int) {
	b.Helper()
	for _, path := range corpus(b, "wsq/nist-originals/*.png") {
		img := testkit.PNG(b, path)
		images, pixels = append(images, img), pixels+len(img.Pix)
	}
	return images, pixels
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// measure times work once the codec's buffers are warm. Its figure for each megapixel is CPU time.
func measure(b *testing.B, pixels int, work func()) {
	b.Helper()
	b.ReportAllocs()
	work()
	start := cpuTime()
	for b.Loop() {
		work()
	}
	b.ReportMetric(1e3*(cpuTime()-start).Seconds()/(float64(b.N)*float64(pixels)/1e6), "ms/megapixel")
}

func measureEncode(b *testing.B, images []*image.Gray, pixels int) {
	b.Helper()
	measure(b, pixels, func() {
		for _, img := range images {
			if err := Encode(io.Discard, img, nil); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func measureDecode(b *testing.B, images []*image.Gray, pixels int) {
	b.Helper()
	var files [][]byte
	for _, img := range images {
		files = append(files, encode(b, img, nil))
	}
	var buffer []byte
	measure(b, pixels, func() {
		for _, file := range files {
			var err error
			if buffer, err = AppendPixels(buffer[:0], file); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// BenchmarkEncode compresses NIST's certification images at 0.75 bits a pixel.
func BenchmarkEncode(b *testing.B) {
	images, pixels := originals(b)
	onEachPath(b, func(b *testing.B) { measureEncode(b, images, pixels) })
}

// BenchmarkDecode expands the same images.
func BenchmarkDecode(b *testing.B) {
	images, pixels := originals(b)
	onEachPath(b, func(b *testing.B) { measureDecode(b, images, pixels) })
}

// BenchmarkCopyFloor copies a float32 plane the size of each image once: the
// time that no transform on whole planes can beat.
func BenchmarkCopyFloor(b *testing.B) {
	images, pixels := originals(b)
	largest := 0
	for _, img := range images {
		largest = max(largest, len(img.Pix))
	}
	from, to := make([]float32, largest), make([]float32, largest)
	for i := range from {
		from[i] = float32(i) // untouched pages would all be one page of zeros
	}
	measure(b, pixels, func() {
		for _, img := range images {
			copy(to, from[:len(img.Pix)])
		}
	})
}

// BenchmarkGrowth codes one slap, and a sheet of ten of them. Equal figures for each megapixel mean linear time.
func BenchmarkGrowth(b *testing.B) {
	slap := testkit.PNG(b, testkit.Shared(b, "corpus", "wsq", "nist-originals", "a001.png"))
	sheet := tiled(slap, 2*slap.Rect.Dx(), 5*slap.Rect.Dy())
	b.Run("encode/1x", func(b *testing.B) { measureEncode(b, []*image.Gray{slap}, len(slap.Pix)) })
	b.Run("encode/10x", func(b *testing.B) { measureEncode(b, []*image.Gray{sheet}, len(sheet.Pix)) })
	b.Run("decode/1x", func(b *testing.B) { measureDecode(b, []*image.Gray{slap}, len(slap.Pix)) })
	b.Run("decode/10x", func(b *testing.B) { measureDecode(b, []*image.Gray{sheet}, len(sheet.Pix)) })
}
