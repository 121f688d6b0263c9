package wsq

import (
	"bytes"
	"errors"
	"image"
	"math/rand/v2"
	"testing"

	"livescan/internal/pixel/gray"
)

// checkAnyBytes requires that data gives one of the package's errors, or an image of the size that its header states.
func checkAnyBytes(t *testing.T, data []byte) {
	t.Helper()
	header, headerErr := ReadHeader(data)
	if header.Width*header.Height > 1<<20 {
		return // slow, and no different
	}
	img, err := DecodeGray(data)
	_, damaged := errors.AsType[FormatError](err)
	_, unsupported := errors.AsType[UnsupportedError](err)
	if damaged || unsupported {
		return
	}
	if err != nil || headerErr != nil || img.Rect != image.Rect(0, 0, header.Width, header.Height) {
		t.Fatalf("header %v with error %v; decoding error %v", header, headerErr, err)
	}
}

func FuzzDecode(f *testing.F) {
	file := encode(f, ridges(MinSide, 90), nil)
	f.Add(file)
	f.Add(encode(f, gray.Filled(100, MinSide, 200), nil))
	f.Add(encode(f, drawn(MinSide, MinSide, func(x, y int) int { return x + y }), &Options{PPI: 500}))
	f.Add(overwrite(atFilters, 4, 6, 10).of(f, file))
	f.Add(overwrite(atFilters, 4, 7, 9).of(f, file))
	f.Fuzz(checkAnyBytes)
}

func FuzzEncode(f *testing.F) {
	f.Add([]byte{0, 255, 3}, uint8(0), uint8(9), uint16(6000))
	f.Add(bytes.Repeat([]byte{7}, 50), uint8(200), uint8(1), uint16(65535))
	f.Fuzz(func(t *testing.T, pattern []byte, moreWidth, moreHeight uint8, rate uint16) {
		// The pattern is laid once on a white page or, if its length is odd, all over it.
		img := gray.Filled(MinSide+int(moreWidth), MinSide+int(moreHeight), 255)
		for rest := img.Pix[copy(img.Pix, pattern):]; len(pattern)%2 == 1 && len(rest) > 0; {
			rest = rest[copy(rest, pattern):]
		}
		file := encode(t, img, &Options{Bitrate: float64(rate) / 8192})
		if got := decode(t, file); got.Rect != img.Rect {
			t.Fatalf("%v came back as %v", img.Rect, got.Rect)
		}
		_, indices := quantized(t, file)
		for _, index := range indices {
			if index > 32767 || index < -32767 {
				t.Fatalf("index %v does not fit 16 signed bits", index)
			}
		}
	})
}

func TestRandomDamageNeverPanics(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	img := ridges(90, 100)
	file := encode(t, img, nil)
	want := decode(t, file).Pix
	for range 2000 {
		damaged := bytes.Clone(file)
		for range 1 + random.IntN(3) {
			damaged[random.IntN(len(damaged))] = byte(random.Uint32())
		}
		checkAnyBytes(t, damaged)
		if !bytes.Equal(decode(t, file).Pix, want) {
			t.Fatal("a damaged file changed how the next one decodes")
		}
	}
}
