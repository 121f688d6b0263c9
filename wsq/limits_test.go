package wsq

import (
	"bytes"
	"errors"
	"image"
	"io"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/nistbuild/finger"
)

func TestDeclaredSizeIsRefusedBeforeAllocating(t *testing.T) {
	blank, ridged := encode(t, gray.Filled(100, 100, 255), nil), encode(t, ridges(100, 100), nil)
	for name, c := range map[string]struct {
		file      []byte
		supported bool
	}{
		"largest size":       {declare(MaxSide, MaxSide).of(t, blank), false},
		"just too large":     {declare(8193, 8192).of(t, blank), false},
		"too small to split": {declare(16, 100).of(t, blank), false},
		"little data":        {declare(8192, 8192).of(t, ridged), true},
		"wide, little data":  {declare(MaxSide, 1024).of(t, ridged), true},
	} {
		var err error
		if size := allocated(func() { _, err = Decode(bytes.NewReader(c.file)) }); size > 1<<20 {
			t.Errorf("%s: allocated %d bytes", name, size)
		}
		if _, unsupported := errors.AsType[UnsupportedError](err); err == nil || unsupported == c.supported {
			t.Errorf("%s: error %v", name, err)
		}
		if _, err := ReadHeader(c.file); (err == nil) != c.supported {
			t.Errorf("%s: ReadHeader's error is %v", name, err)
		}
	}
}

// endless yields one byte forever.
type endless byte

func (b endless) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte{byte(b)}, min(len(p), 1<<16))), nil
}

func TestEndlessInputEnds(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 64 MiB")
	}
	for _, start := range [][]byte{[]byte(signature), encode(t, ridges(100, 100), nil)[:900]} {
		if _, err := Decode(io.MultiReader(bytes.NewReader(start), endless(0xFF))); !errors.Is(err, errFileLength) {
			t.Errorf("error %v", err)
		}
	}
}

// leastPSNR is the fidelity wanted at 2.25 bits a pixel, in decibels: errors of under 6 gray levels, too faint to see.
const leastPSNR = 33

func realPrintKeepsItsDetail(t *testing.T) {
	img := testkit.CardPrint(t, finger.RightThumb)
	if got := psnr(img, decode(t, encode(t, img, &Options{Bitrate: 2.25}))); got < leastPSNR {
		t.Errorf("PSNR %.1f dB", got)
	}
}

func TestPalmAt1000PPIFitsInTenBytesAPixel(t *testing.T) {
	if testing.Short() {
		t.Skip("codes 47 million pixels")
	}
	palm := tiled(testkit.Person(1).Print(finger.RightThumb), 5500, 8500)
	var file []byte
	var decoded *image.Gray
	encoding := allocated(func() { file = encode(t, palm, &Options{Bitrate: 2.25, PPI: 1000}) })
	decoding := allocated(func() { decoded = decode(t, file) })
	t.Logf("bytes a pixel: %.2f to encode, %.2f to decode", float64(encoding)/float64(len(palm.Pix)),
		float64(decoding)/float64(len(palm.Pix)))
	if max(encoding, decoding) > 10*len(palm.Pix) {
		t.Error("that is too much")
	}
	if got := psnr(palm, decoded); got < leastPSNR {
		t.Errorf("PSNR %.1f dB", got)
	}
}

func TestWarmCodecAllocatesAlmostNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector empties pools at random")
	}
	img := ridges(400, 400)
	file, pixels := encode(t, img, nil), make([]byte, 0, len(img.Pix))
	encoding := testing.AllocsPerRun(20, func() { _ = Encode(io.Discard, img, nil) })
	decoding := testing.AllocsPerRun(20, func() { _, _ = AppendPixels(pixels, file) })
	if encoding > 8 || decoding > 2 {
		t.Errorf("%v allocations to encode, %v to decode", encoding, decoding)
	}
}
