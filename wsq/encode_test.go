package wsq

import (
	"bytes"
	"errors"
	"image"
	"io"
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"livescan/internal/pixel/gray"
)

type oddImage struct {
	img  *image.Gray
	psnr float64 // the least that it must keep
}

// unlikePrints returns images that push the bin widths to their extremes.
func unlikePrints() map[string]oddImage {
	random := rand.New(rand.NewPCG(7, 8))
	const width, height = 403, 381
	inside := func(area image.Rectangle, level func(x, y int) int) func(x, y int) int {
		return func(x, y int) int {
			if image.Pt(x, y).In(area) {
				return level(x, y)
			}
			return 255
		}
	}
	black, noise := func(int, int) int { return 0 }, func(int, int) int { return random.IntN(256) }
	return map[string]oddImage{
		"white":    {gray.Filled(width, height, 255), math.Inf(1)},
		"black":    {gray.Filled(width, height, 0), math.Inf(1)},
		"gray":     {gray.Filled(width, height, 127), math.Inf(1)},
		"ramp":     {drawn(width, height, func(x, _ int) int { return x * 255 / width }), 45},
		"diagonal": {drawn(width, height, func(x, y int) int { return (x + y) / 3 }), 45},
		"hill": {drawn(width, height, func(x, y int) int {
			return 250 - ((x-200)*(x-200)+(y-190)*(y-190))/330
		}), 37},
		"speck":        {drawn(width, height, inside(image.Rect(200, 200, 201, 201), black)), 45},
		"box":          {drawn(width, height, inside(image.Rect(100, 100, 300, 300), black)), 34},
		"noisy corner": {drawn(width, height, inside(image.Rect(0, 0, 60, 60), noise)), 25},
		"noise":        {drawn(width, height, noise), 12},
		// all in the subbands that are never sent
		"checks": {drawn(width, height, func(x, y int) int { return (x + y) % 2 * 255 }), 5},
	}
}

func TestImagesUnlikePrintsSurvive(t *testing.T) {
	for name, c := range unlikePrints() {
		for _, bitrate := range []float64{1e-9, 0.75, 2.25, MaxBitrate} {
			file := encode(t, c.img, &Options{Bitrate: bitrate})
			if got := psnr(c.img, decode(t, file)); got < c.psnr && bitrate >= DefaultBitrate {
				t.Errorf("%s at %g: PSNR %.1f dB, want %g", name, bitrate, got, c.psnr)
			}
		}
	}
}

func TestEverySizeRoundTrips(t *testing.T) {
	sizes := []image.Point{{MinSide, 3000}, {3000, MinSide}}
	for i := range 64 {
		sizes = append(sizes, image.Pt(MinSide+i, MinSide+i*27%64))
	}
	if !testing.Short() {
		sizes = append(sizes, image.Pt(MaxSide, MinSide), image.Pt(MinSide, MaxSide))
	}
	for _, size := range sizes {
		img := tiled(ridges(min(size.X, 500), min(size.Y, 500)), size.X, size.Y)
		got := decode(t, encode(t, img, nil))
		if got.Rect != img.Rect || psnr(img, got) < 25 { // errors stay under a tenth of the ridges' contrast
			t.Errorf("%v came back as %v with a PSNR of %.1f dB", size, got.Rect, psnr(img, got))
		}
	}
}

func TestSubImageEncodesAsItsCopy(t *testing.T) {
	whole, area := ridges(300, 260), image.Rect(37, 21, 300, 260)
	if !bytes.Equal(encode(t, whole.SubImage(area).(*image.Gray), nil), encode(t, gray.Crop(whole, area), nil)) {
		t.Error("the files differ")
	}
}

func TestAllPathsGiveTheSameBytes(t *testing.T) {
	img := ridges(413, 377)
	file := encode(t, img, nil)
	pixels := decode(t, file).Pix
	onEachPath(t, func(t *testing.T) {
		if !bytes.Equal(encode(t, img, nil), file) || !bytes.Equal(decode(t, file).Pix, pixels) {
			t.Error("these kernels give another result")
		}
	})
}

// Calls share pooled buffers, so this also shows that nothing of one image reaches the next.
func TestConcurrentCallsGiveTheSameBytes(t *testing.T) {
	images := []*image.Gray{ridges(300, 200), gray.Filled(150, 310, 9), ridges(97, 131), ridges(256, 256)}
	var workers sync.WaitGroup
	var files, pixels [][]byte
	for i, img := range images {
		files = append(files, encode(t, img, nil))
		pixels = append(pixels, decode(t, files[i]).Pix)
	}
	for worker := range 8 {
		workers.Go(func() {
			for round := range 8 {
				i := (worker + 3*round) % len(images)
				var file bytes.Buffer
				encodeErr := Encode(&file, images[i], nil)
				got, decodeErr := AppendPixels(nil, files[i])
				if errors.Join(encodeErr, decodeErr) != nil || !bytes.Equal(file.Bytes(), files[i]) ||
					!bytes.Equal(got, pixels[i]) {
					t.Errorf("image %d changed: %v, %v", i, encodeErr, decodeErr)
				}
			}
		})
	}
	workers.Wait()
}

func TestEncodeRefusesWhatIsBeyondItsLimits(t *testing.T) {
	sized := func(width, height int) *image.Gray { return &image.Gray{Rect: image.Rect(0, 0, width, height)} }
	good := ridges(100, 100)
	for name, c := range map[string]struct {
		img     *image.Gray
		options Options
	}{
		"empty":         {img: sized(0, 0)},
		"narrow":        {img: sized(MinSide-1, 500)},
		"low":           {img: sized(500, MinSide-1)},
		"wide":          {img: sized(MaxSide+1, 100)},
		"large":         {img: sized(8193, 8192)},
		"negative rate": {good, Options{Bitrate: -1}},
		"high rate":     {good, Options{Bitrate: 15}},
		"NaN rate":      {good, Options{Bitrate: math.NaN()}},
		"negative PPI":  {good, Options{PPI: -1}},
	} {
		var file bytes.Buffer
		err := Encode(&file, c.img, &c.options)
		if _, ok := errors.AsType[UnsupportedError](err); !ok || file.Len() > 0 {
			t.Errorf("%s: wrote %d bytes, error %v", name, file.Len(), err)
		}
	}
}

func TestEncodeReturnsTheWritersError(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	if err := Encode(writer, ridges(100, 100), nil); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("error %v", err)
	}
}
