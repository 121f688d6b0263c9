package jpegluma

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"livescan/internal/testkit"
)

// sample is noisy color stripes, at a size that is no whole number of blocks.
func sample(tb testing.TB, width, height int) []byte {
	img, random := image.NewRGBA(image.Rect(0, 0, width, height)), rand.New(rand.NewPCG(1, 1))
	for i := range img.Pix {
		img.Pix[i] = uint8(min(255, 110+110*math.Sin(float64(i/4)/3+float64(i%4))+60*random.Float64()))
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, img, &jpeg.Options{Quality: 95}); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func checkAgainstTheLibrary(t *testing.T, file []byte) {
	t.Helper()
	want, err := jpeg.Decode(bytes.NewReader(file))
	got := Decode(file)
	if err != nil || got == nil || got.Rect != want.Bounds() {
		t.Fatal("not read: ", err)
	}
	if color, ok := want.(*image.YCbCr); ok {
		want = &image.Gray{Pix: color.Y, Stride: color.YStride, Rect: color.Rect}
	}
	for y := range got.Rect.Dy() {
		for x := range got.Rect.Dx() {
			if a, b := int(got.GrayAt(x, y).Y), int(want.(*image.Gray).GrayAt(x, y).Y); max(a-b, b-a) > 1 {
				t.Fatalf("pixel %d, %d is %d, want %d", x, y, a, b)
			}
		}
	}
}

func rewrite(t *testing.T, program, words string) []byte {
	command := exec.Command(testkit.Program(t, program), strings.Fields(words)...)
	command.Stdin = bytes.NewReader(sample(t, 203, 77))
	file, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestAgreesWithTheLibrary(t *testing.T) {
	checkAgainstTheLibrary(t, sample(t, 203, 77))
	for _, words := range []string{"-sampling-factor 1x1 -quality 100", "-sampling-factor 2x1 -quality 30",
		"-sampling-factor 1x2", "-colorspace gray -sampling-factor 2x2"} {
		t.Run(words, func(t *testing.T) { checkAgainstTheLibrary(t, rewrite(t, "convert", "- "+words+" jpg:-")) })
	}
	for _, words := range []string{"-restart 1", "-restart 3B -optimize"} {
		t.Run(words, func(t *testing.T) { checkAgainstTheLibrary(t, rewrite(t, "jpegtran", words)) })
	}
}

func TestLeavesOtherFilesToTheLibrary(t *testing.T) {
	whole := sample(t, 40, 24)
	for length := range whole {
		if Decode(whole[:length]) != nil {
			t.Fatalf("read the first %d of %d bytes", length, len(whole))
		}
	}
	if Decode(append(whole[:len(whole)-100], 0xff, imageEnd)) != nil ||
		Decode(rewrite(t, "jpegtran", "-progressive")) != nil {
		t.Error("read a file that lacks blocks, or a progressive one")
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(sample(f, 20, 9))
	f.Fuzz(func(t *testing.T, file []byte) {
		if img := Decode(file); img != nil && len(img.Pix) > 256*len(file) {
			t.Errorf("%d pixels from %d bytes", len(img.Pix), len(file))
		}
	})
}
