package imagefile

import (
	"image"
	"testing"
)

func TestReducingDoesNotHideTooFewGrays(t *testing.T) {
	for levels, refused := range map[int]bool{1: false, 2: true, 16: true, 64: true, 200: false} {
		img := image.NewGray(image.Rect(0, 0, 120, 120))
		for i := range img.Pix {
			img.Pix[i] = uint8(i % levels * (256 / levels))
		}
		_, findings, err := ReadPrint(save(t, t.TempDir(), "01.png", EncodePNG(img, 1000)))
		if err != nil || findings.HasErrors() != refused {
			t.Errorf("%d levels: %v, %v", levels, findings, err)
		}
	}
}
