package ridge

import (
	"image"
	"runtime"
	"testing"
	"weak"

	"livescan/internal/pixel/gray"
)

func TestAMapIsReusedOnlyForTheSamePixels(t *testing.T) {
	part := gray.Filled(96, 96, 200).SubImage(image.Rect(12, 12, 60, 60)).(*image.Gray)
	for _, img := range []*image.Gray{gray.Filled(48, 48, 200), part} {
		first := Analyze(img)
		if Analyze(img) != first {
			t.Error("the same image was analyzed twice")
		}
		gray.Row(img, 47)[47] = 0
		changed := Analyze(img)
		if changed == first || changed.Tone.At(3, 3).Darkest == 200 {
			t.Error("a changed pixel went unseen")
		}
		img.Rect = img.Rect.Add(image.Pt(1, 0))
		if Analyze(img).Bounds != img.Rect {
			t.Error("a moved image kept its old bounds")
		}
	}
}

func TestAMapIsForgottenWithItsImage(t *testing.T) {
	ridges := weak.Make(Analyze(gray.Filled(48, 48, 200)))
	for tries := 0; ridges.Value() != nil; tries++ {
		if runtime.GC(); tries == 1000 {
			t.Fatal("the map outlives its image")
		}
	}
}
