//go:build unix

package wsq

import (
	"image"
	"io"
	"slices"
	"syscall"
	"testing"
	"time"

	"livescan/internal/testkit"
)

func originals(b *testing.B) (images []*image.Gray) {
	b.Helper()
	for _, path := range corpus(b, "wsq/nist-originals/*.png") {
		images = append(images, testkit.PNG(b, path))
	}
	return images
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// measure times work once the codec's buffers are warm, in CPU time. Turn about with it, it times the floor that no
// transform on whole planes can beat, one copy of a float32 plane for each image, and reports the ratio as "copies".
func measure(b *testing.B, images []*image.Gray, work func()) {
	b.Helper()
	b.ReportAllocs()
	pixels, largest := 0, 0
	for _, img := range images {
		pixels, largest = pixels+len(img.Pix), max(largest, len(img.Pix))
	}
	// Untouched pages would all be one page of zeros.
	from, to := slices.Repeat([]float32{1}, largest), slices.Repeat([]float32{2}, largest)
	work()
	var working, copying time.Duration
	for b.Loop() {
		start := cpuTime()
		work()
		worked := cpuTime()
		for _, img := range images {
			copy(to, from[:len(img.Pix)])
		}
		working, copying = working+worked-start, copying+cpuTime()-worked
	}
	b.ReportMetric(0, "ns/op") // hides a figure that would count both
	b.ReportMetric(1e3*working.Seconds()/(float64(b.N)*float64(pixels)/1e6), "ms/megapixel")
	b.ReportMetric(float64(working)/float64(copying), "copies")
}

func measureEncode(b *testing.B, images []*image.Gray) {
	b.Helper()
	measure(b, images, func() {
		for _, img := range images {
			if err := Encode(io.Discard, img, nil); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func measureDecode(b *testing.B, images []*image.Gray) {
	b.Helper()
	var files [][]byte
	for _, img := range images {
		files = append(files, encode(b, img, nil))
	}
	var buffer []byte
	measure(b, images, func() {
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
	images := originals(b)
	onEachPath(b, func(b *testing.B) { measureEncode(b, images) })
}

// BenchmarkDecode expands the same images.
func BenchmarkDecode(b *testing.B) {
	images := originals(b)
	onEachPath(b, func(b *testing.B) { measureDecode(b, images) })
}

// BenchmarkGrowth codes one slap, and a sheet of ten of them. Equal figures for each megapixel mean linear time.
func BenchmarkGrowth(b *testing.B) {
	slap := testkit.PNG(b, testkit.Shared(b, "corpus", "wsq", "nist-originals", "a001.png"))
	sheet := tiled(slap, 2*slap.Rect.Dx(), 5*slap.Rect.Dy())
	b.Run("encode/1x", func(b *testing.B) { measureEncode(b, []*image.Gray{slap}) })
	b.Run("encode/10x", func(b *testing.B) { measureEncode(b, []*image.Gray{sheet}) })
	b.Run("decode/1x", func(b *testing.B) { measureDecode(b, []*image.Gray{slap}) })
	b.Run("decode/10x", func(b *testing.B) { measureDecode(b, []*image.Gray{sheet}) })
}
